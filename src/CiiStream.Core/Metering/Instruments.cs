using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Reads all of a ship's instruments for one beat, and says how far the result can be trusted.</summary>
internal sealed class Instruments
{
    private readonly Ship _ship;
    private readonly State _state;
    private readonly Sensors _sensors;
    private readonly DistanceGauge _distance;
    private readonly FuelGauge[] _fuel;
    private readonly double _leastTonnesPerNm;

    public Instruments(Ship ship, State state, Action<Notice> notify)
    {
        state.Fuel.AddRange(ship.Meters.Skip(state.Fuel.Count).Select(_ => new FuelGauge.State()));
        (_ship, _state, _leastTonnesPerNm) = (ship, state, ship.TypicalTonnesPerNm / 5);
        (_sensors, _distance) = (new(ship, state.LastGood, notify), new(ship, state.Distance, notify));
        _fuel = [.. ship.Meters.Select((_, i) => new FuelGauge(ship, i, state.Fuel[i], notify))];
    }

    /// <summary>Fills the totals, the kind and the position of an interval whose times and grain are set.</summary>
    public void Measure(in Reading reading, in Beat beat, ref Interval interval)
    {
        ref var totals = ref interval.Totals;
        var (all, propulsion) = (GaugeStatus.Absent, GaugeStatus.Absent);
        foreach (var gauge in _fuel)
        {
            var status = gauge.Read(reading, beat, ref totals);
            (all, propulsion) = (all | status, gauge.Propels ? propulsion | status : propulsion);
        }

        _sensors.Read(reading, beat);
        var steaming = reading[Signal.HoursUnderWay] is >= 0 and <= 24 * 31 and var hours ? hours : (double?)null;
        var distance = _distance.Read(reading, beat, new(_sensors[Signal.Speed], _sensors.IsSpeedHeld), steaming ?? beat.Hours);
        totals.DistanceNm = distance.IsKnown ? distance.Amount : 0;
        totals.UnpairedDistanceNm = distance.Overdue;
        totals.UnderWaySeconds = (steaming ?? HoursUnderWay(totals.DistanceNm, beat, interval.Grain)) * 3600;
        totals.CoveredSeconds = beat.Hours * 3600;
        var isRepaired = distance.IsRepaired || all.Has(GaugeStatus.Repaired) || beat.IsGap;
        totals.RepairedSeconds = isRepaired ? totals.CoveredSeconds : 0;
        if (totals.UnderWaySeconds > 0)
        {
            Observe(beat, ref totals);
        }

        var isStalled = _fuel.Length > 0 && interval.Grain < Period.Day && !propulsion.Has(GaugeStatus.Running)
            && totals.DistanceNm > Signals.DrivenKn * beat.Hours;
        var (since, miles) = _state.Stall ?? new(interval.Start, 0);
        _state.Stall = isStalled ? new(since, miles + totals.DistanceNm) : null;
        interval.Position = _distance.Position;
        var isUnmetered = _fuel.Length > 0 && (all is GaugeStatus.Absent || all.Has(GaugeStatus.Silent));
        interval.Kind = isUnmetered ? IntervalKind.FuelUnknown
            : !distance.IsKnown ? IntervalKind.DistanceUnknown
            : beat.IsGap ? IntervalKind.Outage
            : _state.Stall is not { } stall ? IntervalKind.Measured
            : IsDead(stall, beat) ? IntervalKind.Dead
            : IntervalKind.Stalled;

        // A meter that comes back to life may bring all that it missed, even days later in port.
        var isRevived = _state.IsDead && propulsion.Has(GaugeStatus.Running);
        interval.Kind = isRevived && interval.Kind is IntervalKind.Measured ? IntervalKind.Outage : interval.Kind;
        _state.IsDead = interval.Kind is IntervalKind.Dead || (_state.IsDead && !isRevived);
    }

    public void Flush()
    {
        Array.ForEach(_fuel, gauge => gauge.Flush());
        _distance.Flush();
    }

    // Over a day, miles and speed tell how much of it was spent sailing.
    private double HoursUnderWay(double miles, in Beat beat, Period grain)
    {
        var speed = beat.IsGap ? double.NaN : _sensors[Signal.Speed];
        return grain is Period.Day && speed > _ship.UnderWayKn ? Math.Clamp(miles / speed, 0, beat.Hours)
            : miles > _ship.UnderWayKn * beat.Hours * (1 + 1e-12) ? beat.Hours
            : 0;
    }

    // What the sensors say after a gap does not hold for the gap.
    private void Observe(in Beat beat, ref Totals totals)
    {
        var speed = totals.DistanceNm * 3600 / totals.UnderWaySeconds;
        if (beat.IsGap)
        {
            totals.Observe(Signal.Speed, speed, totals.UnderWaySeconds);
            return;
        }

        _sensors.Offer(Signal.Speed, speed);
        _sensors.Observe(ref totals, totals.UnderWaySeconds);
    }

    // A coarse counter may stand for long, but not for more miles than one of its steps can drive.
    private bool IsDead(Sample stall, in Beat beat) =>
        !beat.Bridges(stall.Time) && CoarsestStepTonnes() <= stall.Value * _leastTonnesPerNm;

    private double CoarsestStepTonnes()
    {
        var tonnes = 0.0;
        foreach (var gauge in _fuel)
        {
            tonnes = gauge.Propels && gauge.ResolutionTonnes > tonnes ? gauge.ResolutionTonnes : tonnes;
        }

        return tonnes;
    }

    internal sealed class State
    {
        public List<FuelGauge.State> Fuel { get; init; } = [];

        public DistanceGauge.State Distance { get; init; } = new();

        public Sample[] LastGood { get; init; } = new Sample[Signals.Count];

        /// <summary>Since when, and for how many miles, the ship has made way without burning fuel for it.</summary>
        public Sample? Stall { get; set; }

        /// <summary>A stall outlasted the gap limit, and no propulsion meter has run since.</summary>
        public bool IsDead { get; set; }
    }
}
