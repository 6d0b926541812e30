using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace CiiStream.Storage.Sqlite;

/// <summary>How often one kind of fault affected one subject in a day's readings, and the first time in words.</summary>
internal sealed record NoticeTally(DateTime Day, string Kind, string Subject, long Count, string First);

/// <summary>Every ship's series, as last computed.</summary>
internal static class Results
{
    public const string SelectChunk = """
        SELECT series, first, last, count, (SELECT names FROM field_set WHERE id = field_set), rows, ship, id FROM chunk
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

    /// <summary>All that reach into the range. It starts at a checkpoint, and so never inside a chunk.</summary>
    public static void DeleteChunks(this Session db, string ship, Series series, TimeRange starts) => db.Execute(
        "DELETE FROM chunk WHERE ship = $1 AND series = $2 AND last >= $3 AND first < $4",
        ship, series.Name, starts.From, starts.To);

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

    /// <summary>Forgets the days that start at or after <paramref name="since"/>, and adds to the others.</summary>
    public static void ReplaceNotices(this Session db, string ship, DateTime since, IEnumerable<NoticeTally> tallies)
    {
        db.Execute("DELETE FROM notice WHERE ship = $1 AND day >= $2", ship, since);
        foreach (var (day, kind, subject, count, first) in tallies)
        {
            db.Execute("INSERT INTO notice VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO UPDATE SET count = count + $5",
                ship, day, kind, subject, count, first);
        }
    }

    /// <summary>Newest first.</summary>
    public static IEnumerable<NoticeTally> Notices(this Session db, string ship, TimeRange days) => db.Query(
        "SELECT day, kind, subject, count, first FROM notice WHERE ship = $1 AND day >= $2 AND day < $3 ORDER BY day DESC",
        row => new NoticeTally(row.Time(0), row.Text(1), row.Text(2), row.Integer(3), row.Text(4)), ship, days.From, days.To);

    public static Chunk ToChunk(SqlRow row) => new(
        row.Text(0), row.Time(1), row.Time(2), (int)row.Integer(3),
        Split.GetOrAdd(row.Text(4), names => names.Split(' ')), row.Bytes(5));
}
