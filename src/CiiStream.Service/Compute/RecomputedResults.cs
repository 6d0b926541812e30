using CiiStream.Core.Alerts;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>What a <see cref="Recomputation"/> found, to be written in one transaction.</summary>
internal sealed class RecomputedResults
{
    public required string Ship { get; init; }

    public required Work Work { get; init; }

    /// <summary>False when the run stopped at the end of a slice.</summary>
    public required bool IsComplete { get; init; }

    /// <summary>The time of the checkpoint from which the run started.</summary>
    public required DateTime Since { get; init; }

    public required bool KeepsFirstCheckpoint { get; init; }

    public required List<PackedCheckpoint> Checkpoints { get; init; }

    public required List<NoticeTally> Notices { get; init; }

    /// <summary>Stored alerts that start in this range are withdrawn unless they are in <see cref="Alerts"/>.</summary>
    public required TimeRange Judged { get; init; }

    public required IReadOnlyCollection<Alert> Alerts { get; init; }

    /// <summary>The stored rows that <see cref="Chunks"/> replace.</summary>
    public required List<(Series Series, TimeRange Starts)> Replaced { get; init; }

    public required List<(Series Series, TimeRange Starts)> InfluxDeletes { get; init; }

    public required List<(Chunk Chunk, DateTime Received)> Chunks { get; init; }

    public void Commit(Session db)
    {
        db.Finish(Ship, Work);
        if (!IsComplete)
        {
            db.AddWork(Ship, Checkpoints[^1].Until);
        }

        db.ReplaceCheckpoints(Ship, KeepsFirstCheckpoint ? Since.AddTicks(1) : Since, Checkpoints);
        db.ReplaceNotices(Ship, Since, Notices);
        db.ReviseAlerts(Ship, Judged, Alerts);
        Replaced.ForEach(each => db.DeleteChunks(Ship, each.Series, each.Starts));
        InfluxDeletes.ForEach(each => db.AddPendingDelete(Ship, each.Series, each.Starts));
        Chunks.ForEach(each => db.AddChunk(Ship, each.Chunk, each.Received));
    }
}
