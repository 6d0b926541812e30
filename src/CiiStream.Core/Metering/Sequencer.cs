using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CiiStream.Core.Metering;

/// <summary>
/// Puts readings in event-time order and settles those of one instant. A reading waits until the ship's latest
/// is <paramref name="lateness"/> ahead of it.
/// </summary>
internal sealed class Sequencer(TimeSpan lateness, Sequencer.State state, Action<Notice> notify, IObserver<Reading> next)
    : Step<Reading, Reading>(next)
{
    public override void OnNext(Reading value)
    {
        if (lateness <= TimeSpan.Zero)
        {
            Admit(value);
            return;
        }

        state.Waiting.Enqueue(new(value), value.Time);
        state.Latest = value.Time > state.Latest ? value.Time : state.Latest;
        Release(lateness);
    }

    protected override void Flush()
    {
        Release(TimeSpan.Zero);
        Settle();
    }

    private void Release(TimeSpan age)
    {
        while (state.Waiting.TryPeek(out _, out var time) && state.Latest - time >= age)
        {
            Admit(state.Waiting.Dequeue().Value);
        }
    }

    private void Admit(in Reading reading)
    {
        if (reading.Time < state.InstantTime)
        {
            notify(new(NoticeKind.Late, reading.Time));
            return;
        }

        if (reading.Time > state.InstantTime)
        {
            Settle();
            state.InstantTime = reading.Time;
        }

        state.Instant.Add(reading);
    }

    // Of timed readings the greatest stands. Reports all stand, in a fixed order so that their sum is always the same.
    private void Settle()
    {
        var readings = CollectionsMarshal.AsSpan(state.Instant);
        if (readings.Length > 1)
        {
            readings.Sort(Reading.CompareValues);
        }

        for (var i = 0; i < readings.Length; i++)
        {
            var isLast = i == readings.Length - 1;
            if (!isLast && Reading.CompareValues(readings[i], readings[i + 1]) == 0)
            {
                notify(new(NoticeKind.Duplicate, state.InstantTime));
            }
            else if (!isLast && !readings[i + 1].IsReport)
            {
                notify(new(NoticeKind.Conflict, state.InstantTime));
            }
            else
            {
                Emit(readings[i]);
            }
        }

        state.Instant.Clear();
    }

    internal sealed class State
    {
        public DateTime InstantTime { get; set; }

        /// <summary>The readings of the latest instant, to which more may come.</summary>
        public List<Reading> Instant { get; init; } = [];

        // A queue of references moves far less memory. It stays empty without lateness, and only then is a state stored.
        internal PriorityQueue<StrongBox<Reading>, DateTime> Waiting { get; } = new();

        internal DateTime Latest { get; set; }
    }
}
