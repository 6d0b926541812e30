using CiiStream.Core.Ships;

namespace CiiStream.Core.Windows;

/// <summary>Gives each day its year so far, and adds the window of each year.</summary>
internal sealed class YearLedger(Ship ship, YearLedger.State state, IObserver<Window> next) : Step<Window, Window>(next)
{
    public override void OnNext(Window value)
    {
        if (value.Period is not Period.Day)
        {
            Emit(value);
            return;
        }

        CloseBy(value.Start);
        var year = state.Open
            ?? new() { Start = Period.Year.StartOf(value.Start), Grain = Period.Year, Kind = IntervalKind.Window };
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
