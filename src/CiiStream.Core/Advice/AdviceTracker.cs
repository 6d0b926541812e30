using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Advice;

/// <summary>Adds advice to windows, using the projected rating and the best trim of the latest day.</summary>
internal sealed class AdviceTracker(Ship ship, IDayScorer? models, AdviceTracker.State state)
{
    private AdviceLimits _limits = Limits(ship, state);

    public Window Advise(Window window)
    {
        if (window is { Period: Period.Day, YearToDate: { } year })
        {
            state.Outlook = window.Projection?.Rating ?? year.Rating;
            state.LearnedTrimM = window.HoursUnderWay > 0 ? window.Score?.BestTrimM : state.LearnedTrimM;
            _limits = Limits(ship, state);
        }

        return Advisor.Advise(_limits, window.Mean, state.Outlook) is { Count: > 0 } advice
            ? window with { Advice = [.. advice.Select(each => Savings.AddTo(each, window, models))] }
            : window;
    }

    private static AdviceLimits Limits(Ship ship, State state) =>
        ship.Advice with { BestTrimM = ship.Advice.BestTrimM ?? state.LearnedTrimM };

    internal sealed class State
    {
        /// <summary>The year's projected rating, or its rating so far where there is no projection.</summary>
        public Rating? Outlook { get; set; }

        /// <summary>The best trim by the ship's model.</summary>
        public double? LearnedTrimM { get; set; }
    }
}
