using System.Text.Json;
using CiiStream.Core.Ships;

namespace CiiStream.Storage.Sqlite;

/// <summary>What a person decided about an entry of the review list. It stays on record when it is withdrawn.</summary>
/// <param name="Entry">The entry's id.</param>
/// <param name="Reported">The entry's figures when the decision was made.</param>
/// <param name="Decisions">One for a report or a day, and one for each day of a run of days, oldest first.</param>
internal sealed record DecisionRecord(string Entry, Figures Reported, Decision[] Decisions, string? Note)
{
    public long Id { get; init; }

    public DateTime Made { get; init; }

    public DateTime? Withdrawn { get; init; }

    public Decision First => Decisions[0];
}

/// <summary>The decisions that were made in the service. Like the journal, they are input.</summary>
internal static class DecisionLog
{
    private const string Select = "SELECT id, made, withdrawn, entry, reported, decisions, note FROM decision WHERE ship = $1";

    /// <summary>Newest first.</summary>
    public static List<DecisionRecord> Decisions(this Session db, string ship) =>
        [.. db.Query($"{Select} ORDER BY id DESC", Map, ship)];

    public static DecisionRecord? FindDecision(this Session db, string ship, long id) =>
        db.Query($"{Select} AND id = $2", Map, ship, id).SingleOrDefault();

    /// <summary>The ship with the decisions in force, which follow those of the fleet file.</summary>
    public static Ship WithDecisions(this Session db, Ship ship)
    {
        var inForce = db.Query($"{Select} AND withdrawn IS NULL ORDER BY id", Map, ship.Id).ToList();
        return inForce is []
            ? ship
            : ship with { Decisions = [.. ship.Decisions, .. inForce.SelectMany(each => each.Decisions)] };
    }

    /// <summary>Returns its id.</summary>
    public static long AddDecision(this Session db, string ship, DecisionRecord record)
    {
        db.AddWork(ship, record.First.Time.Date);
        return db.Integer(
            "INSERT INTO decision (ship, made, entry, reported, decisions, note) VALUES ($1, $2, $3, $4, $5, $6) RETURNING id",
            ship, record.Made, record.Entry, JsonSerializer.Serialize(record.Reported),
            JsonSerializer.Serialize(record.Decisions), record.Note)!.Value;
    }

    public static void WithdrawDecision(this Session db, string ship, DecisionRecord record, DateTime now)
    {
        db.AddWork(ship, record.First.Time.Date);
        db.Execute("UPDATE decision SET withdrawn = $2 WHERE id = $1", record.Id, now);
    }

    private static DecisionRecord Map(SqlRow row) => new(
        row.Text(3), JsonSerializer.Deserialize<Figures>(row.Text(4)), JsonSerializer.Deserialize<Decision[]>(row.Text(5))!,
        row.Has(6) ? row.Text(6) : null)
    {
        Id = row.Integer(0),
        Made = row.Time(1),
        Withdrawn = row.TimeOrNull(2),
    };
}
