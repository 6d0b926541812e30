using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace CiiStream.Storage.Sqlite;

/// <summary>How often one kind of fault affected one subject in a day's readings, and the first time in words.</summary>
internal sealed record NoticeTally(DateTime Day, string Kind, string Subject, long Count, string First);

internal sealed record StoredChunk(long Id, Chunk Chunk, DateTime Received);

/// <summary>Every ship's series, as last computed.</summary>
internal static class Results
{
    public const string SelectChunk = """
        SELECT series, first, last, count, (SELECT names FROM field_set WHERE id = field_set), rows, ship, id, received
        FROM chunk
        """;

    private static readonly ConcurrentDictionary<string, string[]> Split = [];
    private static readonly ConditionalWeakTable<IReadOnlyList<string>, string> Joined = [];

    /// <summary>Oldest first, read as they are asked for.</summary>
    public static IEnumerable<Row> Rows(this Session db, string ship, Series series, TimeRange starts) => db
        .ChunksSince(ship, series, starts.From)
        .SelectMany(chunk => chunk.Rows())
        .SkipWhile(row => row.Start < starts.From)
        .TakeWhile(row => row.Start < starts.To);

    /// <summary>Newest first, read as they are asked for.</summary>
    public static IEnumerable<Row> LatestRows(this Session db, string ship, Series series) => db
        .Query($"{SelectChunk} WHERE ship = $1 AND series = $2 ORDER BY last DESC", ToChunk, ship, series.Name)
        .SelectMany(chunk => chunk.Rows().Reverse());

    public static IEnumerable<Chunk> ChunksSince(this Session db, string ship, Series series, DateTime since) => db.Query(
        $"{SelectChunk} WHERE ship = $1 AND series = $2 AND last >= $3 ORDER BY last", ToChunk, ship, series.Name, since);

    /// <summary>Oldest first: all that reach into the range.</summary>
    public static List<StoredChunk> ChunksIn(this Session db, string ship, Series series, TimeRange starts) => [.. db.Query(
        $"{SelectChunk} WHERE ship = $1 AND series = $2 AND last >= $3 ORDER BY last",
        row => new StoredChunk(row.Integer(7), ToChunk(row), row.Time(8)), ship, series.Name, starts.From)
        .TakeWhile(stored => stored.Chunk.First < starts.To)];

    public static void DeleteChunk(this Session db, long id) => db.Execute("DELETE FROM chunk WHERE id = $1", id);

    public static void AddChunk(this Session db, string ship, Chunk chunk, DateTime received)
    {
        var names = Joined.GetValue(chunk.Names, each => string.Join(' ', each));
        var fieldSet = db.Integer("SELECT id FROM field_set WHERE names = $1", names)
            ?? db.Integer("INSERT INTO field_set (names) VALUES ($1) RETURNING id", names);
        db.Execute("""
            INSERT INTO chunk (ship, series, first, last, count, received, field_set, rows)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
            """, ship, chunk.Series, chunk.First, chunk.Last, chunk.Count, received, fieldSet, chunk.Bytes);
    }

    /// <summary>Forgets those of metering, or those of models, on the days that start in the range.</summary>
    public static void DeleteNotices(this Session db, string ship, TimeRange days, bool ofModels) => db.Execute(
        "DELETE FROM notice WHERE ship = $1 AND day >= $2 AND day < $3 AND (kind IN ('no_prediction', 'out_of_range')) = $4",
        ship, days.From, days.To, ofModels);

    public static void PutNotice(this Session db, string ship, NoticeTally tally) => db.Execute(
        "INSERT OR REPLACE INTO notice VALUES ($1, $2, $3, $4, $5, $6)",
        ship, tally.Day, tally.Kind, tally.Subject, tally.Count, tally.First);

    /// <summary>Newest first.</summary>
    public static IEnumerable<NoticeTally> Notices(this Session db, string ship, TimeRange days) => db.Query(
        "SELECT day, kind, subject, count, first FROM notice WHERE ship = $1 AND day >= $2 AND day < $3 ORDER BY day DESC",
        row => new NoticeTally(row.Time(0), row.Text(1), row.Text(2), row.Integer(3), row.Text(4)), ship, days.From, days.To);

    public static Chunk ToChunk(SqlRow row) => new(
        row.Text(0), row.Time(1), row.Time(2), (int)row.Integer(3),
        Split.GetOrAdd(row.Text(4), names => names.Split(' ')), row.Bytes(5));
}
