using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Counts fuel and distance together or not at all, so that an outage neither worsens nor flatters the CII.</summary>
internal sealed class Pairing(Ship ship, Pairing.State state, Action<Notice> notify, IObserver<Interval> next)
    : Step<Interval, Interval>(next)
{
    private const double SeaSpeedKn = 5;

    // Past this, one reading is likelier a wrong clock than the end of an outage.
    private static readonly TimeSpan LongestOutage = TimeSpan.FromDays(120);

    public override void OnNext(Interval value)
    {
        if (value.Kind is IntervalKind.Stalled && state.AfterLongOutage is null)
        {
            state.Stalled.Add(value);
            return;
        }

        if (state.Stalled.Count > 0 || state.AfterLongOutage is not null)
        {
            ReleaseBefore(value);
        }

        if (value.Length > LongestOutage)
        {
            state.AfterLongOutage = LeftOut(value);
            return;
        }

        // A meter that comes back to life may bring all that it missed.
        var isInDoubt = value.Kind is IntervalKind.Outage || (state.WasFuelUnknown && value.Grain < Period.Day);
        state.WasFuelUnknown = value.Kind is IntervalKind.FuelUnknown;
        if (value.Kind is IntervalKind.FuelUnknown or IntervalKind.DistanceUnknown || (isInDoubt && !IsBelievable(value)))
        {
            EmitUnlessEmpty(LeftOut(value));
            return;
        }

        if (!isInDoubt)
        {
            Learn(ref value.Totals);
        }

        Emit(value);
    }

    protected override void Flush() => ReleaseStalled(isMeterDead: false);

    private void ReleaseBefore(in Interval interval)
    {
        ReleaseStalled(isMeterDead: interval.Kind is IntervalKind.FuelUnknown && interval.Grain < Period.Day);
        if (state.AfterLongOutage is { } outage)
        {
            state.AfterLongOutage = null;
            EmitUnlessEmpty(outage);
        }
    }

    private void ReleaseStalled(bool isMeterDead)
    {
        state.Stalled.ForEach(interval => Emit(isMeterDead ? LeftOut(interval) : interval));
        state.Stalled.Clear();
    }

    // What a gap leaves out is booked at its end: no window is made up for the time between.
    private Interval LeftOut(Interval interval)
    {
        interval.LeaveOut(notify);
        interval.Start = interval.Grain is Period.Day ? interval.End.AddTicks(-1) : interval.Start;
        return interval;
    }

    private void EmitUnlessEmpty(Interval interval)
    {
        if (interval.Totals.UnpairedFuelTonnes != 0 || interval.Totals.UnpairedDistanceNm != 0)
        {
            Emit(interval);
        }
    }

    private bool IsBelievable(Interval interval)
    {
        var (tonnes, miles) = (interval.Totals.FuelTonnes, interval.Totals.DistanceNm);
        var knowsItself = state.SeaMiles >= 1 && state.SeaTonnes > 0;
        var perMile = knowsItself ? state.SeaTonnes / state.SeaMiles : ship.TypicalTonnesPerNm;
        var (low, high) = knowsItself ? (0.4, 1.6) : (0.2, 3);
        var hoursAtRest = Math.Max(0, interval.Length.TotalHours - (knowsItself ? miles * state.SeaHours / state.SeaMiles : 0));
        var mostPerHourAtRest = 3 * (state.RestHours >= 1 ? state.RestTonnes / state.RestHours : perMile);
        return ship.Meters.Count == 0
            || (tonnes >= low * perMile * (miles - 1) && tonnes <= (high * perMile * miles) + (mostPerHourAtRest * hoursAtRest));
    }

    private void Learn(ref Totals totals)
    {
        var hours = totals.CoveredSeconds / 3600;
        if (totals.DistanceNm > SeaSpeedKn * hours)
        {
            state.SeaTonnes += totals.FuelTonnes;
            state.SeaMiles += totals.DistanceNm;
            state.SeaHours += hours;
        }
        else if (totals.UnderWaySeconds == 0)
        {
            state.RestTonnes += totals.FuelTonnes;
            state.RestHours += hours;
        }
    }

    internal sealed class State
    {
        /// <summary>Intervals without propulsion fuel, held until it is clear whether the meter is dead.</summary>
        public List<Interval> Stalled { get; init; } = [];

        /// <summary>Held until a further reading shows that the clock was right.</summary>
        public Interval? AfterLongOutage { get; set; }

        public bool WasFuelUnknown { get; set; }

        public double SeaTonnes { get; set; }

        public double SeaMiles { get; set; }

        public double SeaHours { get; set; }

        public double RestTonnes { get; set; }

        public double RestHours { get; set; }
    }
}
