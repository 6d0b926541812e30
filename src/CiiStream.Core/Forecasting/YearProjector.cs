using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>Projects the CII at the year's end, using only the days up to the window that it is given.</summary>
internal sealed class YearProjector(IDayScorer? models, YearProjector.State state)
{
    private const int DriftDays = 28;

    /// <summary>A day or year with its projection. Other windows are unchanged.</summary>
    public Window Project(Window window)
    {
        if (window.YearToDate is not { FuelTonnes: not null } year)
        {
            return window;
        }

        if (window is { Period: Period.Day, FuelTonnes: not null, IsEmpty: false })
        {
            state.History.Add(window);
        }

        // An unfinished day counts as finished, so that no time remains to project on the last day of a year.
        var now = Period.Day.EndOf(window.End.AddTicks(-1).Date);
        var typicalDay = state.History.TypicalDay(window);
        var profile = OperatingProfile.Of(state.History.Weeks, now, CostShape.OfModel(typicalDay, models));
        var forecast = new YearForecast(year, now, profile)
        {
            Schedule = Schedule.Of(window.Ship.VoyagePlan.KnownBefore(now), now),
            TypicalDay = typicalDay,
            Trims = state.History.Trims,
        };
        var projection = forecast.Project() is { } fresh ? fresh with { Drift = Drift(now, year, fresh.Cii) } : null;
        return window with { Forecast = forecast, Projection = projection };
    }

    // Records this projection, and returns its relative change from the one DriftDays earlier in the same year.
    private double? Drift(DateTime now, Window year, double cii)
    {
        var then = now.AddDays(-DriftDays);
        state.Earlier.RemoveAll(each => each.Time <= year.Start || each.Time >= now);
        state.Earlier.RemoveRange(0, Math.Max(0, state.Earlier.FindLastIndex(each => each.Time <= then)));
        state.Earlier.Add(new(now, cii));
        return state.Earlier[0] is { Cii: > 0 } earlier && earlier.Time <= then ? (cii / earlier.Cii) - 1 : null;
    }

    internal sealed record PastProjection(DateTime Time, double Cii);

    internal sealed class State
    {
        public History History { get; init; } = new();

        /// <summary>This year's latest projections, oldest first.</summary>
        public List<PastProjection> Earlier { get; init; } = [];
    }
}
