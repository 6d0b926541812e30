using CiiStream.Core.Ships;
using CiiStream.Service.Ingest;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>
/// A ship's latest readings, held back from the pipeline for as long as its readings have lately come behind. One that arrives
/// within that time takes its place among them, and nothing is played twice.
/// </summary>
internal sealed class RecentReadings(Ship ship)
{
    private const int MaxReadings = 512;

    private readonly List<JournalReading> _tail = [];
    private TimeSpan _lateness;
    private DateTime _lateAt;

    public IReadOnlyList<JournalReading> Tail => _tail;

    /// <summary>Readings after this are held. Several sources may always stamp the same instant.</summary>
    public DateTime PlayUntil(DateTime newest)
    {
        var hold = newest - _lateAt <= Checkpoints.TemporaryAge ? _lateness.Ticks : 0;
        return newest.AddTicks(-Math.Max(hold, ship.Sources.Count > 1 ? 1 : 0));
    }

    public void NoteArrival(DateTime time, DateTime newest)
    {
        var lateness = (newest - time).Add(TimeSpan.FromTicks(1));
        if (lateness > TimeSpan.Zero && lateness <= Checkpoints.TemporaryAge)
        {
            _lateness = newest - _lateAt > Checkpoints.TemporaryAge || lateness > _lateness ? lateness : _lateness;
            _lateAt = newest;
        }
    }

    /// <summary>Readings of one instant stay in the order of their arrival.</summary>
    public void Add(JournalReading entry) =>
        _tail.Insert(_tail.FindLastIndex(each => each.Reading.Time <= entry.Reading.Time) + 1, entry);

    /// <summary>Plays those that have waited long enough, or all. An instant is never divided.</summary>
    public void Release(ShipRun run, bool all)
    {
        if (_tail is not [.., var newest])
        {
            return;
        }

        var until = all ? DateTime.MaxValue : PlayUntil(newest.Reading.Time);
        var count = 0;
        foreach (var entry in _tail)
        {
            if (entry.Reading.Time > until && entry.Reading.Time >= run.Until && _tail.Count - count <= MaxReadings)
            {
                break;
            }

            run.Play(entry);
            count++;
        }

        _tail.RemoveRange(0, count);
    }

    public void Clear() => _tail.Clear();
}
