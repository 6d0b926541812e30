using CiiStream.Core.Windows;

namespace CiiStream.Core.Alerts;

/// <summary>Raises and ends alerts as days close. An unfinished day changes none, so that they cannot flicker with it.</summary>
internal sealed class Watch(Watch.State state, IObserver<Window> next) : WindowStep(next)
{
    protected override void Take(Window value)
    {
        if (value.Period is Period.Year)
        {
            state.Rules.Remember(value);
        }

        var ended = value.Period is Period.Day && value.End >= Period.Day.EndOf(value.Start) ? Judge(value) : [];
        Emit(value.YearToDate is null ? value : value with { Alerts = [.. ended, .. state.Open] });
    }

    private List<Alert> Judge(Window day)
    {
        // Each odd report is a matter of its own, so one ends before the next is judged.
        List<Alert> ended = [.. state.Open.Where(IsOddReport).Select(alert => alert with { End = alert.Start.AddDays(1) })];
        state.Open.RemoveAll(IsOddReport);
        state.JudgedUntil = day.End;
        foreach (var (kind, days, cause, isClear) in state.Rules.Examine(day))
        {
            var open = state.Open.Find(alert => alert.Kind == kind);
            var isTurning = open is null ? cause is not null : isClear;
            var streak = state.Streaks[kind] = isTurning ? state.Streaks.GetValueOrDefault(kind) + 1 : 0;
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

        /// <summary>For each kind, the days in a row that have spoken for a change.</summary>
        public Dictionary<AlertKind, int> Streaks { get; init; } = [];

        public DateTime JudgedUntil { get; set; }

        public AlertRules Rules { get; init; } = new();
    }
}
