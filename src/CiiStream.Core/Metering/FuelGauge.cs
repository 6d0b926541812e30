using System.Runtime.CompilerServices;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Reads one of a ship's fuel meters, whatever its kind, and books the tonnes by grade.</summary>
internal sealed class FuelGauge
{
    private readonly int _index;
    private readonly FuelMeter _meter;
    private readonly State _state;
    private readonly Action<Notice> _notify;
    private readonly CounterRule _rule;
    private readonly int _otherUse;
    private readonly bool _hasFixedDensity;
    private readonly (FuelChange Fuel, int Use)[] _fuels;

    public FuelGauge(Ship ship, int index, State state, Action<Notice> notify)
    {
        _index = index;
        _meter = ship.Meters[index];
        _state = state;
        _notify = notify;
        var defaultResolution = Math.Pow(10, Math.Floor(Math.Log10(1.001 / _meter.TonnesPerUnit)));
        _rule = new(_meter.Name, ship.MaxPlausibleTonnesPerHour / _meter.TonnesPerUnit, _meter.Resolution ?? defaultResolution,
            LearnsResolution: _meter.Resolution is null, _meter.ClipsBacksteps);
        _hasFixedDensity = _meter is { DensityKgPerLitre: null } or { Changes.Count: 0, VolumeCorrection: null };
        _otherUse = UseOf(_meter.OtherGrade ?? _meter.Grade);
        _fuels = [.. _meter.Changes.OrderBy(change => change.From)
            .Prepend(new(default, _meter.Grade, _meter.DensityKgPerLitre))
            .Select(fuel => (fuel, UseOf(fuel.Grade)))];

        // Where no meter is the main engine's, the ship is driven by its generators.
        Propels = _meter.Consumer is Consumer.Main or Consumer.Unspecified
            || ship.Meters.All(meter => meter.Consumer is not (Consumer.Main or Consumer.Unspecified));

        int UseOf(FuelGrade grade) => ship.FuelUses.TakeWhile(use => use != new FuelUse(grade, _meter.Consumer)).Count();
    }

    public bool Propels { get; }

    /// <summary>The fuel that a counter can leave unreported between two of its steps.</summary>
    public double ResolutionTonnes => _meter.Kind is MeterKind.Counter ? _state.Counter.Resolution * _meter.TonnesPerUnit : 0;

    /// <summary>
    /// Adds the span's fuel to <paramref name="totals"/>. A counter that steps back adds none, but counts as running.
    /// </summary>
    public GaugeStatus Read(in Reading reading, in ReadingSpan span, ref Totals totals)
    {
        var value = reading.Fuel(_index);
        var delta = _meter.Kind switch
        {
            MeterKind.Counter => OfCounter(value, span),
            MeterKind.Rate => OfRate(value, span),
            _ => OfAmount(value),
        };
        if (!delta.IsKnown)
        {
            return _state.HasSpoken ? GaugeStatus.Silent : GaugeStatus.Absent;
        }

        _state.HasSpoken = true;
        var (fuel, use) = _fuels[_fuels.Length == 1 ? 0 : FuelOf(span)];
        var densityRatio = _hasFixedDensity ? 1 : Density(reading, fuel) / _meter.DensityKgPerLitre!.Value;
        var tonnesPerUnit = _meter.TonnesPerUnit * densityRatio;
        var tonnes = delta.Amount * tonnesPerUnit;
        var share = _meter.OtherGrade is null ? 1 : Share(reading);
        totals.AddFuel(use, tonnes * share, fuel.Grade.Cf);
        if (share < 1)
        {
            totals.AddFuel(_otherUse, tonnes * (1 - share), _meter.OtherGrade!.Cf);
        }

        totals.UnpairedFuelTonnes += delta.Overdue * tonnesPerUnit;
        var isRunning = tonnes > 0 || _state.Counter.Moved.Time == span.End;
        return (isRunning ? GaugeStatus.Running : GaugeStatus.Idle) | (delta.IsRepaired ? GaugeStatus.Repaired : 0);
    }

    public void Flush() => _state.Counter.ConfirmJump(_rule, _notify);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private InstrumentDelta OfCounter(double value, in ReadingSpan span)
    {
        if (double.IsNaN(value))
        {
            _notify(new(NoticeKind.MissingValue, span.End, _meter.Name));
        }

        return _state.Counter.Read(value, span, _rule, _notify);
    }

    private InstrumentDelta OfRate(double value, in ReadingSpan span)
    {
        // A flow meter at rest fluctuates around zero.
        if (value >= -0.01 * _rule.MaxPerHour && value <= _rule.MaxPerHour && !Signals.IsSentinel(value))
        {
            _state.LastRate = new(span.End, Math.Max(0, value));
            _state.HasSpoken = true;
            return span.IsGap ? InstrumentDelta.Unknown : new(_state.LastRate.Value * span.Hours);
        }

        _notify(new(NoticeKind.MissingValue, span.End, _meter.Name, value));
        return span.IsWithinGapLimit(_state.LastRate.Time)
            ? new(_state.LastRate.Value * span.Hours, IsRepaired: true)
            : InstrumentDelta.Unknown;
    }

    // A blank amount means that no fuel was burned, so it never marks the meter as silent.
    private InstrumentDelta OfAmount(double value)
    {
        _state.HasSpoken = false;
        return new(value);
    }

    // A span is assigned to the fuel in use at its midpoint.
    private int FuelOf(in ReadingSpan span)
    {
        var middle = span.End.AddHours(-span.Hours / 2);
        var i = _fuels.Length - 1;
        while (_fuels[i].Fuel.From > middle)
        {
            i--;
        }

        return i;
    }

    private double Density(in Reading reading, FuelChange fuel)
    {
        var at15 = fuel.DensityKgPerLitre!.Value;
        if (_meter.VolumeCorrection is not { } method)
        {
            return at15;
        }

        var celsius = reading.Share(_index);
        if (celsius is >= -20 and <= 160)
        {
            _state.LastCelsius = celsius;
        }
        else if (!double.IsNaN(celsius))
        {
            _notify(new(NoticeKind.MissingValue, reading.Time, $"the temperature of {_meter.Name}", celsius));
        }

        return method.DensityAt(at15, _state.LastCelsius ?? _meter.Celsius);
    }

    private double Share(in Reading reading)
    {
        var share = reading.Share(_index);
        if (share is >= -0.01 and <= 1.01)
        {
            _state.LastShare = Math.Clamp(share, 0, 1);
            return _state.LastShare;
        }

        _notify(new(NoticeKind.MissingValue, reading.Time, $"the share of {_meter.Name}", share));
        return _state.LastShare;
    }

    internal sealed class State
    {
        public Counter Counter { get; init; } = new();

        public TimedValue LastRate { get; set; }

        public double LastShare { get; set; } = 1;

        public double? LastCelsius { get; set; }

        /// <summary>A meter that has never given a value is taken as not fitted, and does not invalidate the others.</summary>
        public bool HasSpoken { get; set; }
    }
}

/// <summary>A gauge's status for one span. The statuses of a ship's gauges are combined with OR.</summary>
[Flags]
internal enum GaugeStatus
{
    Absent = 0,
    Idle = 1,
    Running = 2,
    Repaired = 4,

    /// <summary>It has given values before, and now none within the gap limit.</summary>
    Silent = 8,
}

internal static class GaugeStatuses
{
    // Enum.HasFlag boxes until the JIT has optimised its caller.
    public static bool Has(this GaugeStatus status, GaugeStatus flag) => (status & flag) != 0;
}
