using System.Text.Json;

namespace CiiStream.Storage.Sqlite;

/// <summary>What a ship's layout finds in a batch. Without readings there are no times.</summary>
internal readonly record struct BatchSummary(int Readings, DateTime? First, DateTime? Last);

/// <summary>The record of one delivery.</summary>
internal sealed record Batch(string Ship, DateTime Received, string Source, string Format, BatchSummary Contents)
{
    /// <summary>The format of a batch that has no readings, and gives the grades for those of any time.</summary>
    public const string BunkerReport = "bunker_report";

    public long Id { get; init; }

    /// <summary>In this range only this batch counts, and later ones that replace it in turn.</summary>
    public TimeRange? Replaces { get; init; }

    /// <summary>If not null, only these parts of <see cref="Replaces"/> are replaced.</summary>
    public IReadOnlyList<TimeRange>? ReplacedParts { get; init; }

    /// <summary>The id of the first batch of its file; null if it came from no file.</summary>
    public long? Import { get; init; }

    public DateTime? Withdrawn { get; init; }

    /// <summary>The earliest time that it affects; null if it affects none.</summary>
    public DateTime? Since => Contents.First < Replaces?.From ? Contents.First : Replaces?.From ?? Contents.First;

    /// <summary>The latest time that it affects; null if it affects none, or any.</summary>
    public DateTime? Until => Contents.Last > Replaces?.To ? Contents.Last : Replaces?.To ?? Contents.Last;
}

/// <summary>The raw batches as received. A change to what a checkpoint has seen adds work in the same transaction.</summary>
internal static class Journal
{
    private const string InForceSince = "ship = $1 AND last >= $2 AND id > $3 AND withdrawn IS NULL AND body IS NOT NULL";

    private const string Select = """
        SELECT ship, received, source, format, readings, first, last, id, replaces_from, replaces_to, withdrawn,
            replaces_parts, import
        FROM batch
        """;

    /// <summary>The batch's id. The same bytes sent again are the same batch, unless they replace a range.</summary>
    public static (long Id, bool IsRepeat) Append(this Session db, Batch batch, byte[] hash, byte[] packedBody)
    {
        var (readings, first, last) = batch.Contents;
        db.Execute("UPDATE ship SET last_heard = $2 WHERE id = $1", batch.Ship, batch.Received);
        if (batch.Replaces is null && db.Integer("""
            SELECT id FROM batch WHERE ship = $1 AND last IS $2 AND hash = $3 AND readings >= $4
                AND withdrawn IS NULL AND replaces_from IS NULL AND body IS NOT NULL
            """, batch.Ship, last, hash, readings) is { } known)
        {
            return (known, true);
        }

        var id = db.Integer("""
            INSERT INTO batch (ship, received, source, format, hash, readings, first, last, replaces_from, replaces_to, body,
                replaces_parts)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12) RETURNING id
            """, batch.Ship, batch.Received, batch.Source, batch.Format, hash, readings, first, last,
            batch.Replaces?.From, batch.Replaces?.To, packedBody,
            batch.ReplacedParts is { } parts ? JsonSerializer.Serialize(parts) : null)!.Value;
        if (batch.Replaces is not null || !(first >= db.LatestCheckpointTime(batch.Ship)))
        {
            db.AddWorkFor(batch);
        }

        return (id, false);
    }

    public static void Withdraw(this Session db, Batch batch, DateTime now)
    {
        db.Execute("UPDATE batch SET withdrawn = $2 WHERE id = $1 AND withdrawn IS NULL", batch.Id, now);
        db.AddWorkFor(batch);
    }

    public static Batch? FindBatch(this Session db, string ship, long id) =>
        db.Query($"{Select} WHERE id = $2 AND ship = $1", Map, ship, id).FirstOrDefault();

    /// <summary>Newest first, withdrawn ones too.</summary>
    public static List<Batch> BatchesBefore(this Session db, string ship, long id, int count) =>
        [.. db.Query($"{Select} WHERE ship = $1 AND id < $2 ORDER BY id DESC LIMIT $3", Map, ship, id, count)];

