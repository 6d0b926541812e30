namespace CiiStream.Storage.Sqlite;

/// <summary>A ship's outstanding work, up to and including <paramref name="LastId"/>.</summary>
/// <param name="LastId">Later work is not in it.</param>
/// <param name="Changes">The times of the readings that must be metered again. Both ends are included.</param>
/// <param name="Reindexes">The layout has changed, so the batches' summaries must be found again first.</param>
internal sealed record Work(long LastId, IReadOnlyList<TimeRange> Changes, bool Reindexes)
{
    /// <summary>Results from here on are out of date.</summary>
    public DateTime Since { get; } = Changes.Min(change => change.From);

    public bool Touches(DateTime from, DateTime to) => Changes.Any(change => change.From < to && change.To >= from);
}

/// <summary>
/// Which stored checkpoints and results are out of date. A batch that only follows a ship's latest checkpoint needs no record
/// here.
/// </summary>
internal static class WorkLog
{
    /// <summary>Without <paramref name="until"/>, every later reading is metered again.</summary>
    public static void AddWork(this Session db, string ship, DateTime since, DateTime? until = null, bool reindexes = false) =>
        db.Execute("INSERT INTO work (ship, since, until, reindexes) VALUES ($1, $2, $3, $4)", ship, since, until, reindexes);

    /// <summary>
    /// Adds work for the batches after <paramref name="seenBatch"/> that a checkpoint made without them should hold.
    /// </summary>
    public static void AddWorkForUnseenBatches(this Session db, string ship, long seenBatch, DateTime checkpoint) =>
        db.Execute("""
        INSERT INTO work (ship, since, until, reindexes)
        SELECT ship, first, last, 0 FROM batch NOT INDEXED WHERE id > $2 AND ship = $1 AND first < $3
        """, ship, seenBatch, checkpoint);

    /// <summary>The ships with work, or with readings after their latest checkpoint.</summary>
    public static List<string> ShipsBehind(this Session db) => [.. db.Query("""
        SELECT id FROM ship WHERE id IN (SELECT ship FROM work)
            OR (SELECT max(last) FROM batch WHERE ship = ship.id)
                >= coalesce((SELECT max(until) FROM checkpoint WHERE ship = ship.id), 0)
        """, row => row.Text(0))];

    public static Work? WorkOf(this Session db, string ship)
    {
        var rows = db.Query(
            "SELECT id, since, until, reindexes FROM work WHERE ship = $1",
            row => (Id: row.Integer(0), Change: new TimeRange(row.Time(1), row.TimeOrNull(2) ?? DateTime.MaxValue),
                Reindexes: row.Integer(3) != 0),
            ship).ToList();
        return rows is []
            ? null
            : new(rows.Max(row => row.Id), rows.ConvertAll(row => row.Change), rows.Exists(row => row.Reindexes));
    }

    public static void Finish(this Session db, string ship, Work work) =>
        db.Execute("DELETE FROM work WHERE ship = $1 AND id <= $2", ship, work.LastId);

    /// <summary>Leaves only the work from a new checkpoint on. All that follows that checkpoint is out of date.</summary>
    public static void FinishUntil(this Session db, string ship, Work? work, DateTime checkpoint)
    {
        db.Execute("DELETE FROM work WHERE ship = $1 AND id <= $2 AND until <= $3", ship, work?.LastId, checkpoint);
        db.Execute("UPDATE work SET since = max(since, $3) WHERE ship = $1 AND id <= $2", ship, work?.LastId, checkpoint);
        db.AddWork(ship, checkpoint, checkpoint);
    }
}
