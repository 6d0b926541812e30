using CiiStream.Core.Forecasting;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Alerts;

/// <summary>How a ship's year ended, and when the alerts first warned of it.</summary>
/// <param name="Ship">The ship's id.</param>
/// <param name="Year">The calendar year.</param>
/// <param name="Margin">By what share the year's CII ended inside the target; negative for a miss.</param>
/// <param name="FirstAlerts">The start of the year's first rating alert of each kind.</param>
internal sealed record AlertOutcome(string Ship, int Year, double Margin, IReadOnlyDictionary<AlertKind, DateTime> FirstAlerts)
{
    private const double SafeMargin = 0.05;

    public bool IsSafe => Margin >= SafeMargin;

    public bool IsMissed => Margin < 0;

    public DateTime? Warned => FirstAlerts.Count > 0 ? FirstAlerts.Values.Min() : null;

    /// <summary>From the first alert to the end of the year; 0 without one.</summary>
    public int WarningDays => Warned is { } day ? new DateOnly(Year, 12, 31).DayOfYear - day.DayOfYear : 0;

    /// <summary>How much earlier <c>drift</c> came than <c>off_target</c>; null unless both came.</summary>
    public int? DriftLeadDays =>
        FirstAlerts.TryGetValue(AlertKind.Drift, out var drift) && FirstAlerts.TryGetValue(AlertKind.OffTarget, out var offTarget)
            ? (offTarget - drift).Days
            : null;

    /// <summary>One for each rated ship-year that has data in its last week.</summary>
    public static IEnumerable<AlertOutcome> Of(IEnumerable<Window> days) =>
        from day in days
        group day by (day.Ship.Id, day.Start.Year) into year
        let last = year.Last()
        let margin = 1 - (last.YearToDate?.Cii / last.Requirement?.Boundaries.EndOf(last.Ship.Goals.TargetRating))
        where margin is not null && Backtest.IsInLastWeek(last.Start)
        let alerts = year.SelectMany(day => day.Alerts).Where(alert => alert.IsAboutRating && alert.Start.Year == year.Key.Year)
        select new AlertOutcome(
            year.Key.Id, year.Key.Year, margin.Value,
            alerts.DistinctBy(alert => alert.Kind).ToDictionary(alert => alert.Kind, alert => alert.Start));

    /// <summary>The scores of the alerts that were raised by the end of a month.</summary>
    public static Field[] Summary(IReadOnlyCollection<AlertOutcome> years, int month)
    {
        var safe = years.Where(year => year.IsSafe).ToList();
        var missed = years.Where(year => year.IsMissed).ToList();
        var warned = missed.FindAll(IsWarned);
        return
        [
            new("safe_years", safe.Count),
            new("false_alerts", safe.Count(IsWarned)),
            new("missed_years", missed.Count),
            new("missed_alerts", missed.Count - warned.Count),
            new("warning_days", Median(warned.Select(year => year.WarningDays))),
            new("drift_lead_days", Median(warned.Select(year => year.DriftLeadDays).OfType<int>())),
        ];

        bool IsWarned(AlertOutcome year) => year.Warned?.Month <= month;
    }

    private static double? Median(IEnumerable<int> values) =>
        values.Order()
            .ToList() is { Count: > 0 and var count } sorted ? (sorted[(count - 1) / 2] + sorted[count / 2]) / 2.0 : null;
}
