using CiiStream.Core.Alerts;

namespace CiiStream.Storage.Sqlite;

/// <summary>What a receiver is to be sent next about an alert. The store holds the numbers.</summary>
internal enum AlertStep
{
    Done = 0,
    Start = 1,
    End = 2,

    /// <summary>It was found in days that were judged before, so it is news only if it is still open.</summary>
    StartIfOpen = 3,
}

/// <summary>An alert's start or end that a receiver has not been sent.</summary>
/// <param name="Progress">The row of its progress, which follows the alert when late data moves its start.</param>
internal sealed record AlertEvent(long Progress, AlertRecord Record, bool IsStart);

/// <summary>Each receiver's progress with each alert. A receiver hears only of alerts found after it was registered.</summary>
internal static class AlertOutbox
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromDays(30);

    /// <summary>Any other receiver is forgotten, so that it gets no old alerts if it comes back.</summary>
    public static void RegisterReceivers(this Session db, IReadOnlyCollection<string> names)
    {
        foreach (var removed in db.Query("SELECT name FROM receiver", row => row.Text(0)).Except(names).ToList())
        {
            db.Execute("DELETE FROM alert_progress WHERE receiver = $1", removed);
            db.Execute("DELETE FROM receiver WHERE name = $1", removed);
        }

        foreach (var name in names)
        {
            db.Execute("INSERT OR IGNORE INTO receiver VALUES ($1)", name);
        }
    }

    /// <summary>Oldest first. A ship with outstanding work is skipped until that is done.</summary>
    public static List<AlertEvent> DueEvents(this Session db, string receiver, DateTime now) =>
    [
        .. db.Query(
            $"""
            SELECT {AlertLog.Columns}, number, step FROM alert_progress JOIN alert ON alert.id = alert_progress.alert
            WHERE receiver = $1 AND step > 0
              AND CASE step
                WHEN {(int)AlertStep.Start} THEN start > $2 AND NOT withdrawn
                WHEN {(int)AlertStep.StartIfOpen} THEN start > $2 AND {AlertLog.IsOpen}
                ELSE NOT ({AlertLog.IsOpen}) END
              AND NOT EXISTS (SELECT 1 FROM work WHERE work.ship = alert.ship)
            ORDER BY id
            """,
            row => new AlertEvent(
                row.Integer(AlertLog.ColumnCount), AlertLog.Map(row),
                IsStart: (AlertStep)row.Integer(AlertLog.ColumnCount + 1) is not AlertStep.End),
            receiver, now - MaxAge),
    ];

    /// <summary>If another alert replaced this one while its end was on the way, that one is still news if open.</summary>
    public static void MarkDelivered(this Session db, AlertEvent sent) => db.Execute(
        $"""
        UPDATE alert_progress SET step = CASE
          WHEN $2 THEN {(int)AlertStep.End} WHEN alert = $3 THEN {(int)AlertStep.Done} ELSE {(int)AlertStep.StartIfOpen} END
        WHERE number = $1
        """,
        sent.Progress, sent.IsStart, sent.Record.Id);

    /// <summary>Queues a new alert for every receiver, unless it began before the day of the ship's first delivery.</summary>
    public static void Announce(this Session db, long id, string ship, Alert alert)
    {
        var (joined, judgedUntil) = db.Query(
            "SELECT (SELECT min(received) FROM batch WHERE ship = $1), (SELECT recompute_until FROM ship WHERE id = $1)",
            row => (row.TimeOrNull(0), row.TimeOrNull(1)), ship).Single();
        if (alert.Start >= joined?.Date)
        {
            var step = alert.Start < judgedUntil?.Date ? AlertStep.StartIfOpen : AlertStep.Start;
            db.Execute("INSERT INTO alert_progress (alert, receiver, step) SELECT $1, name, $2 FROM receiver", id, (int)step);
        }
    }

    /// <summary>A receiver that was told that the old alert is over hears of the new one only if that is open.</summary>
    public static void MoveProgress(this Session db, long oldId, long newId)
    {
        db.Execute("DELETE FROM alert_progress WHERE alert = $1", newId);
        db.Execute(
            "UPDATE alert_progress SET alert = $2, step = iif(step = $3, $4, step) WHERE alert = $1",
            oldId, newId, (int)AlertStep.Done, (int)AlertStep.StartIfOpen);
    }

    /// <summary>After all of a ship's days were judged again, the alerts that turned out to be over are history.</summary>
    public static void SettleRecomputedAlerts(this Session db, string ship) => db.Execute(
        $"""
        UPDATE alert_progress SET step = {(int)AlertStep.Done}
        WHERE step = {(int)AlertStep.StartIfOpen} AND alert IN (SELECT id FROM alert WHERE ship = $1 AND end IS NOT NULL)
        """,
        ship);
}
