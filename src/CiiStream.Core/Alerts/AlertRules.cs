using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Alerts;

/// <summary>Decides when each kind of alert is raised and cleared, and holds the history that this needs.</summary>
internal sealed class AlertRules
{
    private const double Likely = 0.6;
    private const double Unlikely = 0.4;
    private const double MinDrift = 0.015;
    private const int ScoredDays = 14;
    private const double MinExcess = 0.08;
    private const double MinRepairedHours = 1;
    private const double MinUnpairedShare = 0.05;
    private const double MinHoursUnderWay = 6;

    // Halfway between a true figure and a doubled one.
    private const double OddRatio = 1.5;

    /// <summary>The ratings of the years that the ship's own data covers well enough.</summary>
    public Dictionary<int, Rating> Ratings { get; init; } = [];

    /// <summary>The latest days at sea that the fuel model scored.</summary>
    public List<Burn> Burns { get; init; } = [];

    public void RecordRating(Window year)
    {
        if (year is { Rating: { } rating } && year.End.Year > year.Start.Year && year.Coverage >= Requirement.MinCoverage)
        {
            Ratings[year.Start.Year] = rating;
        }
    }

    /// <summary>Call once for each day.</summary>
    public AlertCheck[] Check(Window day) =>
        [OffTarget(day), Drift(day), ActionPlan(day), ExcessFuel(day), SensorFault(day), OddReport(day)];

    private static AlertCheck OffTarget(Window day)
    {
        var target = day.Ship.Goals.TargetRating;
        return ByChance(AlertKind.OffTarget, day, target + 1, $"a rating worse than the target, {target},");
    }

    private static AlertCheck ByChance(AlertKind kind, Window day, Rating threshold, string what)
    {
        var chance = day.Projection?.ChanceOfNoBetterThan(threshold) ?? 0;
        return new(kind, (3, 3), chance >= Likely, chance < Unlikely, RatingText.Outlook(day, threshold, what));
    }

    // The projection of a ship with irregular operation varies more, so the threshold grows with the 90 % range.
    private static AlertCheck Drift(Window day)
    {
        var minDrift = day.Projection is { } projection
            ? Math.Max(MinDrift, ((projection.High / projection.Cii) - 1) / 2)
            : MinDrift;
        var drift = day.Projection?.Drift ?? 0;
        var cause = drift < minDrift
            ? null
            : Invariant($"The projected CII has risen by {drift:0.0%} in four weeks, to {day.Projection!.Cii:0.00}.");
        return new(AlertKind.Drift, (3, 7), cause is not null, drift < minDrift / 3, cause);
    }

    private static AlertCheck SensorFault(Window day)
    {
        var cause = SensorFaultCause(day);

        // A day in port cannot clear the alert, because some sensors only work at sea.
        return new(AlertKind.SensorFault, (1, 2), cause is not null, cause is null && day.HoursUnderWay > 0, cause);
    }

    private static string? SensorFaultCause(Window day)
    {
        if (day.UnpairedFuelTonnes > MinUnpairedShare * day.FuelTonnes
            || day.UnpairedDistanceNm > MinUnpairedShare * day.DistanceNm)
        {
            return Invariant($"{day.UnpairedFuelTonnes:0.0} t of fuel and {day.UnpairedDistanceNm:0} nm ")
                + "were left out of the CII: a meter or the log failed.";
        }

        if (day.RepairedHours >= MinRepairedHours)
        {
            return Invariant($"Fuel or distance had to be filled in for {day.RepairedHours:0.0} hours.");
        }

        if (day.HoursUnderWay < MinHoursUnderWay)
        {
            return null;
        }

        var sensors = day.Ship.Sources.Where(source => !source.IsBroadcast && !source.HasOptionalSignals)
            .SelectMany(source => source.Sensors).ToList();
        var silent = Signals.Means.FirstOrDefault(mean => sensors.Contains(mean.Signal) && day.Mean(mean.Signal) is null).Field;
        return silent is null ? null : $"There was no usable {silent} all day.";
    }

    private static AlertCheck OddReport(Window day)
    {
        var cause = day is { Score.ExpectedFuelTonnes: > 0 and var expected, FuelTonnes: { } reported }
            && day.HoursUnderWay >= MinHoursUnderWay && day.Ship.Sources.Any(source => source.LogsAmounts)
            && reported / expected is > OddRatio or < 1 / OddRatio
            ? Invariant($"{day.Start:yyyy-MM-dd} has {reported:0.0} t of fuel for {day.DistanceNm:0} nm, ")
                + Invariant($"where the model expects {expected:0.0} t. Check the report; it counts as it stands.")
            : null;
        return new(AlertKind.OddReport, (1, 1), cause is not null, IsClear: true, cause);
    }

    private static bool RuleApplies(Ship ship, int year) =>
        ship.Particulars.Exemption is null && (ship.RulesYear ?? year) >= Requirement.FirstRatedYear;

    private AlertCheck ActionPlan(Window day)
    {
        if (!RuleApplies(day.Ship, day.Start.Year))
        {
            return new(AlertKind.ActionPlan, (1, 1), IsDue: false, IsClear: true, Text: null);
        }

        var followsTwoYearsOfD =
            RuleApplies(day.Ship, day.Start.Year - 2) && RatingYearsAgo(day, 1) is Rating.D && RatingYearsAgo(day, 2) is Rating.D;
        return followsTwoYearsOfD
            ? ByChance(AlertKind.ActionPlan, day, Rating.D, "a third D or an E, which calls for a corrective action plan,")
            : ByChance(AlertKind.ActionPlan, day, Rating.E, "an E, which calls for a corrective action plan,");
    }

    private Rating? RatingYearsAgo(Window day, int years) =>
        day.Ship.Goals.PastRatings.TryGetValue(day.Start.Year - years, out var rating)
            || Ratings.TryGetValue(day.Start.Year - years, out rating)
            ? rating
            : null;

    private AlertCheck ExcessFuel(Window day)
    {
        if (day is { Score.ExpectedFuelTonnes: > 0 and var expected, FuelTonnes: { } burned }
            && day.HoursUnderWay >= MinHoursUnderWay)
        {
            Burns.Add(new(burned, expected));
            Burns.RemoveRange(0, Math.Max(0, Burns.Count - ScoredDays));
        }
        else if (day.HoursUnderWay >= MinHoursUnderWay && Burns.Count > 0)
        {
            Burns.RemoveAt(0);
        }

        // The median is used so that one storm or one mistyped report does not raise the alert.
        var excess = Burns.Count < ScoredDays / 2
            ? 0
            : Burns.Select(burn => burn.Tonnes / burn.Expected).Order().ElementAt(Burns.Count / 2) - 1;
        var cause = excess < MinExcess || Burns.Count < ScoredDays ? null
            : Invariant($"Fuel has run {excess:0%} above the model over {ScoredDays} sea days. ")
                + "Check the hull, the propeller and the meters.";
        return new(AlertKind.ExcessFuel, (3, 3), cause is not null, excess < MinExcess / 2, cause);
    }

    internal sealed record Burn(double Tonnes, double Expected);
}
