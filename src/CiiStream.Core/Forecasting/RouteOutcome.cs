using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>A leg of a route, or all of it.</summary>
internal sealed class RouteLeg(string name, DateTime start)
{
    /// <summary>The means of the weather files' values along the leg.</summary>
    public Totals Weather;

    public string Name => name;

    public DateTime Start => start;

    public DateTime End => start.AddHours(Sum.Hours);

    public double SpeedKn => Math.Round(Sum.Nm / Sum.Hours, 9);

    public RouteTotals Sum { get; set; }

    /// <summary>The route from its departure to this leg's end, as far as it falls in the ship's current year.</summary>
    public RouteTotals InYear { get; set; }
}

/// <summary>A route's time and fuel, and its effect on the year's CII.</summary>
internal sealed record RouteOutcome(
    YearForecast Forecast, double Co2PerTonne, IReadOnlyList<RouteLeg> Legs, RouteLeg Whole, IReadOnlyList<string> Warnings)
{
    /// <summary>Each leg, and last the whole route, which carries the warnings.</summary>
    public IEnumerable<Field[]> Rows => Legs.Append(Whole).Select(Row);

    private Field[] Row(RouteLeg leg)
    {
        var year = Forecast.Year;
        var sum = leg.Sum;
        var sailed = leg.InYear;
        var cii = CiiWith(sailed, year.CountedCo2Tonnes ?? 0, year.CountedNm);
        var unchanged = Forecast.Project();
        var planned = YearEnd(sailed);
        return
        [
            new("ship", year.Ship.Id),
            new("leg", leg.Name),
            new("start", leg.Start),
            new("end", leg.End),
            new("distance_nm", sum.Nm),
            new("hours", sum.Hours),
            new("speed_kn", leg.SpeedKn),
            new("fuel_t", sum.Co2Tonnes / Co2PerTonne),
            new("co2_t", sum.Co2Tonnes),
            new("cii", CiiWith(sum, 0, 0)),
            new("wind_speed_ms", leg.Weather.Mean(Signal.WindSpeed)),
            new("wave_height_m", leg.Weather.Mean(Signal.WaveHeight)),
            new("basis", sum.ModelledHours == 0 ? "history" : sum.ModelledHours < sum.Hours ? "mixed" : "model"),
            new("model_share", sum.ModelledHours / sum.Hours),
            new("fuel_basis", year.FuelBasis),
            new("ytd_cii", year.Cii),
            new("ytd_rating", year.Rating?.ToString()),
            new("days_to_review", year.DaysToReview),
            new("arrival_cii", cii),
            new("arrival_rating", year.Requirement?.Boundaries.RatingOf(cii)?.ToString()),
            new("projected_cii", unchanged?.Cii),
            new("projected_rating", unchanged?.Rating?.ToString()),
            new("planned_cii", planned?.Cii),
            new("planned_rating", planned?.Rating?.ToString()),
            new("warnings", FieldValue.List((leg == Whole ? Warnings : []))),
        ];
    }

    // Of the corrections, the capacity factors and a shuttle tanker's are known to hold on the route.
    private double? CiiWith(RouteTotals route, double countedCo2Tonnes, double countedNm)
    {
        var ship = Forecast.Ship.Particulars;
        var corrections = Forecast.Ship.Corrections;
        return ship.Cii(countedCo2Tonnes + (corrections.ShuttleFactor(ship) * route.Co2Tonnes), countedNm + route.Nm)
            / corrections.CapacityFactor;
    }

    // The route takes the place of as many of the year's usual hours at sea, so the ship keeps its time in port.
    private Projection? YearEnd(RouteTotals route)
    {
        if (Forecast.Profile is null || route.Hours <= 0)
        {
            return Forecast.Project();
        }

        var seaHours = Math.Max(0, Forecast.Sail().SeaHours - route.Hours);
        var after = Forecast with { Now = Forecast.Now.AddHours(Math.Min(route.Hours, Forecast.HoursLeft)) };
        var rest = after.Sail(portHours: Math.Max(0, after.HoursLeft - seaHours));
        return Forecast.Project(rest + RestOfYear.UnderWay(route.Hours, route.Nm / route.Hours, route.Co2Tonnes / route.Hours));
    }
}
