namespace CiiStream.Storage.Sqlite;

/// <summary>
/// A ship has a permanent checkpoint after the last reading of each day, or of each week if it has no minutes, and temporary ones
/// within its latest hour.
/// </summary>
internal static class Checkpoints
{
    /// <summary>How long before the latest one the temporary checkpoints are kept.</summary>
    public static readonly TimeSpan TemporaryAge = TimeSpan.FromHours(1);

    /// <summary>They are kept about this far apart.</summary>
    public static readonly TimeSpan TemporaryStep = TimeSpan.FromMinutes(10);

    private const string HasDaily = "(version = 1 OR daily IS NOT NULL)";
    private const string Select = $"SELECT until, since, temporary, {HasDaily}, version FROM checkpoint WHERE ship = $1";

    /// <summary>The start of time if the ship has none.</summary>
    public static DateTime LatestCheckpointTime(this Session db, string ship) =>
        new(db.Integer("SELECT max(until) FROM checkpoint WHERE ship = $1", ship) ?? 0, DateTimeKind.Utc);

    /// <summary>Newest first, read as they are asked for. Both ends are included.</summary>
    public static IEnumerable<CheckpointHeader> CheckpointsBetween(this Session db, string ship, DateTime from, DateTime to) =>
        db.Query($"{Select} AND until BETWEEN $2 AND $3 ORDER BY until DESC", Map, ship, from, to);

    /// <summary>Oldest first.</summary>
    public static List<CheckpointHeader> PermanentCheckpointsAfter(this Session db, string ship, DateTime time) =>
        [.. db.Query($"{Select} AND until > $2 AND NOT temporary ORDER BY until", Map, ship, time)];

    /// <summary>The permanent ones up to a time, oldest first, from the last that has a daily part.</summary>
    public static List<CheckpointHeader> CheckpointsFromDaily(this Session db, string ship, DateTime time) => [.. db.Query(
        $"{Select} AND NOT temporary AND until BETWEEN $2 AND $3 ORDER BY until", Map, ship, db.LastDailyTime(ship, time), time)];

    public static PackedCheckpoint LoadCheckpoint(this Session db, string ship, CheckpointHeader header) => db.Query(
        "SELECT state, daily, totals FROM checkpoint WHERE ship = $1 AND until = $2",
        row => new PackedCheckpoint(header, row.Bytes(0), row.Has(1) ? row.Bytes(1) : null, row.Has(2) ? row.Bytes(2) : []),
        ship, header.Until).Single();

    /// <summary>The time of the first that has seen a reading, else of the last; without a reading, the start of time.</summary>
    public static DateTime CheckpointAfter(this Session db, string ship, DateTime? reading) => new(db.Integer("""
        SELECT coalesce(
            (SELECT min(until) FROM checkpoint WHERE ship = $1 AND until > $2),
            (SELECT max(until) FROM checkpoint WHERE ship = $1 AND $2 IS NOT NULL))
        """, ship, reading) ?? 0, DateTimeKind.Utc);

    /// <summary>Those after the range's start, up to and including its end.</summary>
    public static void DeleteCheckpoints(this Session db, string ship, TimeRange range) =>
        db.Execute("DELETE FROM checkpoint WHERE ship = $1 AND until > $2 AND until <= $3", ship, range.From, range.To);

    /// <summary>Keeps those that the checkpoint at the horizon needs for its daily part.</summary>
    public static void DeleteCheckpointsBefore(this Session db, string ship, DateTime horizon) =>
        db.Execute("DELETE FROM checkpoint WHERE ship = $1 AND until < $2", ship, db.LastDailyTime(ship, horizon));

    public static void AddCheckpoint(this Session db, string ship, PackedCheckpoint checkpoint)
    {
        var (until, since, isTemporary, _, version) = checkpoint.Header;
        if (isTemporary)
        {
            db.ThinTemporaries(ship, until);
        }

        db.Execute("""
            INSERT OR REPLACE INTO checkpoint (ship, until, since, temporary, version, state, daily, totals)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
            """, ship, until, since, isTemporary, version, checkpoint.Metering, checkpoint.Daily, checkpoint.Totals);
    }

    public static void ReplaceDailyPart(this Session db, string ship, DateTime until, byte[] daily) =>
        db.Execute("UPDATE checkpoint SET daily = $3 WHERE ship = $1 AND until = $2", ship, until, daily);

    private static DateTime LastDailyTime(this Session db, string ship, DateTime time) => new(db.Integer(
        $"SELECT until FROM checkpoint WHERE ship = $1 AND until <= $2 AND NOT temporary AND {HasDaily} "
        + "ORDER BY until DESC LIMIT 1",
        ship, time) ?? 0, DateTimeKind.Utc);

    // The first of each step stays, and so does one that stands in, or may soon, for readings that cannot be read again.
    private static void ThinTemporaries(this Session db, string ship, DateTime latest) => db.Execute("""
        DELETE FROM checkpoint AS own INDEXED BY checkpoint_temporary
        WHERE ship = $1 AND temporary
            AND NOT EXISTS (SELECT 1 FROM ship WHERE id = $1 AND own.until IN (horizon, legible_from, recompute_until))
            AND (until < $2 - $3
                OR EXISTS (SELECT 1 FROM checkpoint WHERE ship = $1 AND until >= own.until / $4 * $4 AND until < own.until))
        """, ship, latest, TemporaryAge.Ticks, TemporaryStep.Ticks);

    private static CheckpointHeader Map(SqlRow row) =>
        new(row.Time(0), row.Time(1), row.Integer(2) != 0, row.Integer(3) != 0, (int)row.Integer(4));
}
