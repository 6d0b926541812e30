using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Advice;

/// <summary>The first thing to do for a ship that may miss its target.</summary>
/// <param name="Year">The year that it is for: the next one, late in a year that is lost.</param>
/// <param name="Target">The rating to earn.</param>
/// <param name="Projected">That year's end if nothing changes.</param>
/// <param name="Lever">The largest lever.</param>
/// <param name="MaxSpeed">The highest speed that earns the target with no other change. Null if no practical speed does.</param>
internal sealed record TargetRemedy(int Year, Rating Target, Projection Projected, Lever Lever, SpeedLimit? MaxSpeed)
{
    public const string AdviceId = "target";

    private const double MinChanceOfMiss = 0.25;
    private const double LateDays = 92;

    // The cost curve has a figure for any speed, but no trade runs at much less than this share of its usual one.
    private const double MinShareOfSpeed = 0.7;

    public bool IsForNextYear { get; private init; }

    public string Text
    {
        get
        {
            var saving = Lever.TonnesPerDay is >= 0.05 and var tonnes
                ? Invariant($"saves about {tonnes:0.0} t a day for the same miles, and ")
                : "";
            var lever =
                Invariant($"{Lever.Action} {saving}takes the CII of {Year} from {Projected.Cii:0.00} ({Projected.Rating}) ")
                + Invariant($"to {Lever.Result.Cii:0.00} ({Lever.Result.Rating}).");
            var speed = MaxSpeed switch
            {
                null => $"No practical speed alone earns {Target} in {Year}.",
                { IsFastestSailed: true } => $"Any speed that the ship has sailed is expected to earn {Target}.",
                _ => $"To earn {Target}, keep to {MaxSpeed} or less.",
            };
            return IsForNextYear ? $"{lever} {speed} It is too late to earn {Target} in {Year - 1}." : $"{lever} {speed}";
        }
    }

    /// <summary>Null if the target is not at risk, or nothing is projected.</summary>
    public static TargetRemedy? Of(Window day, double? bestTrimM, IDayScorer? models)
    {
        var target = day.Ship.Goals.TargetRating;
        if (day is not { Forecast: { Profile: not null } forecast, Projection: { } projected }
            || projected.ChanceOfNoBetterThan(target + 1) is not >= MinChanceOfMiss)
        {
            return null;
        }

        var speed = PracticalSpeed(forecast, target);
        var isLost = speed is null && projected.Rating > target && forecast.HoursLeft <= 24 * LateDays;
        if (!isLost)
        {
            return For(forecast, projected, speed);
        }

        var next = forecast.Later(forecast.Year.Start.Year + 1);
        return next.Project() is { } outlook && For(next, outlook, PracticalSpeed(next, target)) is { } remedy
            ? remedy with { IsForNextYear = true }
            : null;

        TargetRemedy? For(YearForecast year, Projection unchanged, SpeedLimit? limit) =>
            Lever.Largest(year, bestTrimM, models) is { } lever ? new(
                year.Year.Start.Year, target, unchanged, lever, limit) : null;
    }

    public Recommendation ToAdvice() => new(AdviceId, Text)
    {
        SavingTonnesPerDay = Lever.TonnesPerDay,
        YearCiiChange = IsForNextYear ? null : Lever.Result.Cii - Projected.Cii,
    };

    private static SpeedLimit? PracticalSpeed(YearForecast forecast, Rating target) =>
        Planner.MaxSpeed(forecast, target) is { } limit && limit.Kn >= MinShareOfSpeed * forecast.Profile!.SpeedKn ? limit : null;
}
