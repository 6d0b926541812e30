namespace CiiStream.Core.Forecasting;

/// <summary>What a proposed voyage does to one year. The projections are null with too little history.</summary>
/// <param name="Year">The calendar year.</param>
/// <param name="Days">Of the voyage, in that year.</param>
/// <param name="Projected">The year's end without the voyage.</param>
/// <param name="Planned">The year's end with it.</param>
internal sealed record RouteYear(int Year, double Days, Projection? Projected, Projection? Planned)
{
    /// <summary>
    /// The voyage takes the place of whatever the voyage plan has in its time. Elsewhere it takes the place of the ship's pattern
    /// if its port days are known, and else of hours at sea alone, so that the ship keeps its time in port.
    /// </summary>
    /// <param name="forecast">Of the year.</param>
    /// <param name="departure">Of the whole voyage.</param>
    /// <param name="part">What falls in the year.</param>
    /// <param name="knowsPortDays">The voyage's port days are given, be they none.</param>
    public static RouteYear Of(YearForecast forecast, DateTime departure, RouteTotals part, bool knowsPortDays)
    {
        var projected = forecast.Project();
        var unchanged = new RouteYear(forecast.Year.Start.Year, part.Hours / 24, projected, projected);
        if (forecast.Profile is null || part.Hours <= 0)
        {
            return unchanged;
        }

        var from = departure > forecast.From ? departure : forecast.From;
        var hours = Math.Min(part.Hours, (forecast.End - from).TotalHours);
        var all = forecast.Sail();
        double? portHours = knowsPortDays ? null : Math.Max(0, hours - all.SeaHours);
        var replaced = forecast.SailBetween(from, from.AddHours(hours), null, portHours, 1);

        // Only the CII and its rating are reported, and they depend on the miles and the CO2 alone.
        var rest = all with
        {
            DistanceNm = all.DistanceNm - replaced.DistanceNm + part.Nm,
            Co2Tonnes = all.Co2Tonnes - replaced.Co2Tonnes + part.Co2Tonnes,
        };
        return unchanged with { Planned = forecast.Project(rest) };
    }
}
