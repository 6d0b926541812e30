using CiiStream.Core.Windows;

namespace CiiStream.Core.Alerts;

/// <summary>Raises and ends alerts as days close. An unfinished day changes no alert: its figures may still change.</summary>
internal sealed class AlertTracker(AlertTracker.State state)
{
    /// <summary>A day or year with the alerts that it ended and those still open. Other windows are unchanged.</summary>
    public Window Update(Window window)
    {
        if (window.Period is Period.Year)
        {
            state.Rules.RecordRating(window);
        }

        var isWholeDay = window is { Period: Period.Day, IsEmpty: false } && window.End >= Period.Day.EndOf(window.Start);
        var ended = isWholeDay ? Evaluate(window) : [];
        return window.YearToDate is null ? window : window with { Alerts = [.. ended, .. state.Open] };
    }

    // Returns the alerts that the day ended.
    private List<Alert> Evaluate(Window day)
    {
        // Each odd report has its own alert, which lasts one day.
        List<Alert> ended = [.. state.Open.Where(IsOddReport).Select(alert => alert with { End = alert.Start.AddDays(1) })];
        state.Open.RemoveAll(IsOddReport);
        state.JudgedUntil = day.End;
        foreach (var (kind, days, cause, isClear) in state.Rules.Check(day))
        {
            var open = state.Open.Find(alert => alert.Kind == kind);
            var favoursChange = open is null ? cause is not null : isClear;
            var streak = favoursChange ? state.Streaks.GetValueOrDefault(kind) + 1 : 0;
            state.Streaks[kind] = streak;
            if (streak < (open is null ? days.ToRaise : days.ToEnd))
            {
                continue;
            }

            state.Streaks[kind] = 0;
            if (open is null)
            {
                state.Open.Add(new(kind, day.Start, cause!));
            }
            else
            {
                state.Open.Remove(open);
                ended.Add(open with { End = day.Start });
            }
        }

        return ended;
    }

    private static bool IsOddReport(Alert alert) => alert.Kind is AlertKind.OddReport;

    internal sealed class State
    {
        public List<Alert> Open { get; init; } = [];

        /// <summary>For each kind, the consecutive days that met the condition to raise it, or to end it if open.</summary>
        public Dictionary<AlertKind, int> Streaks { get; init; } = [];

        public DateTime JudgedUntil { get; set; }

        public AlertRules Rules { get; init; } = new();
    }
}
