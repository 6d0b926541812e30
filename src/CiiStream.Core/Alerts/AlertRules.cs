using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Alerts;

/// <summary>Decides when each kind of alert is raised and cleared, and holds the history that this needs.</summary>
internal sealed class AlertRules
{
    private const int ScoredDays = 14;
    private const double MinExcess = 0.08;
    private const double MinRepairedHours = 1;
    private const double MinUnpairedShare = 0.05;
    private const double MinHoursUnderWay = 6;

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
    [
        RatingRisk.OffTarget(day), RatingRisk.Drift(day), ActionPlan(day), ExcessFuel(day), SensorFault(day), OddReport(day),
    ];

    /// <summary>The day's review marks that doubt a report's own figures.</summary>
    public static IEnumerable<Finding> OddReports(Window day) => (day.Findings ?? []).Where(finding =>
        finding.Report is not null
            && finding.Reasons.Any(reason => reason is not (ReviewReason.LeftOut or ReviewReason.NoReport)));

    private static AlertCheck SensorFault(Window day)
    {
        // The odd report's alert already says what was replaced or left out.
        var lostFigures = OddReports(day).Any() ? null : LostFigures(day);
        var fault = lostFigures ?? MissingSignal(day);

        // A day in port cannot clear the alert, because some sensors only work at sea.
        var isClear = fault is null && day.HoursUnderWay > 0;
        var text = fault is null ? null : Invariant($"On {day.Start:yyyy-MM-dd}, {fault}");
        return new(AlertKind.SensorFault, (1, 2), fault is not null, isClear, () => text)
        {
            Severity = lostFigures is null ? AlertSeverity.Info : AlertSeverity.Warning,
        };
    }

    private static string? LostFigures(Window day)
    {
        if (day.UnpairedFuelTonnes > MinUnpairedShare * day.FuelTonnes
            || day.UnpairedDistanceNm > MinUnpairedShare * day.DistanceNm)
        {
            return Invariant($"{day.UnpairedFuelTonnes:0.0} t of fuel and {day.UnpairedDistanceNm:0} nm ")
                + "were left out of the CII: a meter or the log failed.";
        }

        return day.RepairedHours >= MinRepairedHours
            ? Invariant($"fuel or distance had to be filled in for {day.RepairedHours:0.0} hours.")
            : null;
    }

    private static string? MissingSignal(Window day)
    {
        if (day.HoursUnderWay < MinHoursUnderWay)
        {
            return null;
        }

        var sources = day.Ship.Sources.Where(source => !source.IsBroadcast && !source.HasOptionalSignals).ToList();
        foreach (var (signal, field) in Signals.Means)
        {
            if (sources.Exists(source => source.Sensors.Contains(signal)) && day.Mean(signal) is null)
            {
                return $"there was no usable {field} all day.";
            }
        }

        return null;
    }

    private static AlertCheck OddReport(Window day)
    {
        var text = OddReports(day).LastOrDefault() is { } report ? OddReportText(report) : null;
        return new(AlertKind.OddReport, (1, 1), text is not null, IsClear: false, () => text);
    }

    private static string OddReportText(Finding report)
    {
        var expected = report.Expected is { } figures
            && figures != report.Reported ? $", where about {Words(figures)} is expected" : "";
        var effect = report.Counted == report.Reported ? "It counts as it stands" : $"It counts as {Words(report.Counted)}";
        return Invariant($"The report of {report.Day:yyyy-MM-dd} has {Words(report.Reported)}{expected}. ")
            + $"{effect}. Confirm or correct it in the days to review.";

        static string Words(Figures figures) => Invariant($"{figures.FuelTonnes:0.0} t of fuel for {figures.DistanceNm:0} nm");
    }

    private static bool RuleApplies(Ship ship, int year) =>
        ship.Particulars.Exemption is null && (ship.RulesYear ?? year) >= Requirement.FirstRatedYear;

    private AlertCheck ActionPlan(Window day)
    {
        if (!RuleApplies(day.Ship, day.Start.Year))
        {
            return new(AlertKind.ActionPlan, (1, 1), IsDue: false, IsClear: true, () => null);
        }

        var followsTwoYearsOfD =
            RuleApplies(day.Ship, day.Start.Year - 2) && RatingYearsAgo(day, 1) is Rating.D && RatingYearsAgo(day, 2) is Rating.D;
        return RatingRisk.ActionPlan(day, followsTwoYearsOfD);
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
        var isFull = Burns.Count == ScoredDays;
        var text = isFull
            ? Invariant($"Fuel has run {100 * Math.Abs(excess):0} % {(excess < 0 ? "below" : "above")} the model ")
                + Invariant($"over {ScoredDays} sea days.")
                + (excess < MinExcess / 2 ? "" : " Check the hull, the propeller and the meters.")
            : null;
        return new(AlertKind.ExcessFuel, (3, 3), isFull && excess >= MinExcess, excess < MinExcess / 2, () => text);
    }

    internal sealed record Burn(double Tonnes, double Expected);
}
