using CiiStream.Core.Imo;
using CiiStream.Core.Ships;

namespace CiiStream.Core.Windows;

/// <summary>Adds days up to calendar years.</summary>
internal sealed class YearAccumulator(Ship ship, YearAccumulator.State state)
{
    /// <summary>
    /// A day with its year to date, and before or after it the window of a year that has ended. Other windows are unchanged.
    /// </summary>
    public IEnumerable<Window> Add(Window window) => window.Period is Period.Day ? AddDay(window) : [window];

    /// <summary>The year that has not ended yet; null if there is none.</summary>
    public Window? UnfinishedYear() => state.Open is { } year ? ToWindow(year) : null;

    private IEnumerable<Window> AddDay(Window day)
    {
        var yearBefore = CloseBy(day.Start);
        var year = state.Open
            ?? new() { Start = Period.Year.StartOf(day.Start), Grain = Period.Year, Kind = IntervalKind.Window };

        // The opening balance replaces any readings from the time that it covers.
        if (ship.OpeningBalance is { } opening && opening.Until.Year == day.Start.Year && day.Start >= opening.Until
            && year.End <= opening.Until)
        {
            year.Totals = TotalsOf(opening, day.IsEstimated);
            state.DaysToReview = 0;
        }

        year.Extend(new() { Totals = day.Totals, Position = day.Position }, day.End);
        state.Open = year;

        state.DaysToReview += day.Findings is [_, ..] ? 1 : 0;

        var toDate = new Window(ship, year, day.Requirement) { DaysToReview = state.DaysToReview };
        Window?[] windows = [yearBefore, day with { YearToDate = toDate, DaysToReview = state.DaysToReview }, CloseBy(day.End)];
        return windows.OfType<Window>();
    }

    private Totals TotalsOf(OpeningBalance opening, bool isEstimated)
    {
        var seconds = (opening.Until - Period.Year.StartOf(opening.Until)).TotalSeconds;
        var totals = new Totals
        {
            DistanceNm = opening.DistanceNm,
            UnderWaySeconds = opening.HoursUnderWay * 3600,
            CoveredSeconds = seconds,
            EstimatedSeconds = isEstimated ? seconds : 0,
        };
        foreach (var (grade, tonnes) in opening.Fuel)
        {
            var use = ship.FuelUses.TakeWhile(each => each != new FuelUse(grade, Consumer.Unspecified)).Count();
            totals.AddFuel(use, tonnes, ship.CfOf(grade, opening.Until.AddTicks(-1)));
        }

        var deductedShare = 1 - ship.Corrections.ShuttleFactor(ship.Particulars);
        totals.Claim(CorrectionTerm.Tanker, totals.FuelTonnes * deductedShare, totals.Co2Tonnes * deductedShare);
        return totals;
    }

    private Window? CloseBy(DateTime time)
    {
        if (state.Open is not { } year || time < Period.Year.EndOf(year.Start))
        {
            return null;
        }

        var closed = ToWindow(year with { End = Period.Year.EndOf(year.Start) });
        state.Open = null;
        state.DaysToReview = 0;
        return closed;
    }

    private Window ToWindow(in Interval year)
    {
        var window = new Window(ship, year, ship.RequirementIn(year.Start.Year)) { DaysToReview = state.DaysToReview };
        return window with { YearToDate = window };
    }

    internal sealed class State
    {
        public Interval? Open { get; set; }

        public int DaysToReview { get; set; }
    }
}
