namespace CiiStream.Storage.Sqlite;

/// <summary>What the store knows of a ship.</summary>
/// <param name="Id">As the fleet file first gave it.</param>
/// <param name="Definition">A hash of what the fleet file said of it.</param>
/// <param name="LastHeard">When its latest batch came.</param>
/// <param name="Horizon">Days before this cannot be recomputed: their batches have expired, or fit the layout no more.</param>
/// <param name="MinutesExpiredUntil">Minute windows before this have expired.</param>
/// <param name="IsRecomputing">Some results still come from an earlier release or an earlier fleet file.</param>
internal sealed record ShipRecord(
    string Id, string Definition, DateTime? LastHeard, DateTime Horizon, DateTime MinutesExpiredUntil, bool IsRecomputing);

/// <summary>The ships.</summary>
internal static class ShipTable
{
    private const string Select =
        "SELECT id, definition, last_heard, max(horizon, legible_from), thinned_until, recompute_until FROM ship";

    /// <summary>Adds new ships. One whose definition has changed has all its batches read again.</summary>
    public static void RegisterShips(this Session db, IEnumerable<(string Id, string Definition)> ships)
    {
        var known = db.ShipRecords();
        foreach (var (id, definition) in ships.Where(ship => known.GetValueOrDefault(ship.Id)?.Definition != ship.Definition))
        {
            db.Execute(
                "INSERT INTO ship (id, definition) VALUES ($1, $2) ON CONFLICT DO UPDATE SET definition = $2", id, definition);
            if (known.ContainsKey(id))
            {
                db.BeginRecomputing(id);
            }
        }
    }

    /// <summary>Every ship counts as changed when it is next enrolled, also one that the fleet file now lacks.</summary>
    public static void ForgetDefinitions(this Session db) => db.Execute("UPDATE ship SET definition = ''");

    public static List<string> RecomputingShips(this Session db) =>
        [.. db.Query("SELECT id FROM ship WHERE recompute_until IS NOT NULL", row => row.Text(0))];

    public static void EndRecomputing(this Session db, string ship)
    {
        db.SettleRecomputedAlerts(ship);
        db.Execute("UPDATE ship SET recompute_until = NULL WHERE id = $1", ship);
    }

    public static ShipRecord RecordOf(this Session db, string ship) => db.Query($"{Select} WHERE id = $1", Map, ship).Single();

    public static Dictionary<string, ShipRecord> ShipRecords(this Session db) =>
        db.Query(Select, Map).ToDictionary(ship => ship.Id, StringComparer.OrdinalIgnoreCase);

    /// <summary>Moves the horizon past the last reading that the layout can no longer read. Null undoes that.</summary>
    public static void MarkUnreadable(this Session db, string ship, DateTime? last) =>
        db.Execute("UPDATE ship SET legible_from = $2 WHERE id = $1", ship, db.CheckpointAfter(ship, last));

    private static void BeginRecomputing(this Session db, string ship)
    {
        db.AddWork(ship, DateTime.MinValue, reindexes: true);
        db.Execute("""
            UPDATE ship SET recompute_until = max(
                coalesce(recompute_until, 0), coalesce((SELECT max(until) FROM checkpoint WHERE ship = $1), 0))
            WHERE id = $1
            """, ship);
    }

    private static ShipRecord Map(SqlRow row) =>
        new(row.Text(0), row.Text(1), row.TimeOrNull(2), row.Time(3), row.Time(4), IsRecomputing: row.Has(5));
}
