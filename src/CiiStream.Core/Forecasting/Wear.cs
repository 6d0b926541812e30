namespace CiiStream.Core.Forecasting;

/// <summary>How fast propulsion grows dearer at equal speed and load, as when a hull fouls.</summary>
internal static class Wear
{
    private const double WeeksOfMemory = 13;

    // Hulls lose a few per cent a year. A ship's own trend counts as far as it stands out from its noise.
    private const double UsualPerWeek = 0.03 / 52;
    private const double SpreadPerWeek = 0.1 / 52;

    /// <summary>The slope, per week, of the logarithm of a week's cost; null marks a week that shows none.</summary>
    public static double PerWeek(List<Week> weeks, DateTime now, Func<Week, double?> cost)
    {
        var points = new List<Point>(weeks.Count);
        var (total, squares) = (0.0, 0.0);
        foreach (var week in weeks)
        {
            if (cost(week) is > 0 and < double.PositiveInfinity and var value)
            {
                var age = week.AgeAt(now);
                var weight = week.SeaHours * Math.Exp(-age / WeeksOfMemory);
                points.Add(new(-age, Math.Log(value), weight));
                (total, squares) = (total + weight, squares + (weight * weight));
            }
        }

        var count = total * total / squares;
        if (count is not > 4)
        {
            return UsualPerWeek;
        }

        var (x, y) = (Mean(point => point.X), Mean(point => point.Y));
        var spread = Mean(point => (point.X - x) * (point.X - x));
        var slope = Mean(point => (point.X - x) * (point.Y - y)) / spread;
        var noise = Mean(point => Math.Pow(point.Y - y - (slope * (point.X - x)), 2));

        // Neighbouring weeks share a voyage and a season, so two count as one.
        var doubt = 2 * noise / (spread * (count - 2));
        return UsualPerWeek + ((slope - UsualPerWeek) / (1 + (doubt / (SpreadPerWeek * SpreadPerWeek))));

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
