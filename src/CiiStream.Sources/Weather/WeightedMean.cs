namespace CiiStream.Sources.Weather;

/// <summary>A weighted mean of the values that are known. Directions are averaged on the circle.</summary>
internal struct WeightedMean(bool isAngle)
{
    private double _sum;
    private double _across;
    private double _weight;

    public readonly double Mean => _weight == 0 ? double.NaN
        : isAngle ? ((double.Atan2Pi(_across, _sum) * 180) + 360) % 360
        : _sum / _weight;

    /// <summary>NaN unless both ends are known.</summary>
    public static double Between(double from, double to, double share, bool isAngle)
    {
        var mean = new WeightedMean(isAngle);
        mean.Add(from, 1 - share);
        mean.Add(to, share);
        return double.IsNaN(from + to) ? double.NaN : mean.Mean;
    }

    public void Add(double value, double weight)
    {
        if (!double.IsNaN(value))
        {
            var (across, along) = isAngle ? double.SinCosPi(value / 180) : (0, value);
            _sum = _sum + (weight * along);
            _across = _across + (weight * across);
            _weight = _weight + weight;
        }
    }
}
