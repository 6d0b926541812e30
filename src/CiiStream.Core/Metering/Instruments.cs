using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>What instruments can say of an interval besides its totals.</summary>
/// <param name="HasFuel">Every meter that is fitted has given its figure.</param>
/// <param name="IsPropelled">A meter of propulsion has run.</param>
/// <param name="StepTonnes">If none has: the most that one can miss by standing between two of its steps.</param>
internal readonly record struct Findings(bool HasFuel, bool HasDistance, bool IsPropelled, double StepTonnes);

/// <summary>Reads all of a source's instruments for one beat.</summary>
internal sealed class Instruments
{
    private readonly double _underWayKn;
    private readonly Sensors _sensors;
    private readonly DistanceGauge _distance;
    private readonly FuelGauge[] _fuel;

    public Instruments(Ship ship, Source source, State state, Action<Notice> notify)
    {
        state.Fuel.AddRange(ship.Meters.Skip(state.Fuel.Count).Select(_ => new FuelGauge.State()));
        (_underWayKn, _sensors) = (ship.UnderWayKn, new(source, state.LastGood, notify));
        _distance = new(ship, source, state.Distance, notify);
        _fuel = [.. Enumerable.Range(source.FirstMeter, source.Meters.Count)
            .Select(i => new FuelGauge(ship, i, state.Fuel[i], notify))];
    }

    /// <summary>Of the latest beat.</summary>
    public Conditions Now { get; } = new();

    /// <summary>Fills the sums and the position of an interval whose times and grain are set.</summary>
    public Findings Measure(in Reading reading, in Beat beat, ref Interval interval)
    {
        ref var totals = ref interval.Totals;
        var (all, propulsion) = (GaugeStatus.Absent, GaugeStatus.Absent);
        foreach (var gauge in _fuel)
        {
            var status = gauge.Read(reading, beat, ref totals);
            (all, propulsion) = (all | status, gauge.Propels ? propulsion | status : propulsion);
        }

        _sensors.Read(reading, beat, Now);
        var steaming = reading[Signal.HoursUnderWay] is >= 0 and <= 24 * 31 and var hours ? hours : (double?)null;
        var distance = _distance.Read(reading, beat, new(Now[Signal.Speed], _sensors.IsSpeedHeld), steaming ?? beat.Hours);
        _distance.Locate(beat, ref interval, Now);
        if (beat.IsGap)
        {
            // What the sensors say after a gap does not hold for the gap.
            Now.Clear();
        }

        totals.DistanceNm = distance.IsKnown ? distance.Amount : 0;
        totals.UnpairedDistanceNm = distance.Overdue;
        totals.UnderWaySeconds = (steaming ?? HoursUnderWay(totals.DistanceNm, beat, interval.Grain)) * 3600;
        totals.CoveredSeconds = beat.Hours * 3600;
        totals.RepairedSeconds = distance.IsRepaired || all.Has(GaugeStatus.Repaired) || beat.IsGap ? totals.CoveredSeconds : 0;

        var hasFuel = all is not GaugeStatus.Absent && !all.Has(GaugeStatus.Silent);
        var isPropelled = propulsion.Has(GaugeStatus.Running);
        return new(hasFuel, distance.IsKnown, isPropelled, isPropelled ? 0 : CoarsestStepTonnes());
    }

    public void Flush()
    {
        Array.ForEach(_fuel, gauge => gauge.Flush());
        _distance.Flush();
    }

    // Over a day, miles and speed tell how much of it was spent sailing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double HoursUnderWay(double miles, in Beat beat, Period grain) =>
        grain is Period.Day && Now[Signal.Speed] > _underWayKn ? Math.Clamp(miles / Now[Signal.Speed], 0, beat.Hours)
        : miles > _underWayKn * beat.Hours * (1 + 1e-12) ? beat.Hours
        : 0;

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

        public TimedValue[] LastGood { get; init; } = new TimedValue[Signals.Count];
    }
}
