using CiiStream.Core.Forecasting;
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

        var advice = Advisor.Advise(_limits, window.Mean, state.Outlook);
        if (window is { Period: Period.Day, Forecast.Profile: { } profile })
        {
            return AdviseDay(window, profile, advice);
        }

        return advice.Count > 0 ? window with { Advice = advice } : window;
    }

    private Window AdviseDay(Window day, OperatingProfile profile, IReadOnlyList<Recommendation> rules)
    {
        var remedy = TargetRemedy.Of(day, _limits.BestTrimM, models);
        List<Recommendation> advice = remedy is not null && day.HoursUnderWay > 0 ? [remedy.ToAdvice()] : [];
        foreach (var rule in rules)
        {
            switch (rule.Id)
            {
                // The remedy names the speed to keep. A ship that is below its usual speed has eased already.
                case "speed" or "wind" when remedy is not null:
                case "wind" when day.DistanceNm < profile.SpeedKn * day.HoursUnderWay:
                    break;
                case "wind":
                    advice.Add(Savings.AddTo(Advisor.WithWindCost(rule, day, profile), day, models));
                    break;

                // A day's savings are added up, and the remedy holds this one.
                case "trim" when remedy?.Lever.Kind is LeverKind.Trim:
                    advice.Add(rule);
                    break;
                default:
                    advice.Add(Savings.AddTo(rule, day, models));
                    break;
            }
        }

        return advice.Count > 0 || remedy is not null ? day with { Advice = advice, Remedy = remedy } : day;
    }

    private static AdviceLimits Limits(Ship ship, State state) =>
        ship.Advice with { BestTrimM = ship.Advice.BestTrimM ?? state.LearnedTrimM };

    internal sealed class State
    {
        /// <summary>The year's projected rating, or its rating so far where there is no projection.</summary>
        public Rating? Outlook { get; set; }

        /// <summary>The best trim by the ship's model.</summary>
        public double? LearnedTrimM { get; set; }

        /// <summary>All that the advice of minutes and hours takes from this state.</summary>
        public AdviceBasis BasisFor(Ship ship) =>
            new(ship.Advice.MinSpeedKn is not null && Outlook >= Rating.D, Limits(ship, this).BestTrimM);
    }
}

internal readonly record struct AdviceBasis(bool HoldsBackSpeed, double? BestTrimM);
