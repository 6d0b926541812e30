using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>What the instruments report about an interval besides its totals.</summary>
/// <param name="HasFuel">Every fitted meter has given a value.</param>
/// <param name="HasDistance">The distance is known.</param>
/// <param name="IsPropelled">A propulsion meter has run.</param>
/// <param name="StepTonnes">If none has run, the most fuel that one can leave unreported between two steps.</param>
internal readonly record struct IntervalFlags(bool HasFuel, bool HasDistance, bool IsPropelled, double StepTonnes);

/// <summary>Reads all of a source's instruments for the span that one reading closes.</summary>
internal sealed class Instruments
{
    private readonly double _underWayKn;
    private readonly Sensors _sensors;
    private readonly DistanceGauge _distance;
    private readonly FuelGauge[] _fuel;

    public Instruments(Ship ship, Source source, State state, Action<Notice> notify)
    {
        state.Fuel.AddRange(ship.Meters.Skip(state.Fuel.Count).Select(_ => new FuelGauge.State()));
        _underWayKn = ship.UnderWayKn;
        _sensors = new(source, state.LastGood, notify);
        _distance = new(ship, source, state.Distance, notify);
        _fuel = [.. Enumerable.Range(source.FirstMeter, source.Meters.Count)
            .Select(i => new FuelGauge(ship, i, state.Fuel[i], notify))];
    }

    /// <summary>The signals of the latest span.</summary>
    public Conditions Now { get; } = new();

    /// <summary>Fills the sums and the position of an interval whose times and grain are set.</summary>
    public IntervalFlags Measure(in Reading reading, in ReadingSpan span, ref Interval interval)
    {
        ref var totals = ref interval.Totals;
        var all = GaugeStatus.Absent;
        var propulsion = GaugeStatus.Absent;
        foreach (var gauge in _fuel)
        {
            var status = gauge.Read(reading, span, ref totals);
            all |= status;
            if (gauge.Propels)
            {
                propulsion |= status;
            }
        }

        _sensors.Read(reading, span, Now);
        var steaming = reading[Signal.HoursUnderWay] is >= 0 and <= 24 * 31 and var hours ? hours : (double?)null;
        var distance = _distance.Read(reading, span, new(Now[Signal.Speed], _sensors.IsSpeedHeld), steaming ?? span.Hours);
        _distance.Locate(span, ref interval, Now);
        if (span.IsGap)
        {
            // Sensor values read after a gap do not apply to the gap.
            Now.Clear();
        }

        totals.DistanceNm = distance.IsKnown ? distance.Amount : 0;
        totals.UnpairedDistanceNm = distance.Overdue;
        totals.UnderWaySeconds = (steaming ?? HoursUnderWay(totals.DistanceNm, span, interval.Grain)) * 3600;
        totals.CoveredSeconds = span.Hours * 3600;
        totals.RepairedSeconds = distance.IsRepaired || all.Has(GaugeStatus.Repaired) || span.IsGap ? totals.CoveredSeconds : 0;

        var hasFuel = all is not GaugeStatus.Absent && !all.Has(GaugeStatus.Silent);
        var isPropelled = propulsion.Has(GaugeStatus.Running);
        return new(hasFuel, distance.IsKnown, isPropelled, isPropelled ? 0 : CoarsestStepTonnes());
    }

    public void Flush()
    {
        Array.ForEach(_fuel, gauge => gauge.Flush());
        _distance.Flush();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double HoursUnderWay(double miles, in ReadingSpan span, Period grain)
    {
        // Over a day, the time spent sailing is miles divided by speed.
        if (grain is Period.Day && Now[Signal.Speed] > _underWayKn)
        {
            return Math.Clamp(miles / Now[Signal.Speed], 0, span.Hours);
        }

        return miles > _underWayKn * span.Hours * (1 + 1e-12) || _distance.IsMakingWay ? span.Hours : 0;
    }

    private double CoarsestStepTonnes()
    {
        var tonnes = 0.0;
        foreach (var gauge in _fuel)
        {
            if (gauge.Propels && gauge.ResolutionTonnes > tonnes)
            {
                tonnes = gauge.ResolutionTonnes;
            }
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
