using CiiStream.Service.Ingest;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>
/// Plays a ship's journal from a checkpoint on. Once the metering state equals what an old checkpoint holds, the days up to the
/// next change are carried on from their stored totals, and their readings are not read.
/// </summary>
internal sealed class Recomputation(Session db, string ship, JournalReader journal, ShipRun run, Work? work)
{
    // Bounds memory, and lets other ships have a turn.
    private const int ReadingsPerSlice = 50_000;

    private readonly Queue<CheckpointHeader> _old = new(db.PermanentCheckpointsAfter(ship, run.Until));
    private int _played;

    public enum Outcome
    {
        /// <summary>Every reading has been played, or is in the tail.</summary>
        Complete,

        /// <summary>The run stands at a new checkpoint, from which the next slice goes on.</summary>
        EndOfSlice,

        /// <summary>The run is spoiled. Start again, and carry nothing from <see cref="LastCarriedFrom"/> on.</summary>
        CarryFailed,
    }

    /// <summary>Later days are metered, even if they could be carried.</summary>
    public DateTime CarryBefore { get; init; } = DateTime.MaxValue;

    public DateTime LastCarriedFrom { get; private set; }

    /// <summary>The readings after this are left in <see cref="Tail"/>.</summary>
    public DateTime PlayUntil { get; init; } = DateTime.MaxValue;

    public List<JournalReading> Tail { get; } = [];

    public Outcome Run()
    {
        while (true)
        {
            if (MeterUntilAgreed() is { } outcome)
            {
                return outcome;
            }

            if (!CarryUntilChanged())
            {
                return Outcome.CarryFailed;
            }
        }
    }

    /// <summary>Null if the next old checkpoint can be carried.</summary>
    private Outcome? MeterUntilAgreed()
    {
        foreach (var entry in journal.Since(db, run.Until))
        {
            if (entry.Reading.Time > PlayUntil)
            {
                Tail.Add(entry);
                continue;
            }

            var old = run.StartsNewDay(entry) ? TakeOldAt(run.Until) : null;
            if (old is not null || (run.StartsNewDay(entry) && run.IsCheckpointDue(entry)))
            {
                var isLast = _played >= ReadingsPerSlice;
                var saved = run.SavePermanent(withDaily: isLast);
                if (isLast && saved is not null)
                {
                    return Outcome.EndOfSlice;
                }

                if (old is not null && saved is not null && CanCarryFrom(old)
                    && saved.Metering.AsSpan().SequenceEqual(db.LoadCheckpoint(ship, old).Metering))
                {
                    return null;
                }
            }

            run.Play(entry);
            _played++;
        }

        return Outcome.Complete;
    }

    private bool CarryUntilChanged()
    {
        PackedCheckpoint next;
        try
        {
            do
            {
                LastCarriedFrom = _old.Peek().Since;
                next = db.LoadCheckpoint(ship, _old.Dequeue());
                if (!run.Carry(next))
                {
                    return false;
                }
            }
            while (CanCarryFrom(next.Header));

            run.Resume(next);
            return true;
        }
        catch (Exception error) when (Checkpoint.IsUnreadable(error))
        {
            return false;
        }
    }

    private CheckpointHeader? TakeOldAt(DateTime until)
    {
        while (_old.TryPeek(out var first) && first.Until <= until)
        {
            if (_old.Dequeue().Until == until)
            {
                return first;
            }
        }

        return null;
    }

    private bool CanCarryFrom(CheckpointHeader old) => work is not null && _old.TryPeek(out var next)
        && next.Since == old.Until && next.Version == Schema.Version && next.Since < CarryBefore && next.Until <= PlayUntil
        && !work.Touches(next.Since, next.Until);
}
