using CiiStream.Core.Alerts;
using CiiStream.Core.Text;

namespace CiiStream.Storage.Sqlite;

/// <summary>How far the webhook has got with an alert.</summary>
internal enum WebhookProgress
{
    /// <summary>Nothing is left to post: the alert is historical, or its end was posted.</summary>
    None,
    Start,
    End,

    /// <summary>It was found in days that were judged before. The end of the recomputation decides.</summary>
    Undecided,
}

/// <summary>
/// An alert on record. One that a recomputation no longer finds is withdrawn. The version rises with each change.
/// </summary>
internal sealed record AlertRecord(long Id, string Ship, Alert Alert, bool IsWithdrawn, long Version, WebhookProgress ToPost)
{
    public bool IsOpen => Alert.End is null && !IsWithdrawn;
}

/// <summary>Every ship's alerts, and what InfluxDB and the webhook have been sent of them.</summary>
internal static class AlertLog
{
    private const string Select =
        "SELECT id, ship, kind, start, end, cause, withdrawn, version, to_tell, severity, text FROM alert";
    private const string IsOpen = "end IS NULL AND NOT withdrawn";

    private static readonly TimeSpan MaxAgeToPost = TimeSpan.FromDays(30);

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
            // Late data may move an open alert's start. It is still the same alert, and must not be posted twice.
            var successor = old is { IsOpen: true, Alert.Kind: not AlertKind.OddReport }
                ? found.FirstOrDefault(alert => alert.Kind == old.Alert.Kind && alert.End is null)
                : null;
            if (successor is not null)
            {
                db.Execute("UPDATE alert SET to_tell = $4 WHERE ship = $1 AND kind = $2 AND start = $3",
                    ship, successor.Kind.Name(), successor.Start, (int)old.ToPost);
            }

            db.Execute("UPDATE alert SET withdrawn = 1, version = version + 1, to_tell = $2 WHERE id = $1",
                old.Id, (int)(successor is null && old.ToPost is WebhookProgress.End
                    ? WebhookProgress.End
                    : WebhookProgress.None));
        }
    }

    /// <summary>
    /// After all of a ship's days were judged again, an alert is posted only if it is open and none of its kind was before.
    /// If it replaces an alert that was already posted, only its end is posted.
    /// </summary>
    public static void SettleRecomputedAlerts(this Session db, string ship)
    {
        var alerts = db.Alerts(ship).ToList();
        var replaced = alerts.FindAll(old => old is { IsWithdrawn: true, ToPost: WebhookProgress.End });
        foreach (var found in alerts.Where(found => found.ToPost is WebhookProgress.Undecided))
        {
            var predecessor = replaced.Find(
                old => old.Alert.Kind == found.Alert.Kind && found.Alert.Kind is not AlertKind.OddReport);
            if (!found.IsOpen)
            {
                db.SetToPost(found, WebhookProgress.None);
            }
            else if (predecessor is null)
            {
                db.SetToPost(found, WebhookProgress.Start);
            }
            else
            {
                db.SetToPost(found, WebhookProgress.End);
                db.SetToPost(predecessor, WebhookProgress.None);
            }
        }
    }

    /// <summary>Adds or updates.</summary>
    public static void PutAlert(this Session db, string ship, Alert alert)
    {
        var old = db.Query($"{Select} WHERE ship = $1 AND kind = $2 AND start = $3", Map, ship, alert.Kind.Name(), alert.Start)
            .FirstOrDefault();
        if (old is null)
        {
            db.Execute(
                "INSERT INTO alert (ship, kind, start, end, cause, severity, text, to_tell) "
                    + "VALUES ($1, $2, $3, $4, $5, $6, $7, $8)",
                ship, alert.Kind.Name(), alert.Start, alert.End, alert.Cause, alert.Severity.Name(), alert.Text,
                (int)db.FirstToPost(ship, alert));
        }
        else if (old.Alert != alert || old.IsWithdrawn)
        {
            db.Execute(
                "UPDATE alert SET end = $2, cause = $3, severity = $4, text = $5, withdrawn = 0, version = version + 1 "
                    + "WHERE id = $1",
                old.Id, alert.End, alert.Cause, alert.Severity.Name(), alert.Text);
        }
    }

    public static List<AlertRecord> UnsentAlerts(this Session db, int limit) =>
        [.. db.Query($"{Select} WHERE sent < version LIMIT $1", Map, limit)];

    public static void MarkSent(this Session db, AlertRecord alert) =>
        db.Execute("UPDATE alert SET sent = $2 WHERE id = $1", alert.Id, alert.Version);

    /// <summary>
    /// The oldest alert to post to the webhook. A ship with outstanding work is skipped until that is done.
    /// </summary>
    public static AlertRecord? NextToPost(this Session db, DateTime now) => db.Query($"""
        {Select} WHERE to_tell > 0
            AND (to_tell = {(int)WebhookProgress.Start} AND start > $1 OR to_tell = {(int)WebhookProgress.End} AND NOT ({IsOpen}))
        AND NOT EXISTS (SELECT 1 FROM work WHERE work.ship = alert.ship) ORDER BY id LIMIT 1
        """, Map, now - MaxAgeToPost).FirstOrDefault();

    public static void MarkPosted(this Session db, AlertRecord alert) =>
        db.SetToPost(alert, alert.ToPost is WebhookProgress.Start ? WebhookProgress.End : WebhookProgress.None);

    private static void SetToPost(this Session db, AlertRecord alert, WebhookProgress toTell) =>
        db.Execute("UPDATE alert SET to_tell = $2 WHERE id = $1", alert.Id, (int)toTell);

    // An alert that began before the day on which the ship first delivered is not posted.
    private static WebhookProgress FirstToPost(this Session db, string ship, Alert alert)
    {
        var (joined, judgedUntil) = db.Query(
            "SELECT (SELECT min(received) FROM batch WHERE ship = $1), (SELECT recompute_until FROM ship WHERE id = $1)",
            row => (row.TimeOrNull(0), row.TimeOrNull(1)), ship).Single();
        if (joined is null || alert.Start < joined.Value.Date)
        {
            return WebhookProgress.None;
        }

        return alert.Start < judgedUntil?.Date ? WebhookProgress.Undecided : WebhookProgress.Start;
    }

    private static AlertRecord Map(SqlRow row) => new(
        row.Integer(0), row.Text(1),
        new(Vocabulary.Parse<AlertKind>(row.Text(2))!.Value, row.Time(3), row.Text(5))
        {
            End = row.TimeOrNull(4),
            Severity = Vocabulary.Parse<AlertSeverity>(row.Text(9))!.Value,
            Text = row.Text(10),
        },
        row.Integer(6) != 0, row.Integer(7), (WebhookProgress)row.Integer(8));
}
