using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Finishes an interval that instruments have measured.</summary>
internal interface IAssessor
{
    void Assess(ref Interval interval, in Findings findings, Conditions now, in Beat beat);
}

/// <summary>Gives an interval the means of its signals, and says how far its fuel and distance can be trusted.</summary>
internal sealed class Assessor(Ship ship, IWeather? weather, Assessor.State state) : IAssessor
{
    private readonly bool _hasMeters = ship.Meters.Count > 0;
    private readonly double _leastTonnesPerNm = ship.TypicalTonnesPerNm / 5;

    public void Assess(ref Interval interval, in Findings findings, Conditions now, in Beat beat)
    {
        Observe(ref interval, now);
        Judge(ref interval, findings, beat);
    }

    public void Observe(ref Interval interval, Conditions now)
    {
        ref var totals = ref interval.Totals;
        if (totals.UnderWaySeconds <= 0)
        {
            return;
        }

        now.Offer(Signal.Speed, totals.DistanceNm * 3600 / totals.UnderWaySeconds);
        now.Complete();
        if (weather is not null)
        {
            // A report covers a whole date, and gives the position at noon.
            var isReport = interval.Start == interval.Start.Date && interval.End == interval.Start.AddDays(1);
            now.Offer(weather, isReport ? interval.Start.AddHours(12) : interval.End);
            now.Complete();
        }

        if (ship.Voyaging.DraftTable.Count > 0)
        {
            now.Offer(Signal.Displacement, ship.Voyaging.DisplacementAt(now[Signal.Draft]));
        }

        now.Observe(ref totals, totals.UnderWaySeconds);
    }

    public void Judge(ref Interval interval, in Findings findings, in Beat beat)
    {
        var miles = interval.Totals.DistanceNm;
        var isStalled = _hasMeters && interval.Grain < Period.Day && !findings.IsPropelled
            && miles > Signals.DrivenKn * beat.Hours;
        state.Stall = isStalled ? new(state.Stall?.Time ?? interval.Start, (state.Stall?.Value ?? 0) + miles) : null;

        // A coarse counter may stand for long, but not for more miles than one of its steps can drive.
        interval.Kind = _hasMeters && !findings.HasFuel ? IntervalKind.FuelUnknown
            : !findings.HasDistance ? IntervalKind.DistanceUnknown
            : beat.IsGap ? IntervalKind.Outage
            : state.Stall is not { } stall ? IntervalKind.Measured
            : !beat.Bridges(stall.Time) && findings.StepTonnes <= stall.Value * _leastTonnesPerNm ? IntervalKind.Dead
            : IntervalKind.Stalled;

        // A meter that comes back to life may bring all that it missed, even days later in port.
        var isRevived = state.IsDead && findings.IsPropelled;
        interval.Kind = isRevived && interval.Kind is IntervalKind.Measured ? IntervalKind.Outage : interval.Kind;
        state.IsDead = interval.Kind is IntervalKind.Dead || (state.IsDead && !isRevived);
    }

    internal sealed class State
    {
        /// <summary>Since when, and for how many miles, the ship has made way without burning fuel for it.</summary>
        public TimedValue? Stall { get; set; }

        /// <summary>A stall outlasted the gap limit, and no propulsion meter has run since.</summary>
        public bool IsDead { get; set; }
    }
}
