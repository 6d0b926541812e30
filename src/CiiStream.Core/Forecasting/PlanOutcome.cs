using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>The year-end result of a plan, and the speed or the fuel with which that plan earns the target.</summary>
/// <param name="Latest">The year in which the data ends.</param>
/// <param name="Forecast">The forecast of the planned year.</param>
/// <param name="Rest">What is to come of that year under the plan.</param>
/// <param name="Planned">The year's end under the plan.</param>
/// <param name="Target">The rating to earn.</param>
internal sealed record PlanOutcome(Window Latest, YearForecast Forecast, RestOfYear Rest, Projection Planned, Rating Target)
{
    private const int MaxFreshDays = 14;

    /// <summary>At which the projection just earns the target; null if no speed does.</summary>
    public SpeedLimit? MaxSpeed { get; init; }

    /// <summary>At which the whole 90 % range earns it.</summary>
    public SpeedLimit? SafeSpeed { get; init; }

    /// <summary>The grade whose share is solved for.</summary>
    public FuelGrade? Fuel { get; init; }

    /// <summary>Of propulsion's energy, 0 to 1, at the plan's speed. Null if no share earns the target.</summary>
    public double? MinFuelShare { get; init; }

    /// <summary>The same plan in the next year, if no speed saves this one.</summary>
    public PlanOutcome? NextYear { get; init; }

    /// <summary>Sentences on where the figures are unreliable.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int Year => Forecast.Year.Start.Year;

    public bool IsLater => Year > Forecast.DataYear;

    public double? TargetChance => 1 - Planned.ChanceOfNoBetterThan(Target + 1);

    public string? MaxSpeedBasis => MaxSpeed switch
    {
        null => null,
        { IsFastestSailed: true } => "fastest_sailed",
        _ => "limit",
    };

    public string Verdict => Planned.Rating is null
        ? $"No rule sets a rating for {Year}."
        : string.Join(' ', new[] { SpeedVerdict, FuelVerdict, NextYearVerdict }.OfType<string>());

    private string? InYear => IsLater ? $" in {Year}" : null;

    private string SpeedVerdict => (MaxSpeed, SafeSpeed) switch
    {
        (null, _) => $"No speed earns {Target}{InYear ?? " this year"}.",
        ({ IsFastestSailed: true }, var safe) =>
            $"Speed is no limit: the ship earns {Target} even at the {MaxSpeed} of its fastest day."
            + (safe is { IsFastestSailed: false } ? $" Up to {safe}, the whole 90 % range earns it." : ""),
        (_, null) => $"Up to {MaxSpeed} earns {Target}{InYear}, but no speed makes that safe.",
        _ => $"Up to {MaxSpeed} earns {Target}{InYear}. Up to {SafeSpeed}, the whole 90 % range earns it.",
    };

    private string? FuelVerdict => (Fuel, MinFuelShare) switch
    {
        (null, _) or (_, 0) => null,
        (_, null) => $"With no other change, no share of {Fuel.Name} earns {Target}.",
        _ => Invariant($"With no other change, {Target} takes {MinFuelShare * 100:0} % of propulsion's energy from {Fuel.Name}."),
    };

    private string? NextYearVerdict => NextYear is { Planned.Rating: { } rating } next
        ? $"Plan {next.Year}, which is heading for {rating}. {next.SpeedVerdict}"
        : null;

    public IReadOnlyList<Field> Fields
    {
        get
        {
            var toDate = IsLater ? null : Latest;
            var now = Forecast.Sail();
            var unchanged = Forecast.Project();
            return
            [
                new("ship", Latest.Ship.Id),
                new("year", Year),
                new("as_of", Latest.End),
                new("start", Forecast.From),
                new("days_left", Forecast.HoursLeft / 24),
                new("fuel_basis", Latest.FuelBasis),
                new("ytd_cii", toDate?.Cii),
                new("ytd_rating", toDate?.Rating?.ToString()),
                new("days_to_review", Latest.DaysToReview),
                new("required_cii", Forecast.Year.Requirement?.RequiredCii),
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
                new("target_chance", TargetChance),
                new("max_speed_kn", MaxSpeed?.Kn),
                new("safe_speed_kn", SafeSpeed?.Kn),
                new("max_speed_basis", MaxSpeedBasis),
                new("fuel", Fuel?.Name),
                new("min_fuel_share", MinFuelShare),
                new("verdict", Verdict),
                new("warnings", FieldValue.List(Warnings)),
            ];
        }
    }

    /// <summary>With a warning if the data had ended long before a time.</summary>
    public PlanOutcome AskedAt(DateTime now)
    {
        var days = (now - Forecast.Now).Days;
        var warning = Invariant($"The data ends on {Forecast.Now.AddDays(-1):yyyy-MM-dd}, {days:N0} days ago. ")
            + "The plan starts from how the ship ran then. Add the days since.";
        return days > MaxFreshDays ? this with { Warnings = [warning, .. Warnings] } : this;
    }
}
