using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Core.Metering;

/// <summary>Checks a source's signals, and holds the last good ones over short faults.</summary>
/// <param name="lastGood">The state: one sample for each signal.</param>
internal sealed class Sensors(Source source, Sample[] lastGood, Action<Notice> notify)
{
    private readonly (Signal Signal, double Min, double Max)[] _held =
    [
        .. from signal in source.Sensors
           where signal < Signal.Latitude
           let range = Signals.Range(signal)
           select (signal, range.Min, range.Max),
    ];

    /// <summary>True when the speed is the last good one, and not the reading's.</summary>
    public bool IsSpeedHeld { get; private set; }

    public void Read(in Reading reading, in Beat beat, Conditions now)
    {
        now.Clear();
        foreach (var (signal, min, max) in _held)
        {
            var value = reading[signal];
            ref var last = ref lastGood[(int)signal];
            if (value >= min && value <= max)
            {
                last = new(beat.End, signal is Signal.Speed or Signal.SpeedThroughWater ? Math.Max(0, value) : value);
                now[signal] = last.Value;
                continue;
            }

            if (!source.IsBroadcast || !double.IsNaN(value))
            {
                notify(new(NoticeKind.MissingValue, reading.Time, signal.Name(), value));
            }

            now[signal] = beat.Bridges(last.Time) ? last.Value : double.NaN;
        }

        IsSpeedHeld = !source.IsBroadcast && lastGood[(int)Signal.Speed].Time != beat.End;
    }
}
