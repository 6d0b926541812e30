using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>Gives each day and year its projection, from that day and earlier ones alone.</summary>
internal sealed class Projector(Projector.State state, IObserver<Window> next) : WindowStep(next)
{
    private const int DaysOfDrift = 28;

    protected override void Take(Window value)
    {
        if (value.YearToDate is not { FuelTonnes: not null } year)
        {
            Emit(value);
            return;
        }

        if (value is { Period: Period.Day, FuelTonnes: not null })
        {
            state.History.Add(value);
        }

        // An unfinished day counts as over, so that the last day of a year has nothing left to guess.
        var now = Period.Day.EndOf(value.End.AddTicks(-1).Date);
        var prospect = new Prospect(year, (Period.Year.EndOf(year.Start) - now).TotalHours, Pattern.Of(state.History.Weeks, now))
        {
            UsualDay = state.History.UsualDay(value),
            Trims = state.History.Trims,
        };
        var projection = prospect.Project() is { } fresh ? fresh with { Drift = Drift(now, year, fresh.Cii) } : null;
        Emit(value with { Prospect = prospect, Projection = projection });
    }

    private double? Drift(DateTime now, Window year, double cii)
    {
        var then = now.AddDays(-DaysOfDrift);
        state.Earlier.RemoveAll(each => each.Time <= year.Start || each.Time >= now);
        state.Earlier.RemoveRange(0, Math.Max(0, state.Earlier.FindLastIndex(each => each.Time <= then)));
        state.Earlier.Add(new(now, cii));
        return state.Earlier[0] is { Cii: > 0 } earlier && earlier.Time <= then ? (cii / earlier.Cii) - 1 : null;
    }

    internal sealed record Mark(DateTime Time, double Cii);

    internal sealed class State
    {
        public History History { get; init; } = new();

        /// <summary>This year's latest projections, oldest first.</summary>
        public List<Mark> Earlier { get; init; } = [];
    }
}
