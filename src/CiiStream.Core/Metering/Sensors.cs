using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Core.Metering;

/// <summary>Checks a source's signals, and holds the last good ones over short faults.</summary>
/// <param name="lastGood">The state: one sample for each signal.</param>
internal sealed class Sensors(Source source, Sample[] lastGood, Action<Notice> notify)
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
        var (time, samples) = (beat.End, lastGood);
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
                now[held.Signal] = StandIn(held.Signal, value, reading.Time, beat);
            }
        }

        IsSpeedHeld = !source.IsBroadcast && lastGood[(int)Signal.Speed].Time != beat.End;
    }

    private double StandIn(Signal signal, double impossible, DateTime time, in Beat beat)
    {
        if (!source.IsBroadcast || !double.IsNaN(impossible))
        {
            notify(new(NoticeKind.MissingValue, time, signal.Name(), impossible));
        }

        return lastGood[(int)signal] is var last && beat.Bridges(last.Time) ? last.Value : double.NaN;
    }
}
