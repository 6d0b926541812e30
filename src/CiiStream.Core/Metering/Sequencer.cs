using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

/// <summary>
/// Puts readings in event-time order and resolves duplicates. A reading waits until the ship's second-latest reading is
/// <paramref name="lateness"/> ahead of it, so a single timestamp far ahead makes no other reading late.
/// </summary>
internal sealed class Sequencer(
    Ship ship, TimeSpan lateness, Sequencer.State state, Action<Notice> notify, IObserver<Reading> next)
    : Step<Reading, Reading>(next)
{
    private const int MaxAhead = 16;

    private static readonly TimeSpan FarAhead = TimeSpan.FromHours(1);

    private readonly IReadOnlyList<Source> _sources = ship.Sources;

    private long _waited;

    public override void Take(ref Reading value)
    {
        if (lateness <= TimeSpan.Zero)
        {
            Accept(value);
        }
        else
        {
            Wait(value);
        }
    }

    protected override void Flush()
    {
        Release(TimeSpan.MinValue);
        ReleaseAhead(DateTime.MaxValue);
        EmitInstant();
    }

    private void Wait(in Reading value)
    {
        state.Waiting.Enqueue(new(value), (value.Time, _waited++));
        if (value.Time > state.Latest)
        {
            state.LatestButOne = state.Latest;
            state.Latest = value.Time;
        }
        else if (value.Time > state.LatestButOne && value.Time < state.Latest)
        {
            state.LatestButOne = value.Time;
        }

        Release(lateness);
    }

    private void Release(TimeSpan age)
    {
        while (state.Waiting.TryPeek(out _, out var first) && state.LatestButOne - first.Time >= age)
        {
            Accept(state.Waiting.Dequeue().Value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accept(in Reading reading)
    {
        // The usual case: one reading is held, and the new one is later.
        if (reading.Time > state.InstantTime && state is { Instant.Count: 1, Ahead.Count: 0 })
        {
            ref var held = ref CollectionsMarshal.AsSpan(state.Instant)[0];
            Emit(ref held);
            held.CopyFrom(reading);
            state.SettledTime = state.InstantTime;
            state.InstantTime = reading.Time;
        }
        else
        {
            AcceptInOrder(reading);
        }
    }

    private void AcceptInOrder(in Reading reading)
    {
        if (reading.Time == default)
        {
            notify(new(NoticeKind.MissingValue, reading.Time, "time"));
            return;
        }

        if (state.InstantTime - reading.Time > FarAhead && reading.Time > state.SettledTime && state.Ahead.Count < MaxAhead)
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

        ReleaseAhead(reading.Time);
        Add(reading);
    }

    // Readings dated far ahead are put back in sequence when event time reaches them, as in a sorted log.
    private void ReleaseAhead(DateTime time)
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
            EmitInstant();
            state.SettledTime = state.InstantTime;
            state.InstantTime = reading.Time;
        }

        // The list is kept in the order of arrival, so a checkpoint needs no ranks.
        var at = state.Instant.Count;
        while (at > 0 && CollectionsMarshal.AsSpan(state.Instant)[at - 1].ArrivalRank > reading.ArrivalRank)
        {
            at--;
        }

        state.Instant.Insert(at, reading);
    }

    private void EmitInstant()
    {
        if (state.Instant.Count == 1)
        {
            Emit(state.Instant[0]);
        }
        else
        {
            foreach (var readings in state.Instant.GroupBy(reading => reading.Source).OrderBy(each => each.Key))
            {
                var source = _sources[readings.Key];
                var areReports = source.SendsReports || readings.Any(reading => reading.IsReport);
                (areReports ? ReportVersions.Resolve(readings, source, notify) : [Greatest(readings)]).ForEach(Emit);
            }
        }

        state.Instant.Clear();
    }

    // A logger sends no corrections, so the choice does not depend on the order of arrival.
    private Reading Greatest(IEnumerable<Reading> readings)
    {
        var sorted = readings.ToList();
        sorted.Sort(Reading.CompareValues);
        for (var i = 1; i < sorted.Count; i++)
        {
            var isSame = Reading.CompareValues(sorted[i - 1], sorted[i]) == 0;
            notify(new(isSame ? NoticeKind.Duplicate : NoticeKind.Conflict, state.InstantTime));
        }

        return sorted[^1];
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
        internal PriorityQueue<StrongBox<Reading>, (DateTime Time, long Number)> Waiting { get; } = new();

        internal DateTime Latest { get; set; }

        internal DateTime LatestButOne { get; set; }
    }
}
