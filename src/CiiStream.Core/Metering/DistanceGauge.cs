using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Finds the miles of an interval: from a distance column, else from speed, else from positions.</summary>
internal sealed class DistanceGauge(Ship ship, Source source, DistanceGauge.State state, Action<Notice> notify)
{
    private static readonly CounterRule OdometerRule = new("distance", Signals.MaxSpeedKn, 1, LearnsResolution: true);

    private readonly bool _hasOdometer = source.Sensors.Contains(Signal.Odometer);
    private readonly bool _hasPositions = source.Sensors.Contains(Signal.Latitude);
    private readonly bool _logsRows = source.LogsAmounts;
    private readonly bool _hasOnlyAmounts = source.GivesDistance
        && !source.Sensors.Any(each => each is Signal.Odometer or Signal.Latitude or Signal.Speed);

    /// <summary>The latest span was under way by its positions, even if it has no miles.</summary>
    public bool IsMakingWay { get; private set; }

    /// <summary>The miles of the span. The speed is NaN if unknown, and applies for <paramref name="steamingHours"/>.</summary>
    public InstrumentDelta Read(in Reading reading, in ReadingSpan span, InstrumentDelta speedKn, double steamingHours)
    {
        // Every instrument is read every time, so that its state is current when a better one fails.
        var byOdometer = _hasOdometer ? ByOdometer(reading[Signal.Odometer], span, speedKn.Amount) : InstrumentDelta.Unknown;
        var byPositions = _hasPositions
            ? state.Track.Read(reading, span, speedKn.Amount, source.IsBroadcast || source.HasOptionalSignals, notify)
            : InstrumentDelta.Unknown;
        var restedBefore = state.WasAtRest;
        state.WasAtRest = speedKn.Amount <= ship.UnderWayKn;

        // A receiver's speed is noisy at the berth, so positions are preferred there.
        var prefersPositions = byPositions.IsKnown && (source.IsBroadcast || (state.WasAtRest && state.Track.IsMoored));

        var reported = reading[Signal.Distance];
        InstrumentDelta miles;
        IsMakingWay = false;
        if (!double.IsNaN(reported))
        {
            miles = new(reported);
        }
        else if (byOdometer.IsKnown)
        {
            miles = byOdometer;
        }
        else if (speedKn.IsKnown && !span.IsGap && !prefersPositions)
        {
            miles = speedKn with { Amount = speedKn.Amount * steamingHours };
        }
        else if (byPositions.IsKnown)
        {
            miles = byPositions;
            IsMakingWay = state.Track.IsAdvancingUnevenly && state.Track.Log.RecentPerHour > ship.UnderWayKn;
        }
        else
        {
            var isAtRest = (restedBefore && state.WasAtRest) || (reading.IsReport && _hasOnlyAmounts);
            miles = isAtRest ? new(0) : InstrumentDelta.Unknown;
        }

        // Miles that one instrument missed are reported as unpaired only if no other instrument covered them.
        if (state.WasKnown && !_logsRows)
        {
            miles = miles with { Overdue = 0 };
        }

        state.WasKnown = miles.IsKnown;
        return miles;
    }

    /// <summary>
    /// Sets the interval's position to the last fix. A fix from this span also sets the position and course signals.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Locate(in ReadingSpan span, ref Interval interval, Conditions now)
    {
        if (!_hasPositions || state.Track.Last is not var (time, place))
        {
            return;
        }

        interval.Position = place;
        if (time == span.End)
        {
            (now[Signal.Latitude], now[Signal.Longitude]) = place;
            if (double.IsNaN(now[Signal.Heading]) && state.Track.Before is { } before && before != place)
            {
                now.FillMissing(Signal.Course, before.BearingTo(place));
            }
        }
    }

    public void Flush()
    {
        state.Odometer.ConfirmJump(OdometerRule, notify);
        state.Track.ReplaceSuspect(null, notify);
    }

    // An odometer that does not move while the ship is driven has failed. Miles are then taken from speed, and subtracted again
    // if the odometer catches up.
    private InstrumentDelta ByOdometer(double value, in ReadingSpan span, double speedKn)
    {
        var delta = state.Odometer.Read(value, span, OdometerRule, notify);
        if (delta.Amount == 0 && speedKn > Signals.DrivenKn && !span.IsGap && !span.IsWithinGapLimit(state.Odometer.Moved.Time))
        {
            state.StoodInNm += speedKn * span.Hours;
            return new(speedKn * span.Hours, IsRepaired: true);
        }

        if (delta.Amount > 0 && state.Odometer.Moved.Time == span.End)
        {
            if (delta.Amount > state.StoodInNm / 2)
            {
                delta = delta with { Amount = Math.Max(0, delta.Amount - state.StoodInNm) };
            }

            state.StoodInNm = 0;
        }

        return delta;
    }

    internal sealed class State
    {
        public Counter Odometer { get; init; } = new();

        public Track Track { get; init; } = new();

        public bool WasAtRest { get; set; }

        public bool WasKnown { get; set; }

        /// <summary>Miles counted by speed since the odometer last moved.</summary>
        public double StoodInNm { get; set; }
    }
}
