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
        var points = (from week in weeks
                      let value = cost(week)
                      where value > 0 && double.IsFinite(value.Value)
                      let age = week.AgeAt(now)
                      select (X: -age, Y: Math.Log(value.Value), Weight: week.SeaHours * Math.Exp(-age / WeeksOfMemory)))
                          .ToList();
        var total = points.Sum(point => point.Weight);
        var count = total * total / points.Sum(point => point.Weight * point.Weight);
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

        double Mean(Func<(double X, double Y, double Weight), double> term) =>
            points.Sum(point => point.Weight * term(point)) / total;
    }
}
