using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Finds the miles of an interval: from a distance column, else from speed, else from positions.</summary>
internal sealed class DistanceGauge(Ship ship, Source source, DistanceGauge.State state, Action<Notice> notify)
{
    private static readonly CounterRule OdometerRule = new("distance", Signals.TopSpeedKn, 1, LearnsResolution: true);

    private readonly bool _hasOdometer = source.Sensors.Contains(Signal.Odometer);
    private readonly bool _hasPositions = source.Sensors.Contains(Signal.Latitude);
    private readonly bool _logsRows = source.LogsAmounts;
    private readonly bool _hasOnlyAmounts = source.GivesDistance
        && !source.Sensors.Any(each => each is Signal.Odometer or Signal.Latitude or Signal.Speed);

    /// <summary>The speed, NaN if unknown, held for <paramref name="steamingHours"/> of the beat.</summary>
    public Gain Read(in Reading reading, in Beat beat, Gain speedKn, double steamingHours)
    {
        // Each is read every time, to be ready when a better one fails.
        var byOdometer = _hasOdometer ? ByOdometer(reading[Signal.Odometer], beat, speedKn.Amount) : Gain.Unknown;
        var byPositions = _hasPositions ? state.Track.Read(reading, beat, source.IsBroadcast, notify) : Gain.Unknown;
        var restedBefore = state.WasAtRest;
        state.WasAtRest = speedKn.Amount <= ship.UnderWayKn;

        // At the berth a receiver's speed wanders too.
        var prefersPositions = byPositions.IsKnown && (source.IsBroadcast || (state.WasAtRest && state.Track.IsMoored));

        var reported = reading[Signal.Distance];
        if (reported < 0 || reported > Signals.TopSpeedKn * Math.Max(beat.Hours, 1))
        {
            notify(new(NoticeKind.OddReport, reading.Time, "nm", reported));
        }

        Gain miles = !double.IsNaN(reported) ? new(reported)
            : byOdometer.IsKnown ? byOdometer
            : speedKn.IsKnown && !beat.IsGap && !prefersPositions ? speedKn with { Amount = speedKn.Amount * steamingHours }
            : byPositions.IsKnown ? byPositions
            : (restedBefore && state.WasAtRest) || (reading.IsReport && _hasOnlyAmounts) ? new(0)
            : Gain.Unknown;

        // What an instrument missed is left out only if no other stood in for it.
        miles = state.WasKnown && !_logsRows ? miles with { Overdue = 0 } : miles;
        state.WasKnown = miles.IsKnown;
        return miles;
    }

    /// <summary>Gives the interval the last place known; and the conditions place and course, if that is of this beat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Locate(in Beat beat, ref Interval interval, Conditions now)
    {
        if (!_hasPositions || state.Track.Last is not var (time, place))
        {
            return;
        }

        interval.Position = place;
        if (time == beat.End)
        {
            (now[Signal.Latitude], now[Signal.Longitude]) = place;
            if (double.IsNaN(now[Signal.Heading]) && state.Track.Before is { } before && before != place)
            {
                now.Offer(Signal.Course, before.BearingTo(place));
            }
        }
    }

    public void Flush() => state.Odometer.Confirm(OdometerRule, notify);

    // An odometer that stands while the ship is driven is dead: speed stands in, and is taken off if it catches up.
    private Gain ByOdometer(double value, in Beat beat, double speedKn)
    {
        var gain = state.Odometer.Read(value, beat, OdometerRule, notify);
        if (gain.Amount == 0 && speedKn > Signals.DrivenKn && !beat.IsGap && !beat.Bridges(state.Odometer.Moved.Time))
        {
            state.StoodInNm += speedKn * beat.Hours;
            return new(speedKn * beat.Hours, IsRepaired: true);
        }

        if (gain.Amount > 0 && state.Odometer.Moved.Time == beat.End)
        {
            gain = gain.Amount > state.StoodInNm / 2 ? gain with { Amount = Math.Max(0, gain.Amount - state.StoodInNm) } : gain;
            state.StoodInNm = 0;
        }

        return gain;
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
