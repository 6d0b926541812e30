using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>The year-end result of a plan, and the speeds at which that plan earns the target.</summary>
/// <param name="Forecast">The forecast that the plan starts from.</param>
/// <param name="Rest">The rest of the year under the plan.</param>
/// <param name="Planned">The year's end under the plan.</param>
/// <param name="Target">The rating to earn.</param>
/// <param name="MaxSpeed">At which the projection just earns the target; null if no speed does.</param>
/// <param name="SafeSpeed">At which the whole 90 % range earns it.</param>
/// <param name="Warnings">Sentences on where the figures are unreliable.</param>
internal sealed record PlanOutcome(
    YearForecast Forecast, RestOfYear Rest, Projection Planned, Rating Target,
    SpeedLimit? MaxSpeed, SpeedLimit? SafeSpeed, IReadOnlyList<string> Warnings)
{
    public string Verdict => (MaxSpeed, SafeSpeed) switch
    {
        _ when Planned.Rating is null => "No rule sets a rating for this year.",
        (null, _) => $"No speed earns {Target} this year.",
        (_, { IsFastestSailed: true }) => $"Even the fastest that the ship has sailed, {MaxSpeed}, earns {Target}.",
        (_, null) => $"Up to {MaxSpeed} earns {Target}, but no speed makes that safe.",
        _ => $"Up to {MaxSpeed} earns {Target}. Up to {SafeSpeed}, the whole 90 % range does.",
    };

    public IReadOnlyList<Field> Fields
    {
        get
        {
            var year = Forecast.Year;
            var now = Forecast.Sail();
            var unchanged = Forecast.Project();
            return
            [
                new("ship", year.Ship.Id),
                new("as_of", year.End),
                new("days_left", Forecast.HoursLeft / 24),
                new("fuel_basis", year.FuelBasis),
                new("ytd_cii", year.Cii),
                new("ytd_rating", year.Rating?.ToString()),
                new("days_to_review", year.DaysToReview),
                new("current_speed_kn", now.SpeedKn),
                new("current_port_days", (Forecast.HoursLeft - now.SeaHours) / 24),
                new("projected_cii", unchanged?.Cii),
                new("projected_rating", unchanged?.Rating?.ToString()),
                new("speed_kn", Rest.SpeedKn),
                new("port_days", (Forecast.HoursLeft - Rest.SeaHours) / 24),
                new("distance_nm", Rest.DistanceNm),
                new("co2_t", Rest.Co2Tonnes),
                new("co2_change_t", Rest.Co2Tonnes - now.Co2Tonnes),
                new("planned_cii", Planned.Cii),
                new("planned_low", Planned.Low),
                new("planned_high", Planned.High),
                new("planned_rating", Planned.Rating?.ToString()),
                new("target_rating", Target.ToString()),
                new("target_chance", 1 - Planned.ChanceOfNoBetterThan(Target + 1)),
                new("max_speed_kn", MaxSpeed?.Kn),
                new("safe_speed_kn", SafeSpeed?.Kn),
                new("verdict", Verdict),
                new("warnings", FieldValue.List(Warnings)),
            ];
        }
    }
}
