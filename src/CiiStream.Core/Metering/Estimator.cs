using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Gives a ship without meters the fuel of its model under way, and a fixed rate at rest.</summary>
internal sealed class Estimator(Ship ship, IDayScorer models, Estimator.State state, IObserver<Interval> next)
    : Step<Interval, Interval>(next)
{
    private const double TypicalSpeedKn = 12;
    private const double TypicalRestToSea = 0.1;

    // Port fuel alone is not a useful estimate, so it is added only this long after the model's last prediction at sea.
    private static readonly TimeSpan MaxRest = TimeSpan.FromDays(120);

    private readonly double _restTonnesPerSecond =
        (ship.Estimation.PortTonnesPerDay / 24 ?? TypicalRestToSea * TypicalSpeedKn * ship.TypicalTonnesPerNm) / 3600;

    public override void Take(ref Interval value)
    {
        ref var totals = ref value.Totals;
        var atSea = totals.UnderWaySeconds > 0 ? UnderWay(value) : null;
        state.Latest = atSea is null ? state.Latest : value.End;
        var isDrifting = totals.DistanceNm * 3600 <= Signals.DrivenKn * totals.CoveredSeconds;
        if (atSea is not null || (isDrifting && value.End - state.Latest <= MaxRest))
        {
            var atRest = _restTonnesPerSecond * Math.Max(0, totals.CoveredSeconds - totals.UnderWaySeconds);
            totals.AddFuel(
                0, atRest + Math.Max(atSea ?? 0, _restTonnesPerSecond * totals.UnderWaySeconds), ship.Estimation.Grade.Cf);
            totals.EstimatedSeconds = totals.CoveredSeconds;
        }

        Emit(ref value);
    }

    // Notices are dropped here. The reason for a missing prediction is reported once a day, when the day is scored.
    private double? UnderWay(Interval interval)
    {
        interval.Totals.CoveredSeconds = interval.Totals.UnderWaySeconds;
        interval.End = interval.Start.AddSeconds(interval.Totals.UnderWaySeconds);
        return models.Score(new(ship, interval, null), _ => { })?.ExpectedFuelTonnes;
    }

    internal sealed class State
    {
        /// <summary>When the model last gave an answer.</summary>
        public DateTime Latest { get; set; }
    }
}
