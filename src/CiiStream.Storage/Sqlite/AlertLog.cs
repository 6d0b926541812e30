using CiiStream.Core.Alerts;
using CiiStream.Core.Text;

namespace CiiStream.Storage.Sqlite;

/// <summary>That a person has seen an alert.</summary>
internal sealed record Acknowledgement(DateTime Time, string? Note);

/// <summary>
/// An alert on record. One that a recomputation no longer finds is withdrawn. The version rises with each change.
/// </summary>
internal sealed record AlertRecord(
    long Id, string Ship, Alert Alert, bool IsWithdrawn, long Version, Acknowledgement? Acknowledgement)
{
    public bool IsOpen => Alert.End is null && !IsWithdrawn;
}

/// <summary>Every ship's alerts, and what InfluxDB has been sent of them.</summary>
internal static class AlertLog
{
    public const string Columns = "id, ship, kind, start, end, cause, withdrawn, version, severity, text, acknowledged, note";
    public const int ColumnCount = 12;
    public const string IsOpen = "end IS NULL AND NOT withdrawn";
    private const string Select = $"SELECT {Columns} FROM alert";

    public static AlertRecord? FindAlert(this Session db, string ship, long id) =>
        db.Query($"{Select} WHERE ship = $1 AND id = $2", Map, ship, id).FirstOrDefault();

    /// <summary>Newest first.</summary>
    public static IEnumerable<AlertRecord> Alerts(this Session db, string ship) =>
        db.Query($"{Select} WHERE ship = $1 ORDER BY start DESC, kind", Map, ship);

    /// <summary>Newest first.</summary>
    public static IEnumerable<AlertRecord> OpenAlerts(this Session db) =>
        db.Query($"{Select} WHERE {IsOpen} ORDER BY start DESC, ship, kind", Map);

    /// <summary>
    /// Records what a recomputation found. Of those that start in the days that it judged, the others are withdrawn.
    /// </summary>
    public static void ReviseAlerts(this Session db, string ship, TimeRange judged, IReadOnlyCollection<Alert> found)
    {
        var gone = db.Query(
            $"{Select} WHERE ship = $1 AND start >= $2 AND start < $3 AND NOT withdrawn", Map, ship, judged.From, judged.To)
            .Where(old => old.Alert.Kind is not AlertKind.Silent
                && !found.Any(alert => (alert.Kind, alert.Start) == (old.Alert.Kind, old.Alert.Start))).ToList();
        foreach (var alert in found)
        {
            db.PutAlert(ship, alert);
        }

        foreach (var old in gone)
        {
            db.Execute(
                """
                UPDATE alert SET withdrawn = 1, version = version + 1,
                  stood_until = coalesce($3, (SELECT max(min(last, received)) FROM batch WHERE ship = $2))
                WHERE id = $1
                """,
                old.Id, ship, old.Alert.Kind is AlertKind.OddReport ? old.Alert.Start : old.Alert.End?.AddTicks(-1));
        }

        db.CarryOverMovedAlerts(ship, found);
    }

    /// <summary>Adds or updates.</summary>
    public static void PutAlert(this Session db, string ship, Alert alert)
    {
        var old = db.FindAlert(ship, alert);
        if (old is null)
        {
            var id = db.Integer(
                "INSERT INTO alert (ship, kind, start, end, cause, severity, text) "
                    + "VALUES ($1, $2, $3, $4, $5, $6, $7) RETURNING id",
                ship, alert.Kind.Name(), alert.Start, alert.End, alert.Cause, alert.Severity.Name(), alert.Text);
            db.Announce(id!.Value, ship, alert);
        }
        else if (old.Alert != alert || old.IsWithdrawn)
        {
            db.Execute(
                "UPDATE alert SET end = $2, cause = $3, severity = $4, text = $5, withdrawn = 0, stood_until = NULL, "
                    + "version = version + 1 WHERE id = $1",
                old.Id, alert.End, alert.Cause, alert.Severity.Name(), alert.Text);
        }
    }

    public static List<AlertRecord> UnsentAlerts(this Session db, int limit) =>
        [.. db.Query($"{Select} WHERE sent < version LIMIT $1", Map, limit)];

    public static void MarkSent(this Session db, AlertRecord alert) =>
        db.Execute("UPDATE alert SET sent = $2 WHERE id = $1", alert.Id, alert.Version);

    /// <summary>The alert as it then stands.</summary>
    public static AlertRecord Acknowledge(this Session db, AlertRecord alert, Acknowledgement acknowledgement)
    {
        db.Execute("UPDATE alert SET acknowledged = $2, note = $3, version = version + 1 WHERE id = $1",
            alert.Id, acknowledgement.Time, acknowledgement.Note);
        return alert with { Acknowledgement = acknowledgement, Version = alert.Version + 1 };
    }

    /// <summary>Reads <see cref="Columns"/>.</summary>
    public static AlertRecord Map(SqlRow row) => new(
        row.Integer(0), row.Text(1),
        new(Vocabulary.Parse<AlertKind>(row.Text(2))!.Value, row.Time(3), row.Text(5))
        {
            End = row.TimeOrNull(4),
            Severity = Vocabulary.Parse<AlertSeverity>(row.Text(8))!.Value,
            Text = row.Text(9),
        },
        row.Integer(6) != 0, row.Integer(7), row.Has(10) ? new(row.Time(10), row.Has(11) ? row.Text(11) : null) : null);

    private static AlertRecord? FindAlert(this Session db, string ship, Alert alert) =>
        db.Query($"{Select} WHERE ship = $1 AND kind = $2 AND start = $3", Map, ship, alert.Kind.Name(), alert.Start)
            .FirstOrDefault();

    // Late data may move an alert's start. If a withdrawn alert overlaps one of its kind, they are the same to a person.
    // A long recomputation commits in parts, so the new one may be found later than the old one is withdrawn.
    private static void CarryOverMovedAlerts(this Session db, string ship, IReadOnlyCollection<Alert> found)
    {
        var withdrawn = db.Query(
            $"SELECT {Columns}, stood_until FROM alert WHERE ship = $1 AND stood_until IS NOT NULL ORDER BY start",
            row => (Map(row), row.Time(ColumnCount)), ship).ToList();
        foreach (var (old, stoodUntil) in withdrawn)
        {
            var moved = found
                .Where(alert => alert.Kind == old.Alert.Kind && alert.Start <= stoodUntil && !(alert.End <= old.Alert.Start))
                .MaxBy(alert => alert.Start);
            if (moved is null)
            {
                continue;
            }

            var successor = db.FindAlert(ship, moved)!;
            db.MoveProgress(old.Id, successor.Id);
            db.Execute("UPDATE alert SET stood_until = NULL WHERE id = $1", old.Id);
            if (old.Acknowledgement is { } acknowledgement && successor.Acknowledgement is null)
            {
                db.Acknowledge(successor, acknowledgement);
            }
        }
    }
}
