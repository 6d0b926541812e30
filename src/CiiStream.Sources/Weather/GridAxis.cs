namespace CiiStream.Sources.Weather;

/// <summary>The two grid points around a value, and the share of the way from the first to the second.</summary>
internal readonly record struct Bracket(int From, int To, double Share);

/// <summary>The coordinates along one dimension of a grid. They may be stored in either order.</summary>
internal sealed class GridAxis
{
    // Coordinates are often single precision: 51.6 must be on a grid that ends at 51.599998.
    private const double ToleranceDeg = 2e-5;
    private const double MaxStepsInCell = 3;

    private readonly double[] _rising;
    private readonly bool _isReversed;
    private readonly double _tolerance;
    private readonly double _maxCellWidth;
    private readonly bool _isCircular;

    private GridAxis(string name, double[] values, double tolerance, double minSpan = 0, bool isCircular = false)
    {
        _isReversed = values[0] > values[^1];
        _tolerance = tolerance;
        _isCircular = isCircular;
        _rising = _isReversed ? [.. Enumerable.Reverse(values)] : values;
        double[] steps = [.. _rising.Skip(1).Zip(_rising, (next, value) => next - value).Order()];
        if (!values.All(double.IsFinite) || steps is [<= 0, ..])
        {
            throw new UnusableWeatherException($"its {name} are out of order or repeated. Download it again, or sort it");
        }

        Step = steps is [] ? minSpan : steps[(steps.Length - 1) / 2];
        _maxCellWidth = Math.Max(MaxStepsInCell * Step, minSpan);
    }

    public double First => _rising[0];

    public double Last => _rising[^1];

    /// <summary>The median distance between neighbours. For a single time it is a day.</summary>
    public double Step { get; }

    public static GridAxis OfTimes(double[] seconds) => new("times", seconds, 0, TimeSpan.SecondsPerDay);

    public static GridAxis OfLatitudes(double[] degrees) => new("latitudes", degrees, ToleranceDeg);

    /// <summary>They may jump by a full turn on the way, as in 359, 0, 1.</summary>
    public static GridAxis OfLongitudes(double[] degrees)
    {
        var isFalling = degrees.Skip(1).Zip(degrees).Sum(pair => pair.First < pair.Second ? 1 : -1) > 0
            && degrees[0] - degrees[1] < 180;
        var sign = isFalling ? -1 : 1;
        for (var i = 1; i < degrees.Length; i++)
        {
            degrees[i] += sign * (degrees[i] - degrees[i - 1]) < 0 ? sign * 360 : 0;
        }

        return new("longitudes", degrees, ToleranceDeg, isCircular: true);
    }

    /// <summary>Null outside the axis, and in a gap in it.</summary>
    public Bracket? Locate(double value)
    {
        value -= _isCircular ? 360 * Math.Floor((value - First + _tolerance) / 360) : 0;
        var found = _rising.AsSpan().BinarySearch(value);
        var (below, above) = found >= 0 ? (found, found) : (~found - 1, ~found);
        if (below >= 0 && value - _rising[below] <= _tolerance)
        {
            return Between(below, below, 0);
        }

        if (above == _rising.Length)
        {
            var seam = First + 360 - Last;
            return _isCircular && seam < 1.5 * Step ? Between(below, 0, (value - Last) / seam) : null;
        }

        if (_rising[above] - value <= _tolerance)
        {
            return Between(above, above, 0);
        }

        if (below < 0 || _rising[above] - _rising[below] > _maxCellWidth)
        {
            return null;
        }

        return Between(below, above, (value - _rising[below]) / (_rising[above] - _rising[below]));
    }

    private Bracket Between(int from, int to, double share) =>
        _isReversed ? new(_rising.Length - 1 - from, _rising.Length - 1 - to, share) : new(from, to, share);
}
