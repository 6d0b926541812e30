using CiiStream.Core.Windows;

namespace CiiStream.Core.Alerts;

/// <summary>Raises and ends alerts as days close. A day whose figures may still change is not judged.</summary>
internal sealed class AlertTracker(AlertTracker.State state)
{
    /// <summary>A day or year with the alerts that it ended and those still open. Other windows are unchanged.</summary>
    public Window Update(Window window)
    {
        if (window.Period is Period.Year)
        {
            state.Rules.RecordRating(window);
        }

        List<Alert> ended = [];
        if (window.Period is Period.Day)
        {
            // Only a ship without data on 31 December still has last year's alerts.
            ended.AddRange(EndWithYear(window.Start.Year - 1, lastDay: null));
            if (!window.IsEmpty && window.End >= Period.Day.EndOf(window.Start) && !state.IsProvisional)
            {
                ended.AddRange(Evaluate(window));
            }

            if (window.End.Year > window.Start.Year)
            {
                ended.AddRange(EndWithYear(window.Start.Year, window));
            }
        }

        return window.YearToDate is null
            ? window
            : window with { Alerts = [.. ended, .. state.Open.OrderBy(alert => alert.Kind)] };
    }

    // Returns the alerts that the day ended.
    private List<Alert> Evaluate(Window day)
    {
        var ended = EndOddReport(day);
        if (state.JudgedUntil.Year < day.Start.Year || day.Start.DayOfYear == 1)
        {
            ForgetRatingStreaks();
        }

        state.JudgedUntil = day.End;
        ended.AddRange(state.Rules.Check(day).Select(check => Apply(check, day.Start)).OfType<Alert>());
        return ended;
    }

    // Each odd report has its own alert, which stays open only for a further day of the same report.
    private List<Alert> EndOddReport(Window day)
    {
        if (AlertRules.OddReports(day).LastOrDefault()?.Start < day.Start)
        {
            return [];
        }

        var over = state.Open.FindAll(IsOddReport);
        state.Open.RemoveAll(IsOddReport);
        return over.ConvertAll(alert => alert with { End = state.JudgedUntil });
    }

    // Returns the alert if the check ended it.
    private Alert? Apply(AlertCheck check, DateTime day)
    {
        var index = state.Open.FindIndex(alert => alert.Kind == check.Kind);
        var isOpen = index >= 0;
        var streak = (isOpen ? check.IsClear : check.IsDue) ? state.Streaks.GetValueOrDefault(check.Kind) + 1 : 0;
        var changes = streak >= (isOpen ? check.DaysInARow.ToEnd : check.DaysInARow.ToRaise);
        state.Streaks[check.Kind] = changes ? 0 : streak;
        if (!isOpen)
        {
            if (changes)
            {
                state.Open.Add(new(check.Kind, day, check.Text()!) { Severity = check.Severity });
            }

            return null;
        }

        var alert =
            check.Text() is { } text ? state.Open[index] with { Text = text, Severity = check.Severity } : state.Open[index];
        if (changes)
        {
            state.Open.RemoveAt(index);
            return alert with { End = day };
        }

        state.Open[index] = alert;
        return null;
    }

    // Ends the rating alerts of this year and earlier ones, and returns them.
    private List<Alert> EndWithYear(int year, Window? lastDay)
    {
        var over = state.Open.FindAll(alert => alert.IsAboutRating && alert.Start.Year <= year);
        state.Open.RemoveAll(over.Contains);
        return over.ConvertAll(alert => alert with
        {
            End = new DateTime(alert.Start.Year + 1, 1, 1, 0, 0, 0, DateTimeKind.Utc),
            Text = RatingRisk.Result(alert.Start.Year, lastDay),
        });
    }

    private void ForgetRatingStreaks()
    {
        foreach (var kind in Alert.RatingKinds)
        {
            state.Streaks[kind] = 0;
        }
    }

    private static bool IsOddReport(Alert alert) => alert.Kind is AlertKind.OddReport;

    internal sealed class State
    {
        public List<Alert> Open { get; init; } = [];

        /// <summary>For each kind, the consecutive days that met the condition to raise it, or to end it if open.</summary>
        public Dictionary<AlertKind, int> Streaks { get; init; } = [];

        public DateTime JudgedUntil { get; set; }

        public AlertRules Rules { get; init; } = new();

        /// <summary>
        /// The readings have ended while a source or a meter was awaited, so the last days lack its data. It is never saved.
        /// </summary>
        internal bool IsProvisional { get; set; }
    }
}
