using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CiiStream.Core.Metering;

/// <summary>
/// Puts readings in event-time order and settles those of one instant. A reading waits until the ship's latest
/// but one is <paramref name="lateness"/> ahead of it: a single timestamp far ahead makes no other reading late.
/// </summary>
internal sealed class Sequencer(TimeSpan lateness, Sequencer.State state, Action<Notice> notify, IObserver<Reading> next)
    : Step<Reading, Reading>(next)
{
    private const int MostAhead = 16;

    private static readonly TimeSpan FarAhead = TimeSpan.FromHours(1);

    public override void Take(ref Reading value)
    {
        if (lateness <= TimeSpan.Zero)
        {
            Admit(value);
        }
        else
        {
            Wait(value);
        }
    }

    protected override void Flush()
    {
        Release(TimeSpan.MinValue);
        Rejoin(DateTime.MaxValue);
        Settle();
    }

    private void Wait(in Reading value)
    {
        state.Waiting.Enqueue(new(value), value.Time);
        (state.LatestButOne, state.Latest) = value.Time > state.Latest ? (state.Latest, value.Time)
            : value.Time > state.LatestButOne && value.Time < state.Latest ? (value.Time, state.Latest)
            : (state.LatestButOne, state.Latest);
        Release(lateness);
    }

    private void Release(TimeSpan age)
    {
        while (state.Waiting.TryPeek(out _, out var time) && state.LatestButOne - time >= age)
        {
            Admit(state.Waiting.Dequeue().Value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Admit(in Reading reading)
    {
        // As a rule, one reading makes way for the next.
        if (reading.Time > state.InstantTime && state is { Instant.Count: 1, Ahead.Count: 0 })
        {
            ref var held = ref CollectionsMarshal.AsSpan(state.Instant)[0];
            Emit(ref held);
            held.CopyFrom(reading);
            (state.SettledTime, state.InstantTime) = (state.InstantTime, reading.Time);
        }
        else
        {
            Arrange(reading);
        }
    }

    private void Arrange(in Reading reading)
    {
        if (state.InstantTime - reading.Time > FarAhead && reading.Time > state.SettledTime && state.Ahead.Count < MostAhead)
        {
            state.Ahead.InsertRange(0, state.Instant);
            state.Instant.Clear();
            state.InstantTime = state.SettledTime;
        }

        if (reading.Time < state.InstantTime)
        {
            notify(new(NoticeKind.Late, reading.Time));
            return;
        }

        Rejoin(reading.Time);
        Add(reading);
    }

    // Readings that ran ahead take their place when time reaches them, as they would in a sorted log.
    private void Rejoin(DateTime time)
    {
        while (state.Ahead.Count > 0 && state.Ahead[0].Time <= time)
        {
            Add(state.Ahead[0]);
            state.Ahead.RemoveAt(0);
        }
    }

    private void Add(in Reading reading)
    {
        if (reading.Time > state.InstantTime)
        {
            Settle();
            (state.SettledTime, state.InstantTime) = (state.InstantTime, reading.Time);
        }

        state.Instant.Add(reading);
    }

    // Of a source's timed readings the greatest stands. Reports all stand, in a fixed order so that their sum is the same.
    private void Settle()
    {
        var readings = CollectionsMarshal.AsSpan(state.Instant);
        if (readings.Length > 1)
        {
            readings.Sort(Reading.CompareValues);
        }

        for (var i = 0; i < readings.Length; i++)
        {
            var isLast = i == readings.Length - 1 || readings[i + 1].Source != readings[i].Source;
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
                Emit(ref readings[i]);
            }
        }

        state.Instant.Clear();
    }

    internal sealed class State
    {
        public DateTime InstantTime { get; set; }

        /// <summary>The readings of the latest instant, to which more may come.</summary>
        public List<Reading> Instant { get; init; } = [];

        /// <summary>The instant before, which has been passed on.</summary>
        public DateTime SettledTime { get; set; }

        /// <summary>Readings dated far ahead of those that followed them, earliest first.</summary>
        public List<Reading> Ahead { get; init; } = [];

        // A queue of references moves far less memory. It stays empty without lateness, and only then is a state stored.
        internal PriorityQueue<StrongBox<Reading>, DateTime> Waiting { get; } = new();

        internal DateTime Latest { get; set; }

        internal DateTime LatestButOne { get; set; }
    }
}