    /// <summary>Oldest first, withdrawn ones too.</summary>
    public static List<Batch> BatchesOfImport(this Session db, string ship, long import) =>
        [.. db.Query($"{Select} WHERE ship = $1 AND import = $2 ORDER BY id", Map, ship, import)];

    /// <summary>The batches in force after an id that have readings at or after a time, by their first reading.</summary>
    public static IEnumerable<Batch> BatchesSince(this Session db, string ship, DateTime time, long afterBatch = 0) => db.Query(
        $"{Select} INDEXED BY batch_by_time WHERE {InForceSince} ORDER BY first", Map, ship, time, afterBatch);

    /// <summary>
    /// Of the batches that <see cref="BatchesSince"/> gives, or of the first <paramref name="maxBatches"/> of them.
    /// </summary>
    public static BatchSummary SummarySince(this Session db, string ship, DateTime time, long afterBatch, int maxBatches) =>
        db.Query(
        $"""
        SELECT total(readings), min(first), max(last)
        FROM (SELECT readings, first, last FROM batch INDEXED BY batch_by_time WHERE {InForceSince} LIMIT $4)
        """,
        row => new BatchSummary((int)row.Integer(0), row.TimeOrNull(1), row.TimeOrNull(2)), ship, time, afterBatch, maxBatches)
        .Single();

    /// <summary>Of the whole journal; 0 if it is empty.</summary>
    public static long LastBatchId(this Session db) => db.Integer("SELECT max(id) FROM batch") ?? 0;

    public static DateTime? LastReadingTime(this Session db, string ship) => db.Query(
        "SELECT last FROM batch WHERE ship = $1 AND last IS NOT NULL AND withdrawn IS NULL ORDER BY last DESC LIMIT 1",
        row => row.TimeOrNull(0), ship).FirstOrDefault();

    /// <summary>Every batch in force that can be read again.</summary>
    public static IEnumerable<Batch> KeptBatches(this Session db, string ship) =>
        db.Query($"{Select} WHERE ship = $1 AND withdrawn IS NULL AND body IS NOT NULL", Map, ship);

    /// <summary>Those in force whose range ends after a time.</summary>
    public static List<Batch> Replacements(this Session db, string ship, DateTime since = default) => [.. db.Query(
        $"{Select} INDEXED BY replacement WHERE ship = $1 AND replaces_from IS NOT NULL AND withdrawn IS NULL "
        + "AND replaces_to > $2",
        Map, ship, since)];

    /// <summary>Those in force, oldest first.</summary>
    public static List<Batch> BunkerReports(this Session db, string ship) => [.. db.Query(
        $"{Select} WHERE ship = $1 AND last IS NULL AND format = $2 AND withdrawn IS NULL ORDER BY id",
        Map, ship, Batch.BunkerReport)];

    /// <summary>Empty once it has expired.</summary>
    public static byte[] BodyOf(this Session db, Batch batch) =>
        db.Query("SELECT body FROM batch WHERE id = $1", row => row.Has(0) ? Packing.Unpack(row.Bytes(0)) : [], batch.Id)
            .Single();

    public static void Reindex(this Session db, long id, BatchSummary contents) => db.Execute(
        "UPDATE batch SET readings = $2, first = $3, last = $4 WHERE id = $1",
        id, contents.Readings, contents.First, contents.Last);

    private static void AddWorkFor(this Session db, Batch batch)
    {
        if ((batch.Format is Batch.BunkerReport ? DateTime.MinValue : batch.Since) is { } since)
        {
            db.AddWork(batch.Ship, since, batch.Until);
        }
    }

    private static Batch Map(SqlRow row) =>
        new(row.Text(0), row.Time(1), row.Text(2), row.Text(3), new((int)row.Integer(4), row.TimeOrNull(5), row.TimeOrNull(6)))
        {
            Id = row.Integer(7),
            Replaces = row.Has(8) ? new(row.Time(8), row.Time(9)) : null,
            Withdrawn = row.TimeOrNull(10),
            ReplacedParts = row.Has(11) ? JsonSerializer.Deserialize<TimeRange[]>(row.Text(11)) : null,
            Import = row.Has(12) ? row.Integer(12) : null,
        };
}
