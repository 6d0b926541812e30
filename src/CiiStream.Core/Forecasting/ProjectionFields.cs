using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using Column = CiiStream.Core.Windows.WindowFields.Column;

namespace CiiStream.Core.Forecasting;

/// <summary>The fields that only days and years have: the projection, advice and alerts.</summary>
internal static class ProjectionFields
{
    public static IReadOnlyList<Column> All { get; } =
    [
        new("projected_cii", w => w.Projection?.Cii),
        new("projected_low", w => w.Projection?.Low),
        new("projected_high", w => w.Projection?.High),
        new("projected_rating", w => w.Projection?.Rating?.ToString()),
        new("projection_basis", Basis),
        new("projection_drift", w => w.Projection?.Drift),
        .. Enum.GetValues<Rating>().Select(rating => new Column(
            $"chance_{rating.Name()}",
            w => w.Projection?.Chances is [_, ..] chances ? Math.Round(chances[(int)rating], 4) : default(FieldValue))),
        new("target_rating", w => w.Ship.Goals.TargetRating.ToString()),
        new("target_margin", w => 1 - (w.Projection?.Cii / w.Requirement?.Boundaries.EndOf(w.Ship.Goals.TargetRating))),
        new("co2_budget_t", w => w.Projection?.Co2BudgetTonnes),
        new("rest_of_year_cii", w => w.Projection?.RestOfYearCii),
        new("next_year_cii", w => w.Forecast?.ProjectLater(w.Start.Year + 1)?.Cii),
        new("next_year_rating", w => w.Forecast?.RateLater(w.Start.Year + 1)?.ToString()),
        .. Enumerable.Range(Requirement.FirstRatedYear, Requirement.LastYear - Requirement.FirstRatedYear + 1)
            .Select(year => new Column($"rating_in_{year}", w => RatingIn(year, w)?.ToString())),
        new("advice_text", w => string.Join(' ', w.Advice.Select(advice => advice.Text))),
        new("advice_saving_t", w => w.Advice.Sum(advice => advice.SavingTonnesPerDay)),
        new("advice_cii_change", w => w.Advice.Sum(advice => advice.YearCiiChange)),
        new("alerts", w =>
            FieldValue.List(w.Alerts.Where(alert => alert.End is null).Select(alert => alert.Kind.Name()))),
    ];

    private static FieldValue Basis(Window window) => window switch
    {
        { Forecast: null } or { Projection: null, Forecast.Year: { FuelTonnes: 0, DistanceNm: > 0 } } => "no_fuel_data",
        { Projection: null } => "too_little_history",
        { Forecast.End: var end } when window.End >= end => "year_complete",
        { Forecast: var forecast } when forecast.Schedule.HoursBetween(forecast.From, forecast.End) > 0 => "voyage_plan",
        { Projection.UsesModel: true } => "model",
        _ => "history",
    };

    private static Rating? RatingIn(int rulesYear, Window window) => (rulesYear - window.Forecast?.RulesYear) switch
    {
        0 => window.Projection?.Rating,
        > 0 and int years => window.Forecast!.RateLater(window.Start.Year + years),
        _ => null,
    };
}
