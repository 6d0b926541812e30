using System.Text.Json;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Storage.Sqlite;

/// <summary>A ship's voyage plan as it stands.</summary>
/// <param name="Version">Changes with each new issue.</param>
/// <param name="Plan">Without the issues that were replaced before the ship's latest day.</param>
/// <param name="Now">The end of the ship's latest day; null if it has none.</param>
internal sealed record StoredVoyagePlan(long Version, VoyagePlan Plan, DateTime? Now)
{
    /// <summary>What the latest day's projection follows.</summary>
    public Schedule Ahead => Now is { } now ? Schedule.Of(Plan.KnownBefore(now), now) : Schedule.Empty;
}

/// <summary>Each issue of a voyage plan, with the time from which it was known. Like the journal, they are input.</summary>
internal static class VoyagePlanLog
{
    /// <summary>The start of the ship's latest day; null if it has none.</summary>
    public static DateTime? LatestDay(this Session db, string ship) =>
        db.LatestRows(ship, Series.Of(Period.Day)).FirstOrDefault()?.Start;

    public static StoredVoyagePlan CurrentVoyagePlan(this Session db, string ship)
    {
        var day = db.LatestDay(ship);
        var version = db.Integer("SELECT max(id) FROM plan_issue WHERE ship = $1 AND superseded IS NULL", ship);
        return new(version ?? 0, db.VoyagePlanSince(ship, day.GetValueOrDefault()), day?.AddDays(1));
    }

    /// <summary>The ship with its decisions and its voyage plan, for computing the days that follow a checkpoint.</summary>
    public static Ship WithRecordedInput(this Session db, Ship ship, Checkpoint start)
    {
        var firstOpenDay = start.Daily.OpenFrom.GetValueOrDefault(Series.Of(Period.Day).Name);
        var since = new DateTime(Math.Max(0, firstOpenDay.Ticks - PlanRecord.MinNotice.Ticks), DateTimeKind.Utc);
        return db.WithDecisions(ship) with { VoyagePlan = db.VoyagePlanSince(ship.Id, since) };
    }

    /// <summary>From <paramref name="knownFrom"/> on, the ship has this plan and no other. Earlier days keep theirs.</summary>
    public static void ReplaceVoyagePlan(this Session db, string ship, VoyagePlan plan, DateTime knownFrom, DateTime received)
    {
        db.Execute(
            "UPDATE plan_issue SET superseded = $3 WHERE ship = $1 AND issued >= $2 AND superseded IS NULL",
            ship, knownFrom, received);
        foreach (var issue in plan.KnownFrom(knownFrom).Issues)
        {
            db.Execute(
                "INSERT INTO plan_issue (ship, received, issued, replaces_from, passages) VALUES ($1, $2, $3, $4, $5)",
                ship, received, issue.Issued, issue.From, JsonSerializer.Serialize(issue.Passages));
        }

        // No reading is metered by the plan, so the later days are carried on from their totals.
        db.AddWork(ship, knownFrom.Date, knownFrom.Date);
    }

    // Reads from the last issue before the time that replaced the whole plan, so old issues do not slow new readings.
    private static VoyagePlan VoyagePlanSince(this Session db, string ship, DateTime time) => new([.. db.Query(
        """
        SELECT issued, replaces_from, passages FROM plan_issue
        WHERE ship = $1 AND superseded IS NULL AND issued >= coalesce((
            SELECT max(issued) FROM plan_issue WHERE ship = $1 AND superseded IS NULL AND replaces_from = 0 AND issued < $2), 0)
        ORDER BY issued
        """,
        row => new PlanIssue(row.Time(0), row.Time(1), JsonSerializer.Deserialize<PlannedPassage[]>(row.Text(2))!),
        ship, time)]);
}
