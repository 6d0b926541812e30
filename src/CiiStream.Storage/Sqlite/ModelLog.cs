using CiiStream.Core.Windows;

namespace CiiStream.Storage.Sqlite;

/// <summary>The keys of the models that score a ship's days from <paramref name="Since"/> on, with spaces between.</summary>
internal sealed record ModelAssignment(DateTime Since, string Live, string Shadow);

/// <summary>
/// Which models served each ship from which day, and their files, so that a recomputed day gets the same score.
/// </summary>
internal static class ModelLog
{
    public static void SaveModel(this Session db, string key, string path, byte[] bytes, string? sidecar) =>
        db.Execute("INSERT OR IGNORE INTO model VALUES ($1, $2, $3, $4)", key, path, sidecar, bytes);

    public static (string Path, byte[] Bytes, string? Sidecar) LoadModel(this Session db, string key) => db.Query(
        "SELECT path, bytes, sidecar FROM model WHERE key = $1",
        row => (row.Text(0), row.Bytes(1), row.Has(2) ? row.Text(2) : null), key).Single();

    /// <summary>Forgets the files that no day needs, other than those with these keys.</summary>
    public static void PruneModels(this Session db, IEnumerable<string> kept) => db.Execute("""
        WITH used AS MATERIALIZED (SELECT DISTINCT live || ' ' || shadow AS keys FROM tenure UNION SELECT $1)
        DELETE FROM model WHERE NOT EXISTS (SELECT 1 FROM used WHERE instr(keys, model.key))
        """, string.Join(' ', kept));

    /// <summary>Oldest first.</summary>
    public static List<ModelAssignment> Assignments(this Session db, string ship) =>
        [.. db.Query("SELECT since, live, shadow FROM tenure WHERE ship = $1 ORDER BY since", Map, ship)];

    public static Dictionary<string, ModelAssignment> LatestAssignments(this Session db) => db
        .Query("SELECT max(since), live, shadow, ship FROM tenure GROUP BY ship", row => (Ship: row.Text(3), Tenure: Map(row)))
        .ToDictionary(each => each.Ship, each => each.Tenure, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Assigns the models from the ship's first unfinished day on. True if that day may already have a score, now outdated.
    /// </summary>
    public static bool AssignModels(this Session db, string ship, string live, string shadow)
    {
        var until = db.LatestRows(ship, Series.Of(Period.Day)).FirstOrDefault()?.Until();

        // A ship without meters has no fuel until its first model comes, which then estimates the past too.
        var hasFuel = db.LatestRows(ship, Series.Of(Period.Year)).Any(year => !year["fuel_t"].IsMissing);
        var since = hasFuel && until is { } end ? end.Date : DateTime.MinValue;
        db.Execute("DELETE FROM tenure WHERE ship = $1 AND since >= $2", ship, since);
        db.Execute("INSERT INTO tenure VALUES ($1, $2, $3, $4)", ship, since, live, shadow);

        // A computation that is under way still scores with the old models.
        var isStale = until is not null || db.LastReadingTime(ship) is not null;
        if (isStale)
        {
            db.AddWork(ship, since);
        }

        return isStale;
    }

    private static ModelAssignment Map(SqlRow row) => new(row.Time(0), row.Text(1), row.Text(2));
}
