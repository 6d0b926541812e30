using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Causes;

/// <summary>Says why the CII has changed, using only the days up to the window that it is given.</summary>
internal sealed class ChangeTracker(History history, ChangeTracker.State state)
{
    public const int RecentWeeks = 8;
    private const int MaxEarlierWeeks = 52;

    /// <summary>A projected day or year with its changes. Other windows are unchanged.</summary>
    public Window Explain(Window window)
    {
        if (window.Forecast is not { Year: var year } forecast)
        {
            return window;
        }

        var ship = window.Ship;
        if (window.Period is Period.Day)
        {
            Add(ship, window.Start, new(SailingSums.Of(window), year.Cii, year.UncorrectedCii));
        }

        if (state.Year is null || state.LastDay.Year != year.Start.Year)
        {
            return window;
        }

        var changes = new CiiChanges(state.LastYear?.Cii);
        if (forecast.Profile?.Curve is { } curve)
        {
            changes = changes with
            {
                SinceLastYear = state.LastYear is { } last ? CiiChange.Between(last, state.Year, ship, curve) : null,
                Recent = RecentChange(ship, curve, window.End),
            };
        }

        return window with { Changes = changes };
    }

    /// <param name="ship">Whose day it is.</param>
    /// <param name="day">Its start. Days must come in order.</param>
    /// <param name="figures">The day's own sums, with the CII of the year to date.</param>
    public void Add(Ship ship, DateTime day, PeriodFigures figures)
    {
        if (day.Year != state.LastDay.Year)
        {
            state.LastYear = day.Year == state.LastDay.Year + 1 ? state.Year : null;
            state.Year = null;
        }

        // The opening balance replaces the days that it covers.
        var isReplaced = ship.OpeningBalance?.Until is { } until && state.LastDay < until && day >= until;
        state.Year = state.Year is null || isReplaced ? figures : figures with { Sums = state.Year.Sums + figures.Sums };
        state.LastDay = day;
    }

    private CiiChange? RecentChange(Ship ship, CostCurve curve, DateTime now)
    {
        var split = now.AddDays(-7 * RecentWeeks);
        var start = split.AddDays(-7 * MaxEarlierWeeks);
        var earlier = PeriodFigures.Of(ship, history.Weeks.Where(week => week.Start >= start && week.Start < split));
        var recent = PeriodFigures.Of(ship, history.Weeks.Where(week => week.Start >= split));
        return Math.Min(earlier.Sums.SeaHours, recent.Sums.SeaHours) >= OperatingProfile.MinSeaHours
            ? CiiChange.Between(earlier, recent, ship, curve)
            : null;
    }

    internal sealed class State
    {
        public DateTime LastDay { get; set; }

        /// <summary>The year of <see cref="LastDay"/>, up to that day's end.</summary>
        public PeriodFigures? Year { get; set; }

        public PeriodFigures? LastYear { get; set; }
    }
}

/// <summary>Why a ship's CII has changed, as known at the end of a day.</summary>
/// <param name="LastYearCii">Of the whole calendar year before; null if that has none.</param>
internal sealed record CiiChanges(double? LastYearCii)
{
    /// <summary>The year to date against all of last year.</summary>
    public CiiChange? SinceLastYear { get; init; }

    /// <summary>The last eight weeks against up to a year before them, without doubtful days.</summary>
    public CiiChange? Recent { get; init; }

    /// <summary>Why the CII is worse than last year's, or else than that of the earlier weeks; null if it is neither.</summary>
    public RiseCause? MainCauseOfRise => RiseCause.Of(SinceLastYear, "last year") ?? RiseCause.Of(Recent, "the earlier weeks");
}

/// <param name="Cause">The largest part of the rise.</param>
/// <param name="Words">What follows "because of".</param>
/// <param name="Against">What follows "compared with".</param>
internal sealed record RiseCause(Cause Cause, string Words, string Against)
{
    public static RiseCause? Of(CiiChange? change, string against) =>
        change is { Total: > 0, MainCause: { } main } ? new(main.Cause, change.Words(main), against) : null;
}
