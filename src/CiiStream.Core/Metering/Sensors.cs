using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>The ship's signals as they stand: checked, held over short faults, and completed from one another.</summary>
internal sealed class Sensors
{
    private const double MsPerKnot = 1852.0 / 3600;

    private readonly (Signal Signal, double Min, double Max)[] _held;
    private readonly Sample[] _lastGood;
    private readonly Action<Notice> _notify;
    private readonly double[] _now = new double[Signals.Count];

    /// <param name="ship">Whose sensors are read.</param>
    /// <param name="lastGood">The state: one sample for each signal.</param>
    /// <param name="notify">Hears of each missing or impossible value.</param>
    public Sensors(Ship ship, Sample[] lastGood, Action<Notice> notify)
    {
        (_lastGood, _notify) = (lastGood, notify);
        _held = [.. from signal in ship.Sensors
                    where signal < Signal.Latitude
                    let range = Signals.Range(signal)
                    select (signal, range.Min, range.Max)];
    }

    /// <summary>NaN when it is unknown.</summary>
    public ref double this[Signal signal] => ref _now[(int)signal];

    /// <summary>True when the speed is the last good one, and not the reading's.</summary>
    public bool IsSpeedHeld { get; private set; }

    public void Read(in Reading reading, in Beat beat)
    {
        Array.Fill(_now, double.NaN);
        foreach (var (signal, min, max) in _held)
        {
            var value = reading[signal];
            ref var lastGood = ref _lastGood[(int)signal];
            if (value >= min && value <= max)
            {
                lastGood = new(beat.End, signal is Signal.Speed or Signal.SpeedThroughWater ? Math.Max(0, value) : value);
            }
            else
            {
                _notify(new(NoticeKind.MissingValue, reading.Time, signal.Name(), value));
            }

            this[signal] = beat.Bridges(lastGood.Time) ? lastGood.Value : double.NaN;
        }

        IsSpeedHeld = _lastGood[(int)Signal.Speed].Time != beat.End;
    }

    /// <summary>Adds the signals, and those that follow from them, to the means.</summary>
    public void Observe(ref Totals totals, double secondsUnderWay)
    {
        Complete();
        for (var i = 0; i < Signals.AveragedCount; i++)
        {
            if (!double.IsNaN(_now[i]))
            {
                totals.Observe((Signal)i, _now[i], secondsUnderWay);
            }
        }
    }

    /// <summary>Gives a signal a value unless it has one.</summary>
    public void Offer(Signal signal, double value) => this[signal] = double.IsNaN(this[signal]) ? value : this[signal];

    private void Complete()
    {
        Offer(Signal.Trim, this[Signal.DraftAft] - this[Signal.DraftFore]);
        Offer(Signal.Draft, (this[Signal.DraftAft] + this[Signal.DraftFore]) / 2);
        if (!double.IsNaN(this[Signal.WindEast]))
        {
            Offer(Signal.WindSpeed, double.Hypot(this[Signal.WindEast], this[Signal.WindNorth]));
            Offer(Signal.WindDirection, double.Atan2Pi(-this[Signal.WindEast], -this[Signal.WindNorth]) * 180);
        }

        Offer(Signal.WindAngle, this[Signal.WindDirection] - this[Signal.Heading]);
        if (!double.IsNaN(this[Signal.ApparentWindSpeed]))
        {
            TakeOutHeadway();
        }

        Offer(Signal.WindDirection, this[Signal.WindAngle] + this[Signal.Heading]);
    }

    // The wind felt on board is the true wind and the ship's own headway.
    private void TakeOutHeadway()
    {
        var (sin, cos) = double.SinCosPi(this[Signal.WindAngle] / 180);
        var fromAhead = (this[Signal.ApparentWindSpeed] * cos) - (this[Signal.Speed] * MsPerKnot);
        var fromStarboard = this[Signal.ApparentWindSpeed] * sin;
        this[Signal.WindSpeed] = double.Hypot(fromAhead, fromStarboard);
        this[Signal.WindAngle] = double.Atan2Pi(fromStarboard, fromAhead) * 180;
        this[Signal.WindDirection] = double.NaN;
    }
}
