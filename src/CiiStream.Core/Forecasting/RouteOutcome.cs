using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Core.Forecasting;

/// <summary>A proposed voyage's time and fuel, and its effect on each year that it touches.</summary>
internal sealed record RouteOutcome(
    YearForecast Forecast, Itinerary Route, double Co2PerTonne, IReadOnlyList<RouteLeg> Legs, RouteLeg Whole)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public double FuelTonnes => Whole.Sum.Co2Tonnes / Co2PerTonne;

    /// <summary>Of the voyage alone, with its days in port.</summary>
    public double? Cii => CiiWith(Whole.Sum, 0, 0);

    public IEnumerable<RouteYear> Years => Whole.Years.Select(year => EffectOn(year, Legs.Count));

    /// <summary>Each leg, and last the whole voyage, which carries the warnings.</summary>
    public IEnumerable<Field[]> Rows => Legs.Select((leg, i) => Row(leg, i + 1)).Append(Row(Whole, Legs.Count));

    private Field[] Row(RouteLeg leg, int legsSailed)
    {
        var year = Forecast.Year;
        var sum = leg.Sum;
        var cii = CiiWith(SailedIn(year.Start.Year, legsSailed), year.CountedCo2Tonnes ?? 0, year.CountedNm);
        return
        [
            new("ship", year.Ship.Id),
            new("leg", leg.Name),
            new("start", leg.Start),
            new("end", leg.End),
            new("distance_nm", sum.Nm),
            new("hours", sum.Hours),
            new("port_days", sum.PortHours / 24),
            new("speed_kn", leg.SpeedKn),
            new("draft_m", Route.DraftM),
            new("fuel_t", sum.Co2Tonnes / Co2PerTonne),
            new("co2_t", sum.Co2Tonnes),
            new("cii", CiiWith(sum, 0, 0)),
            new("wind_speed_ms", leg.Weather.Mean(Signal.WindSpeed)),
            new("wave_height_m", leg.Weather.Mean(Signal.WaveHeight)),
            new("basis", Basis(sum)),
            new("model_share", sum.SeaHours > 0 ? sum.ModelledHours / sum.SeaHours : 0),
            new("fuel_basis", year.FuelBasis),
            new("ytd_cii", year.Cii),
            new("ytd_rating", year.Rating?.ToString()),
            new("days_to_review", year.DaysToReview),
            new("arrival_cii", cii),
            new("arrival_rating", year.Requirement?.Boundaries.RatingOf(cii)?.ToString()),
            .. Fields("", EffectOn(year.Start.Year, legsSailed)),
            new("start_year", Whole.Years.First()),
            .. Fields("start_year_", EffectOn(Whole.Years.First(), legsSailed)),
            new("end_year", Whole.Years.Last()),
            .. Fields("end_year_", EffectOn(Whole.Years.Last(), legsSailed)),
            new("warnings", FieldValue.List(leg == Whole ? Warnings : [])),
        ];
    }

    public static Field[] Fields(string prefix, RouteYear year) =>
    [
        new($"{prefix}projected_cii", year.Projected?.Cii),
        new($"{prefix}projected_rating", year.Projected?.Rating?.ToString()),
        new($"{prefix}planned_cii", year.Planned?.Cii),
        new($"{prefix}planned_rating", year.Planned?.Rating?.ToString()),
    ];

    private static string Basis(RouteTotals sum) => sum.ModelledHours switch
    {
        0 => "history",
        var hours when hours < sum.SeaHours => "mixed",
        _ => "model",
    };

    private RouteTotals SailedIn(int year, int legsSailed) =>
        Legs.Take(legsSailed).Aggregate(default(RouteTotals), (sum, leg) => sum + leg.In(year));

    private RouteYear EffectOn(int year, int legsSailed) => RouteYear.Of(
        year == Forecast.Year.Start.Year ? Forecast : Forecast.Later(year),
        Whole.Start,
        SailedIn(year, legsSailed),
        knowsPortDays: Route.PortDays is not null && legsSailed == Legs.Count);

    // Of the corrections, the capacity factors and a shuttle tanker's are known to hold on the voyage.
    private double? CiiWith(RouteTotals route, double countedCo2Tonnes, double countedNm)
    {
        var ship = Forecast.Ship.Particulars;
        var corrections = Forecast.Ship.Corrections;
        return ship.Cii(countedCo2Tonnes + (corrections.ShuttleFactor(ship) * route.Co2Tonnes), countedNm + route.Nm)
            / corrections.CapacityFactor;
    }
}
