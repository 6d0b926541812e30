namespace CiiStream.Core.Forecasting;

/// <summary>Estimates how fast propulsion fuel rises at equal speed and load, as when a hull fouls.</summary>
internal static class FoulingTrend
{
    private const double DecayWeeks = 13;

    // Hulls lose a few per cent a year. The less noisy a ship's own trend is, the more it outweighs this prior.
    private const double PriorPerWeek = 0.03 / 52;
    private const double PriorDeviationPerWeek = 0.1 / 52;

    /// <summary>The slope, per week, of the logarithm of a week's cost. Weeks whose cost is null are skipped.</summary>
    public static double PerWeek(List<Week> weeks, DateTime now, Func<Week, double?> cost)
    {
        var points = new List<Point>(weeks.Count);
        var total = 0.0;
        var squares = 0.0;
        foreach (var week in weeks)
        {
            if (cost(week) is > 0 and < double.PositiveInfinity and var value)
            {
                var age = week.AgeAt(now);
                var weight = week.SeaHours * Math.Exp(-age / DecayWeeks);
                points.Add(new(-age, Math.Log(value), weight));
                total = total + weight;
                squares = squares + (weight * weight);
            }
        }

        var count = total * total / squares;
        if (count is not > 4)
        {
            return PriorPerWeek;
        }

        var (x, y) = (Mean(point => point.X), Mean(point => point.Y));
        var spread = Mean(point => (point.X - x) * (point.X - x));
        var slope = Mean(point => (point.X - x) * (point.Y - y)) / spread;
        var noise = Mean(point => Math.Pow(point.Y - y - (slope * (point.X - x)), 2));

        // Neighbouring weeks share a voyage and a season, so two count as one.
        var slopeVariance = 2 * noise / (spread * (count - 2));
        return PriorPerWeek + ((slope - PriorPerWeek) / (1 + (slopeVariance / (PriorDeviationPerWeek * PriorDeviationPerWeek))));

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
