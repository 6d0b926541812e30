namespace CiiStream.Core.Forecasting;

/// <summary>How fast propulsion fuel rises at equal speed, load and wind, as when a hull fouls.</summary>
/// <param name="PerWeek">The slope of the logarithm of a week's cost.</param>
/// <param name="Noise">The variance of a week around the trend.</param>
internal sealed record FoulingTrend(double PerWeek, double Noise)
{
    /// <summary>A trend is continued for this long, and then holds.</summary>
    public const double MaxWeeks = 26;

    private const double DecayWeeks = 10;
    private const double MinSeaHoursOfWeek = 12;
    private const double PriorNoise = 0.1 * 0.1;

    // Hulls lose a little each year. A ship's own trend seldom lasts, so it counts only where it stands clear of its noise.
    private const double PriorPerWeek = 0.015 / 52;
    private const double MinStandardErrors = 2.3;

    // Over fewer weeks, one laden voyage after one in ballast looks like a trend. No hull changes faster than this.
    private const double MinWeeks = 11;
    private const double MaxPerWeek = 0.4 / 52;

    /// <summary>What the cost of propulsion becomes after a time, as a multiple of today's.</summary>
    /// <param name="time">From today.</param>
    /// <param name="maxOwn">For how long the ship's own trend may go on. After that, the hull fouls at most as usual.</param>
    public double After(TimeSpan time, TimeSpan? maxOwn = null)
    {
        var weeks = Math.Min(time.TotalDays / 7, MaxWeeks);
        var ownWeeks = Math.Min(weeks, maxOwn?.TotalDays / 7 ?? weeks);
        return Math.Exp((PerWeek * ownWeeks) + (Math.Min(PerWeek, PriorPerWeek) * (weeks - ownWeeks)));
    }

    public static FoulingTrend Of(List<Week> weeks, DateTime now, Func<Week, double> cost)
    {
        var points = new List<Point>(weeks.Count);
        var total = 0.0;
        var squares = 0.0;
        foreach (var week in weeks)
        {
            if (week.SeaHours >= MinSeaHoursOfWeek && cost(week) is > 0 and < double.PositiveInfinity and var value)
            {
                var age = week.AgeAt(now);
                var weight = week.SeaHours * Math.Exp(-age / DecayWeeks);
                points.Add(new(-age, Math.Log(value), weight));
                total += weight;
                squares += weight * weight;
            }
        }

        var count = total * total / squares;
        if (count is not > MinWeeks)
        {
            return new(PriorPerWeek, PriorNoise);
        }

        var (x, y) = (Mean(point => point.X), Mean(point => point.Y));
        var spread = Mean(point => (point.X - x) * (point.X - x));
        var slope = Mean(point => (point.X - x) * (point.Y - y)) / spread;
        var noise = Mean(point => Math.Pow(point.Y - y - (slope * (point.X - x)), 2));

        var excess = slope - PriorPerWeek;
        var margin = MinStandardErrors * Math.Sqrt(noise / (spread * (count - 2)));
        var trust = Math.Abs(excess) > margin ? 1 - Math.Pow(margin / excess, 2) : 0;
        return new(Math.Clamp(PriorPerWeek + (trust * excess), -MaxPerWeek, MaxPerWeek), noise);

        double Mean(Func<Point, double> term)
        {
            var sum = 0.0;
            foreach (var point in points)
            {
                sum += point.Weight * term(point);
            }

            return sum / total;
        }
    }

    private sealed record Point(double X, double Y, double Weight);
}
