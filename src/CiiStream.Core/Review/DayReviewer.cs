using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Review;

/// <summary>
/// Adds the findings that only whole days show, and an empty day for each date on which a ship that sends reports sent none.
/// </summary>
internal sealed class DayReviewer(Ship ship, DayReviewer.State state)
{
    private const double MaxMissingHours = 2;
    private const double MaxLeftOutShare = 0.05;

    // A longer silence is more likely a wrong date, or a ship that was laid up.
    private static readonly TimeSpan MaxSilenceToFill = TimeSpan.FromDays(120);

    private readonly bool _sendsReports = ship.Sources.Any(source => source.LogsAmounts);

    public IEnumerable<Window> Review(Window window) => window.Period is Period.Day ? ReviewDay(window) : [window];

    private static Finding NoReport(DateTime start, DateTime end, Figures figures) =>
        new(start, end, [ReviewReason.NoReport], figures, figures, Expected: null) { Version = figures };

    private List<Window> ReviewDay(Window day)
    {
        List<Window> days = [];
        List<Finding> found = [];
        var silence = _sendsReports && state.Until is { } until ? day.Start - until : TimeSpan.Zero;
        if (silence > MaxSilenceToFill)
        {
            found.Add(NoReport(day.Start - silence, day.Start, default));
        }
        else
        {
            for (var date = day.Start - silence; date < day.Start; date = date.AddDays(1))
            {
                days.Add(EmptyDay(date));
            }
        }

        if (day.FuelTonnes is not null && day.Findings is null or [] && (FindLeftOut(day) ?? FindOddFuel(day)) is { } own)
        {
            found.Add(own);
        }

        state.Until = Period.Day.EndOf(day.Start);
        days.Add(found.Count == 0 ? day : day with { Findings = [.. day.Findings ?? [], .. found.Where(IsUndecided)] });
        return days;
    }

    private Window EmptyDay(DateTime start)
    {
        var day = new Interval { Start = start, End = start.AddDays(1), Grain = Period.Day, Kind = IntervalKind.Window };
        var finding = NoReport(day.Start, day.End, default);
        day.Findings = IsUndecided(finding) ? [finding] : [];
        return new(ship, day, ship.RequirementIn(start.Year));
    }

    // Only a report can take other figures, so nothing but a confirmation ends a day's own mark.
    private bool IsUndecided(Finding finding) => !ship.Decisions.Where(each => each.Action is DecisionAction.Confirm).Any(each =>
        each.AppliesTo(finding.Start, finding.Version)
            || (finding.Reasons is [ReviewReason.LeftOut] && ConfirmsReport(each, finding)));

    // A person who confirms a report that was left out has confirmed that its days lack its figures.
    private static bool ConfirmsReport(Decision decision, Finding day) =>
        decision.Time >= day.Start
        && (decision.Time < day.End || (decision.Time < day.End.AddDays(1) && decision.Time != decision.Time.Date));

    private Finding? FindLeftOut(Window day)
    {
        var counted = new Figures(day.Totals.FuelTonnes, day.DistanceNm);
        var leftOut = new Figures(day.Totals.UnpairedFuelTonnes, day.UnpairedDistanceNm);
        var isAnyLeftOut = leftOut != default;
        if (Math.Abs(leftOut.FuelTonnes) > MaxLeftOutShare * counted.FuelTonnes
            || Math.Abs(leftOut.DistanceNm) > Math.Max(1, MaxLeftOutShare * counted.DistanceNm))
        {
            return new(day.Start, day.End, [ReviewReason.LeftOut], counted + leftOut, counted, Expected: null)
            {
                Version = counted,
            };
        }

        var missingHours = (day.End - day.Start).TotalHours - (day.Totals.CoveredSeconds / 3600);
        return _sendsReports && state.Until is not null && !isAnyLeftOut && missingHours > MaxMissingHours
            ? NoReport(day.Start, day.End, counted)
            : null;
    }

    // Reports were checked one by one, which is sharper. This is for the days of a logger.
    private Finding? FindOddFuel(Window day)
    {
        var hours = day.Totals.CoveredSeconds / 3600;
        if (day.Findings is not null || day.IsEstimated || hours <= 0)
        {
            return null;
        }

        var verdict = state.Fuel.Judge(ship, FuelSample.Of(ship, day.Totals, hours) with { DraftM = day.Mean(Signal.Draft) });
        state.Fuel.Learn(verdict);
        var isWholeDay = day.End == Period.Day.EndOf(day.Start);
        if (verdict.Reason is not { } reason || !(isWholeDay || reason is ReviewReason.NoFuel))
        {
            return null;
        }

        var figures = verdict.Sample.Figures;
        return new(day.Start, day.End, [reason], figures, figures, figures with { FuelTonnes = verdict.UsualTonnes })
        {
            Version = figures,
        };
    }

    internal sealed class State
    {
        /// <summary>The end of the latest day's date; null before the first.</summary>
        public DateTime? Until { get; set; }

        public FuelHistory Fuel { get; init; } = new();
    }
}
