using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Finishes an interval that instruments have measured.</summary>
internal interface IIntervalFinisher
{
    void Finish(ref Interval interval, in IntervalFlags flags, Conditions now, in ReadingSpan span);
}

/// <summary>Adds the signals' means to an interval, and classifies how far its fuel and distance can be trusted.</summary>
internal sealed class IntervalFinisher(Ship ship, IWeather? weather, IntervalFinisher.State state) : IIntervalFinisher
{
    private readonly bool _hasMeters = ship.Meters.Count > 0;
    private readonly double _minTonnesPerNm = ship.TypicalTonnesPerNm / 5;

    public void Finish(ref Interval interval, in IntervalFlags flags, Conditions now, in ReadingSpan span)
    {
        Observe(ref interval, now);
        Classify(ref interval, flags, span);
    }

    public void Observe(ref Interval interval, Conditions now)
    {
        ref var totals = ref interval.Totals;
        if (totals.UnderWaySeconds <= 0)
        {
            return;
        }

        now.FillMissing(Signal.Speed, totals.DistanceNm * 3600 / totals.UnderWaySeconds);
        now.DeriveMissing();
        if (weather is not null)
        {
            // A report covers a whole date, and gives the position at noon.
            var isReport = interval.Start == interval.Start.Date && interval.End == interval.Start.AddDays(1);
            now.FillMissing(weather, isReport ? interval.Start.AddHours(12) : interval.End);
            now.DeriveMissing();
        }

        if (ship.VoyageSettings.DraftTable.Count > 0)
        {
            now.FillMissing(Signal.Displacement, ship.VoyageSettings.DisplacementAt(now[Signal.Draft]));
        }

        now.Observe(ref totals, totals.UnderWaySeconds);
    }

    public void Classify(ref Interval interval, in IntervalFlags flags, in ReadingSpan span)
    {
        var miles = interval.Totals.DistanceNm;
        var isStalled = _hasMeters && interval.Grain < Period.Day && !flags.IsPropelled
            && miles > Signals.DrivenKn * span.Hours;
        state.Stall = isStalled ? new(state.Stall?.Time ?? interval.Start, (state.Stall?.Value ?? 0) + miles) : null;
        var kind = KindOf(flags, span);

        // A dead meter that restarts may report all the fuel that it missed, even days later in port.
        var hasRestarted = state.IsDead && flags.IsPropelled;
        interval.Kind = hasRestarted && kind is IntervalKind.Measured ? IntervalKind.Outage : kind;
        state.IsDead = kind is IntervalKind.Dead || (state.IsDead && !hasRestarted);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private IntervalKind KindOf(in IntervalFlags flags, in ReadingSpan span)
    {
        if (_hasMeters && !flags.HasFuel)
        {
            return IntervalKind.FuelUnknown;
        }

        if (!flags.HasDistance)
        {
            return IntervalKind.DistanceUnknown;
        }

        if (span.IsGap)
        {
            return IntervalKind.Outage;
        }

        if (state.Stall is not { } stall)
        {
            return IntervalKind.Measured;
        }

        // A coarse counter may stay unchanged for a long time, but not for more miles than the fuel of one step covers.
        var isDead = !span.IsWithinGapLimit(stall.Time) && flags.StepTonnes <= stall.Value * _minTonnesPerNm;
        return isDead ? IntervalKind.Dead : IntervalKind.Stalled;
    }

    internal sealed class State
    {
        /// <summary>Since when, and for how many miles, the ship has made way without burning fuel for it.</summary>
        public TimedValue? Stall { get; set; }

        /// <summary>A stall outlasted the gap limit, and no propulsion meter has run since.</summary>
        public bool IsDead { get; set; }
    }
}
