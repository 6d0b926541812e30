namespace CiiStream.Storage.Sqlite;

/// <summary>How long the store keeps things, counted from their receipt. Days and longer windows stay for ever.</summary>
internal sealed record Retention
{
    private const int MaxRowsPerPass = 2_000;

    /// <summary>For raw batches, and for hour windows.</summary>
    public TimeSpan Journal { get; init; } = TimeSpan.FromDays(731);

    public TimeSpan Minutes { get; init; } = TimeSpan.FromDays(30);

    /// <summary>Whether what InfluxDB has yet to get stays past its time.</summary>
    public bool KeepsUnsent { get; init; }

    /// <summary>Removes a bounded share of what has expired. False when nothing was left to remove.</summary>
    public bool Expire(Session db, DateTime now) =>
        ExpireBatches(db, now - Journal) | ExpireChunks(db, "minute", now - Minutes) | ExpireChunks(db, "hour", now - Journal);

    private static bool ExpireBatches(Session db, DateTime before)
    {
        // A Bunker Report is kept, since later rows may name its notes.
        var expired = db.Query("""
            SELECT id, ship, iif(withdrawn IS NULL, last, NULL) FROM batch
            WHERE received < $1 AND body IS NOT NULL AND ship NOT IN (SELECT ship FROM work)
                AND (format <> $3 OR withdrawn IS NOT NULL)
                AND (last IS NULL OR withdrawn IS NOT NULL OR last < (SELECT max(until) FROM checkpoint WHERE ship = batch.ship))
            LIMIT $2
            """, row => (Id: row.Integer(0), Ship: row.Text(1), Last: row.TimeOrNull(2)),
            before, MaxRowsPerPass, Batch.BunkerReport).ToList();
        foreach (var (id, _, _) in expired)
        {
            // Corrections stay on record.
            db.Execute("UPDATE batch SET body = NULL WHERE id = $1", id);
            db.Execute("DELETE FROM batch WHERE id = $1 AND withdrawn IS NULL AND replaces_from IS NULL", id);
        }

        // The first checkpoint that has seen all the expired readings now stands in for them.
        foreach (var ship in expired.GroupBy(batch => batch.Ship, batch => batch.Last))
        {
            var horizon = db.CheckpointAfter(ship.Key, ship.Max());
            db.Execute("UPDATE ship SET horizon = max(horizon, $2) WHERE id = $1", ship.Key, horizon);
            db.DeleteCheckpointsBefore(ship.Key, horizon);
        }

        return expired.Count > 0;
    }

    private bool ExpireChunks(Session db, string series, DateTime before)
    {
        var lastId = KeepsUnsent ? db.SentUntil() : long.MaxValue;
        var expired = db.Query("""
            DELETE FROM chunk WHERE id IN (
                SELECT id FROM chunk INDEXED BY chunk_by_age
                WHERE series IN ('minute', 'hour') AND series = $1 AND received < $2 AND id <= $3
                    AND ship NOT IN (SELECT ship FROM work) LIMIT $4)
            RETURNING ship, last
            """, row => (Ship: row.Text(0), Last: row.Time(1)), series, before, lastId, MaxRowsPerPass).ToList();
        foreach (var ship in expired.Where(_ => series == "minute").GroupBy(chunk => chunk.Ship, chunk => chunk.Last))
        {
            db.Execute("UPDATE ship SET thinned_until = max(thinned_until, $2 + 1) WHERE id = $1", ship.Key, ship.Max());
        }

        return expired.Count > 0;
    }
}
