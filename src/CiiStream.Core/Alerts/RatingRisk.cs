using CiiStream.Core.Imo;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Alerts;

/// <summary>
/// The checks and words of the alerts about a year's rating. Early in the year one voyage moves the projection far, and
/// there is time to wait. So the chance that raises an alert falls with the share of the year that is left.
/// </summary>
internal static class RatingRisk
{
    private const double MinChanceToWarn = 0.25;
    private const double MaxChanceToWarn = 0.7;
    private const double MinLikelyChance = 0.6;
    private const double LikelyAboveWarning = 0.2;
    private const double Unlikely = 0.4;
    private const double MinRiseToMention = 0.01;

    /// <summary>The early warning that the target is in danger.</summary>
    public static AlertCheck Drift(Window day)
    {
        var target = day.Ship.Goals.TargetRating;
        var chance = day.Projection?.ChanceOfNoBetterThan(target + 1) ?? 0;
        var limit = ChanceToWarn(day);
        var isLikely = chance >= LikelyChance(day, target + 1);
        var isDue = isLikely || (chance >= limit && day.Projection?.Rating >= target);
        var rise = day.Projection?.Drift is >= MinRiseToMention and var drift
            ? Invariant($"The projected CII has risen by {100 * drift:0.0} % in four weeks.")
            : null;

        // A chance that would raise off_target is warned of at once, so that this warning always comes first.
        var daysToRaise = isLikely ? 1 : 3;
        return new(
            AlertKind.Drift, (daysToRaise, 14), isDue, chance < limit / 2, () => Text(day, target + 1, WorseThan(target), rise));
    }

    public static AlertCheck OffTarget(Window day)
    {
        var target = day.Ship.Goals.TargetRating;
        return Likely(AlertKind.OffTarget, day, target + 1, WorseThan(target));
    }

    public static AlertCheck ActionPlan(Window day, bool followsTwoYearsOfD) => followsTwoYearsOfD
        ? Likely(AlertKind.ActionPlan, day, Rating.D, "a third D or an E, which calls for a corrective action plan,")
        : Likely(AlertKind.ActionPlan, day, Rating.E, "an E, which calls for a corrective action plan,");

    /// <summary>The last words of an alert that ends with its year.</summary>
    public static string Result(int year, Window? lastDay) => lastDay?.YearToDate is { Rating: { } rating, Cii: { } cii }
        ? Invariant($"{year} ended with {rating} (CII {cii:0.00}). The target was {lastDay.Ship.Goals.TargetRating}.")
        : Invariant($"{year} has ended.");

    private static double ChanceToWarn(Window day) =>
        Math.Clamp(1 - (day.Start.DayOfYear / 365.0), MinChanceToWarn, MaxChanceToWarn);

    // A ship that is heading for a rating beyond the threshold has no reason to wait.
    private static double LikelyChance(Window day, Rating threshold) => day.Projection?.Rating > threshold
        ? MinLikelyChance
        : Math.Max(MinLikelyChance, ChanceToWarn(day) + LikelyAboveWarning);

    private static AlertCheck Likely(AlertKind kind, Window day, Rating threshold, string meaning)
    {
        var chance = day.Projection?.ChanceOfNoBetterThan(threshold) ?? 0;
        var isDue = chance >= LikelyChance(day, threshold);
        return new(kind, (3, 7), isDue, chance < Unlikely, () => Text(day, threshold, meaning, rise: null));
    }

    private static string WorseThan(Rating target) => $"a rating worse than the target, {target},";

    private static string? Text(Window day, Rating threshold, string meaning, string? rise)
    {
        if (day.Projection is not { Rating: { } rating } projection)
        {
            return null;
        }

        var outlook = Invariant($"{day.Start.Year} is heading for {rating} (CII {projection.Cii:0.00}). ")
            + $"The chance of {meaning} is {Percent(projection.ChanceOfNoBetterThan(threshold))}.";
        return string.Join(' ', new[] { outlook, rise, MainCause(day), day.Remedy?.Text }.OfType<string>());
    }

    // A projection is never certain.
    private static string Percent(double? chance) => chance switch
    {
        > 0.99 => "over 99 %",
        < 0.01 => "under 1 %",
        _ => Invariant($"{100 * chance:0} %"),
    };

    // In January the year is a voyage or two, and their difference from last year says little.
    private static string? MainCause(Window day) => day is { Start.Month: > 1, Changes.MainCauseOfRise: { } cause }
        ? $"Compared with {cause.Against}, the CII has risen mainly because of {cause.Words}."
        : null;
}
