using System.Globalization;

namespace CiiStream.Storage.Sqlite;

/// <summary>Points that InfluxDB must delete, since it merges a new point's fields with the old one's.</summary>
internal sealed record PendingDelete(long Id, string Ship, string Series, TimeRange Starts);

/// <summary>A point or erasure that InfluxDB refused.</summary>
internal sealed record RejectedPoint(DateTime Time, string Point, string Reason);

/// <summary>
/// What InfluxDB has yet to get: the erasures, then every chunk after a cursor. The results are their own queue,
/// so a window that is rewritten a thousand times during an outage is sent once.
/// </summary>
internal static class Outbox
{
    private const string Target = "influx.target";
    private const string Cursor = "influx.cursor";
    private const int MaxRejectedPoints = 10_000;

    /// <summary>Sets the target. If the server or bucket has changed, everything is sent again.</summary>
    public static void SetOutboxTarget(this Session db, string target)
    {
        if (db.Setting(Target) != target)
        {
            db.SetSetting(Target, target);
            db.MarkSent(0);
            db.Execute("UPDATE alert SET sent = 0");
        }
    }

    public static bool HasOutbox(this Session db) => db.Setting(Target) is not null;

    /// <summary>The last chunk that need not be kept for InfluxDB's sake.</summary>
    public static long SentUntil(this Session db) =>
        db.Setting(Cursor) is { } id ? long.Parse(id, CultureInfo.InvariantCulture) : long.MaxValue;

    public static void MarkSent(this Session db, long chunk) =>
        db.SetSetting(Cursor, chunk.ToString(CultureInfo.InvariantCulture));

    public static IEnumerable<(long Id, string Ship, Chunk Chunk)> Unsent(this Session db) => db.Query(
        $"{Results.SelectChunk} WHERE id > $1 ORDER BY id",
        row => (row.Integer(7), row.Text(6), Results.ToChunk(row)), db.SentUntil());

    public static long OutboxDepth(this Session db) => db.Integer("""
        SELECT (SELECT count(*) FROM erasure) + (SELECT count(*) FROM alert WHERE sent < version) + coalesce(sum(count), 0)
        FROM chunk WHERE id > $1
        """, db.SentUntil())!.Value;

    /// <summary>Every row that is to stay in the range must be written in the same transaction or later.</summary>
    public static void AddPendingDelete(this Session db, string ship, Series series, TimeRange starts) => db.Execute(
        "INSERT INTO erasure (ship, series, since, until) VALUES ($1, $2, $3, $4)", ship, series.Name, starts.From, starts.To);

    public static PendingDelete? NextPendingDelete(this Session db) => db.Query(
        "SELECT id, ship, series, since, until FROM erasure ORDER BY id LIMIT 1",
        row => new PendingDelete(row.Integer(0), row.Text(1), row.Text(2), new(row.Time(3), row.Time(4)))).FirstOrDefault();

    public static void MarkDeleted(this Session db, PendingDelete erasure) =>
        db.Execute("DELETE FROM erasure WHERE id = $1", erasure.Id);

    public static void AddRejectedPoint(this Session db, RejectedPoint refused)
    {
        var id = db.Integer("INSERT INTO set_aside (time, point, reason) VALUES ($1, $2, $3) RETURNING id",
            refused.Time, refused.Point, refused.Reason);
        db.Execute("DELETE FROM set_aside WHERE id <= $1", id - MaxRejectedPoints);
    }

    /// <summary>Newest first.</summary>
    public static IEnumerable<RejectedPoint> RejectedPoints(this Session db) => db.Query(
        "SELECT time, point, reason FROM set_aside ORDER BY id DESC", row =>
        new RejectedPoint(row.Time(0), row.Text(1), row.Text(2)));
}
