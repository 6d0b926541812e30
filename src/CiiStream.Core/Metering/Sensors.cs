using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Core.Metering;

/// <summary>Checks a source's signals, and holds the last good ones over short faults.</summary>
/// <param name="lastGood">The state: one sample for each signal.</param>
internal sealed class Sensors(Source source, TimedValue[] lastGood, Action<Notice> notify)
{
    // A speed a little below zero is zero.
    private readonly (Signal Signal, double Min, double Max, double Floor)[] _held =
    [
        .. from signal in source.Sensors
           where signal < Signal.Latitude
           let range = Signals.Range(signal)
           select (signal, range.Min, range.Max, signal is Signal.Speed or Signal.SpeedThroughWater ? 0 : range.Min),
    ];

    /// <summary>True when the speed is the last good one, and not the reading's.</summary>
    public bool IsSpeedHeld { get; private set; }

    public void Read(in Reading reading, in Beat beat, Conditions now)
    {
        now.Clear();
        var (time, samples, areSound) = (beat.End, lastGood, true);
        foreach (ref readonly var held in _held.AsSpan())
        {
            var value = reading[held.Signal];
            if (value >= held.Min && value <= held.Max)
            {
                value = value < held.Floor ? held.Floor : value;
                samples[(int)held.Signal] = new(time, value);
                now[held.Signal] = value;
            }
            else
            {
                areSound = false;
            }
        }

        if (!areSound)
        {
            StandIn(reading, beat, now);
        }

        IsSpeedHeld = !source.IsBroadcast && lastGood[(int)Signal.Speed].Time != beat.End;
    }

    // A loop of its own, as a call in the other would keep every value out of the registers.
    private void StandIn(in Reading reading, in Beat beat, Conditions now)
    {
        foreach (var (signal, _, _, _) in _held)
        {
            if (!double.IsNaN(now[signal]))
            {
                continue;
            }

            if (!source.IsBroadcast || !double.IsNaN(reading[signal]))
            {
                notify(new(NoticeKind.MissingValue, reading.Time, signal.Name(), reading[signal]));
            }

            now[signal] = lastGood[(int)signal] is var last && beat.Bridges(last.Time) ? last.Value : double.NaN;
        }
    }
}
