using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Core.Metering;

/// <summary>
/// Checks a source's signals, and holds the last good values over short faults. The state, <paramref name="lastGood"/>, has one
/// sample for each signal.
/// </summary>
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

    public void Read(in Reading reading, in ReadingSpan span, Conditions now)
    {
        now.Clear();
        var time = span.End;
        var samples = lastGood;
        var areValid = true;
        foreach (ref readonly var held in _held.AsSpan())
        {
            var value = reading[held.Signal];
            if (value >= held.Min && value <= held.Max)
            {
                if (value < held.Floor)
                {
                    value = held.Floor;
                }

                samples[(int)held.Signal] = new(time, value);
                now[held.Signal] = value;
            }
            else
            {
                areValid = false;
            }
        }

        if (!areValid)
        {
            HoldLastGood(reading, span, now);
        }

        IsSpeedHeld = !source.IsBroadcast && lastGood[(int)Signal.Speed].Time != span.End;
    }

    // This is a separate loop because a call inside the main loop would stop the JIT from keeping values in registers.
    private void HoldLastGood(in Reading reading, in ReadingSpan span, Conditions now)
    {
        foreach (var (signal, _, _, _) in _held)
        {
            if (!double.IsNaN(now[signal]) || (source.HasOptionalSignals && double.IsNaN(reading[signal])))
            {
                continue;
            }

            if (!source.IsBroadcast || !double.IsNaN(reading[signal]))
            {
                notify(new(NoticeKind.MissingValue, reading.Time, signal.Name(), reading[signal]));
            }

            now[signal] = lastGood[(int)signal] is var last && span.IsWithinGapLimit(last.Time) ? last.Value : double.NaN;
        }
    }
}
