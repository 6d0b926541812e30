using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>The signals of one interval, with missing ones derived from the others. An unknown signal is NaN.</summary>
internal sealed class Conditions
{
    private Cells _values;

    public ref double this[Signal signal] => ref _values[(int)signal];

    public void Clear() => ((Span<double>)_values).Fill(double.NaN);

    /// <summary>Gives a signal a value unless it has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FillMissing(Signal signal, double value)
    {
        if (!double.IsNaN(value) && !Has(signal))
        {
            this[signal] = value;
        }
    }

    public void FillMissing(in Reading others)
    {
        // An apparent wind and its angle must not replace the wind of an earlier source.
        var keepsWind = (Has(Signal.WindSpeed) || Has(Signal.WindAngle)) && !double.IsNaN(others[Signal.ApparentWindSpeed]);
        for (var signal = default(Signal); signal <= Signal.Longitude; signal++)
        {
            FillMissing(signal,
                keepsWind && signal is Signal.ApparentWindSpeed or Signal.WindAngle ? double.NaN : others[signal]);
        }
    }

    /// <summary>Fills in what the ship's own sensors leave unknown, if its place is known.</summary>
    public void FillMissing(IWeather weather, DateTime time)
    {
        for (var i = 0; i < weather.Signals.Count && Has(Signal.Latitude); i++)
        {
            if (weather.Signals[i] is var signal && !Has(signal))
            {
                this[signal] = weather.At(signal, time, new(this[Signal.Latitude], this[Signal.Longitude]));
            }
        }
    }

    public void DeriveMissing()
    {
        FillMissing(Signal.Trim, this[Signal.DraftAft] - this[Signal.DraftFore]);
        FillMissing(Signal.Draft, (this[Signal.DraftAft] + this[Signal.DraftFore]) / 2);

        // Wind and waves are named by where they come from, and currents by where they go.
        Compose(Signal.WindSpeed, Signal.WindDirection, -this[Signal.WindEast], -this[Signal.WindNorth]);
        Compose(Signal.CurrentSpeed, Signal.CurrentDirection, this[Signal.CurrentEast], this[Signal.CurrentNorth]);

        var bow = Has(Signal.Heading) ? this[Signal.Heading] : this[Signal.Course];
        FillMissing(Signal.WindAngle, this[Signal.WindDirection] - bow);
        FillMissing(Signal.WaveAngle, this[Signal.WaveDirection] - bow);
        FillMissing(Signal.SwellAngle, this[Signal.SwellDirection] - bow);
        FillMissing(Signal.WindWaveAngle, this[Signal.WindWaveDirection] - bow);
        FillMissing(Signal.CurrentAngle, this[Signal.CurrentDirection] - bow);
        if (Has(Signal.ApparentWindSpeed) && Has(Signal.Speed))
        {
            ConvertApparentWind();
        }

        FillMissing(Signal.WindDirection, Has(Signal.ApparentWindSpeed) ? double.NaN : this[Signal.WindAngle] + bow);
    }

    /// <summary>Adds the signals to the means.</summary>
    public void Observe(ref Totals totals, double secondsUnderWay) => totals.Observe(_values, secondsUnderWay);

    public Reading ToReading(DateTime time)
    {
        var reading = new Reading(time);
        reading.SetCells(_values);
        return reading;
    }

    private bool Has(Signal signal) => !double.IsNaN(this[signal]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Compose(Signal speed, Signal direction, double east, double north)
    {
        if (!double.IsNaN(east + north))
        {
            FillMissing(speed, double.Hypot(east, north));
            FillMissing(direction, double.Atan2Pi(east, north) * 180);
        }
    }

    // The apparent wind is the true wind plus the wind of the ship's own speed.
    private void ConvertApparentWind()
    {
        var (sin, cos) = double.SinCosPi(this[Signal.WindAngle] / 180);
        var fromAhead = (this[Signal.ApparentWindSpeed] * cos) - (this[Signal.Speed] * Signals.MsPerKnot);
        var fromStarboard = this[Signal.ApparentWindSpeed] * sin;
        this[Signal.WindSpeed] = double.Hypot(fromAhead, fromStarboard);
        this[Signal.WindAngle] = double.Atan2Pi(fromStarboard, fromAhead) * 180;
        this[Signal.WindDirection] = double.NaN;
        this[Signal.ApparentWindSpeed] = double.NaN;
    }

    [InlineArray(Signals.Count)]
    private struct Cells
    {
        private double _first;
    }
}
