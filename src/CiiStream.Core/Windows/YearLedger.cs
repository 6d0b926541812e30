using CiiStream.Core.Imo;
using CiiStream.Core.Ships;

namespace CiiStream.Core.Windows;

/// <summary>Gives each day its year so far, and adds the window of each year.</summary>
internal sealed class YearLedger(Ship ship, YearLedger.State state, IObserver<Window> next) : WindowStep(next)
{
    protected override void Take(Window value)
    {
        if (value.Period is not Period.Day)
        {
            Emit(value);
            return;
        }

        CloseBy(value.Start);
        var year = state.Open
            ?? new() { Start = Period.Year.StartOf(value.Start), Grain = Period.Year, Kind = IntervalKind.Window };
        if (ship.Opening is { } opening && opening.Until.Year == value.Start.Year && value.Start >= opening.Until
            && year.End <= opening.Until)
        {
            year.Totals = TotalsOf(opening, value.IsEstimated);
        }

        year.Extend(new() { Totals = value.Totals, Position = value.Position }, value.End);
        state.Open = year;

        Emit(value with { YearToDate = new(ship, year, value.Requirement) });
        CloseBy(value.End);
    }

    protected override void Flush()
    {
        if (state.Open is { } year)
        {
            EmitYear(year);
        }
    }

    // It takes the place of whatever readings there are of its time.
    private Totals TotalsOf(Opening opening, bool isEstimated)
    {
        var seconds = (opening.Until - Period.Year.StartOf(opening.Until)).TotalSeconds;
        var totals = default(Totals);
        (totals.DistanceNm, totals.UnderWaySeconds) = (opening.DistanceNm, opening.HoursUnderWay * 3600);
        (totals.CoveredSeconds, totals.EstimatedSeconds) = (seconds, isEstimated ? seconds : 0);
        foreach (var (grade, tonnes) in opening.Fuel)
        {
            var use = ship.FuelUses.TakeWhile(each => each != new FuelUse(grade, Consumer.Unspecified)).Count();
            totals.Burn(use, tonnes, ship.CfOf(grade, opening.Until.AddTicks(-1)));
        }

        var shuttled = 1 - ship.Corrections.ShuttleFactor(ship.Particulars);
        totals.Claim(Term.Tanker, totals.FuelTonnes * shuttled, totals.Co2Tonnes * shuttled);
        return totals;
    }

    private void CloseBy(DateTime time)
    {
        if (state.Open is { } year && Period.Year.EndOf(year.Start) is var end && time >= end)
        {
            EmitYear(year with { End = end });
            state.Open = null;
        }
    }

    private void EmitYear(in Interval year)
    {
        var window = new Window(ship, year, ship.RequirementIn(year.Start.Year));
        Emit(window with { YearToDate = window });
    }

    internal sealed class State
    {
        public Interval? Open { get; set; }
    }
}
