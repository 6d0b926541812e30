using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Advice;

/// <summary>Gives each window its advice, in the light of what the latest day has shown.</summary>
internal sealed class Counsel(Ship ship, IDayScorer? models, Counsel.State state, IObserver<Window> next)
    : WindowStep(next)
{
    private AdviceLimits _limits = Limits(ship, state);

    protected override void Take(Window value)
    {
        if (value is { Period: Period.Day, YearToDate: { } year })
        {
            state.Outlook = value.Projection?.Rating ?? year.Rating;
            state.LearnedTrimM = value.HoursUnderWay > 0 ? value.Score?.BestTrimM : state.LearnedTrimM;
            _limits = Limits(ship, state);
        }

        Emit(Advisor.Advise(_limits, value.Mean, state.Outlook) is { Count: > 0 } advice
            ? value with { Advice = [.. advice.Select(each => Savings.Cost(each, value, models))] }
            : value);
    }

    private static AdviceLimits Limits(Ship ship, State state) =>
        ship.Advice with { BestTrimM = ship.Advice.BestTrimM ?? state.LearnedTrimM };

    internal sealed class State
    {
        /// <summary>The rating that the year is heading for.</summary>
        public Rating? Outlook { get; set; }

        /// <summary>The best trim by the ship's model.</summary>
        public double? LearnedTrimM { get; set; }
    }
}
