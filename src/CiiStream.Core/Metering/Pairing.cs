using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Counts fuel and distance together or not at all, so that an outage makes the CII neither worse nor better.</summary>
internal sealed class Pairing(Ship ship, Pairing.State state, Action<Notice> notify, IObserver<Interval> next)
    : Step<Interval, Interval>(next)
{
    // Results wait no longer than this for a dead meter to catch up.
    private static readonly TimeSpan MaxWait = TimeSpan.FromDays(1);

    // After a longer gap, a single reading more likely has a wrong clock than ends an outage.
    private static readonly TimeSpan MaxOutage = TimeSpan.FromDays(120);

    // The first reading is a stray if the next one comes later than this.
    private static readonly TimeSpan MaxFirstInterval = TimeSpan.FromDays(32);

    private bool IsWaitingForMeter => CollectionsMarshal.AsSpan(state.Stalled) is { Length: > 0 } held
        && held[^1].Kind is IntervalKind.Dead;

    public override void Take(ref Interval value)
    {
        if (value.Kind is IntervalKind.Measured && value.Length <= MaxOutage && state.IsSound)
        {
            AddToHistory(value);
            Emit(ref value);
        }
        else
        {
            TakeDoubtful(ref value);
        }
    }

    protected override void Flush()
    {
        ReleaseStalled(IsWaitingForMeter);
        if (state.AfterLongOutage is { } outage)
        {
            notify(new(NoticeKind.StrayTime, outage.End));
        }
    }

    private void TakeDoubtful(ref Interval value)
    {
        var followsStray = value.Length > MaxFirstInterval && state.IsUnused;
        if (followsStray)
        {
            notify(new(NoticeKind.StrayTime, value.Start));
        }

        if (TryHold(value) || TryCatchUp(value))
        {
            return;
        }

        if (state.Stalled.Count > 0 || state.AfterLongOutage is not null)
        {
            ReleaseBefore(value);
        }

        if (value.Length > MaxOutage)
        {
            state.AfterLongOutage = LeftOut(value);
            return;
        }

        var isInDoubt = value.Kind is IntervalKind.Outage || (state.WasFuelUnknown && value.Grain < Period.Day);
        state.WasFuelUnknown = value.Kind is IntervalKind.FuelUnknown or IntervalKind.Dead;
        if (state.WasFuelUnknown || value.Kind is IntervalKind.DistanceUnknown || (isInDoubt && !IsPlausible(value)))
        {
            EmitUnlessEmpty(LeftOut(value));
            return;
        }

        if (!isInDoubt)
        {
            AddToHistory(value);
        }

        Emit(ref value);
    }

    private bool TryHold(in Interval interval)
    {
        var held = CollectionsMarshal.AsSpan(state.Stalled);
        var mayCatchUp = interval.Kind is IntervalKind.Dead && held.Length > 0 && interval.End - held[0].Start <= MaxWait;
        if (state.AfterLongOutage is not null || !(mayCatchUp || interval.Kind is IntervalKind.Stalled))
        {
            return false;
        }

        // A dead meter's time is kept by the hour, so that the state stays small.
        if (IsWaitingForMeter && interval.End - held[^1].Start <= TimeSpan.FromHours(1))
        {
            held[^1].Extend(interval, interval.End);
            held[^1].Grain = Period.Hour;
        }
        else
        {
            state.Stalled.Add(interval);
        }

        return true;
    }

    // If the fuel is too much for this interval but plausible for all miles since the meter stopped, the whole stall counts.
    private bool TryCatchUp(in Interval interval)
    {
        if (!IsWaitingForMeter || interval is not { Kind: IntervalKind.Outage, Grain: < Period.Day } || IsPlausible(interval))
        {
            return false;
        }

        var whole = new Interval { Start = state.Stalled[0].Start, Grain = Period.Hour };
        foreach (var part in state.Stalled)
        {
            whole.Extend(part, part.End);
        }

        whole.Extend(interval, interval.End);
        if (!IsPlausible(whole))
        {
            return false;
        }

        whole.Totals.RepairedSeconds = whole.Totals.CoveredSeconds;
        state.Stalled.Clear();
        state.WasFuelUnknown = false;
        AddToHistory(whole);
        Emit(ref whole);
        return true;
    }

    private void ReleaseBefore(in Interval interval)
    {
        var isUnmetered = interval is { Kind: IntervalKind.FuelUnknown or IntervalKind.Dead, Grain: < Period.Day };
        ReleaseStalled(isMeterDead: IsWaitingForMeter || isUnmetered);
        if (state.AfterLongOutage is { } outage)
        {
            state.AfterLongOutage = null;
            EmitUnlessEmpty(outage);
        }
    }

    private void ReleaseStalled(bool isMeterDead)
    {
        foreach (var interval in state.Stalled)
        {
            if (!isMeterDead)
            {
                AddToHistory(interval);
            }

            Emit(isMeterDead ? LeftOut(interval) : interval);
        }

        state.Stalled.Clear();
    }

    // Amounts left out for a gap are booked at its end, so that no window is created for the time between.
    private Interval LeftOut(Interval interval)
    {
        interval.LeaveOut(notify);
        if (interval.Grain is Period.Day)
        {
            interval.Start = interval.End.AddTicks(-1);
        }

        return interval;
    }

    private void EmitUnlessEmpty(Interval interval)
    {
        if (interval.Totals.UnpairedFuelTonnes != 0 || interval.Totals.UnpairedDistanceNm != 0)
        {
            Emit(ref interval);
        }
    }

    private bool IsPlausible(in Interval interval)
    {
        var tonnes = interval.Totals.FuelTonnes;
        var miles = interval.Totals.DistanceNm;
        var (sea, rest) = (state.AtSea.Total, state.AtRest.Total);
        var hasHistory = sea.Miles >= 1 && sea.Tonnes > 0;
        var perMile = hasHistory ? sea.Tonnes / sea.Miles : ship.TypicalTonnesPerNm;
        var (low, high) = hasHistory ? (0.4, 1.6) : (0.2, 3);
        var hoursAtRest = Math.Max(0, interval.Length.TotalHours - (hasHistory ? miles * sea.Hours / sea.Miles : 0));
        var maxPerHourAtRest = 3 * (rest.Hours >= 1 ? rest.Tonnes / rest.Hours : perMile);
        return ship.Meters.Count == 0
            || (tonnes >= low * perMile * (miles - 1) && tonnes <= (high * perMile * miles) + (maxPerHourAtRest * hoursAtRest));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToHistory(in Interval interval)
    {
        ref readonly var totals = ref interval.Totals;
        var hours = totals.CoveredSeconds / 3600;
        if (totals.DistanceNm > Signals.DrivenKn * hours)
        {
            state.AtSea.Add(interval.Start, totals.FuelTonnes, totals.DistanceNm, hours);
        }
        else if (totals.UnderWaySeconds == 0)
        {
            state.AtRest.Add(interval.Start, totals.FuelTonnes, miles: 0, hours);
        }
    }

    internal sealed class State
    {
        /// <summary>Intervals without propulsion fuel, held until it is clear whether the meter is dead.</summary>
        public List<Interval> Stalled { get; init; } = [];

        /// <summary>Held until a further reading shows that the clock was right.</summary>
        public Interval? AfterLongOutage;

        public bool WasFuelUnknown { get; set; }

        public RecentBurn AtSea { get; init; } = new();

        public RecentBurn AtRest { get; init; } = new();

        /// <summary>No interval has been counted or held yet.</summary>
        internal bool IsUnused => IsSound && AtSea.Total.Hours + AtRest.Total.Hours == 0;

        /// <summary>Nothing is held, and nothing is in doubt.</summary>
        internal bool IsSound => Stalled.Count == 0 && !AfterLongOutage.HasValue && !WasFuelUnknown;
    }
}
