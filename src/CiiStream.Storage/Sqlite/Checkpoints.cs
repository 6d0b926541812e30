using System.Text.Json;
using CiiStream.Core.Checkpointing;
using CiiStream.Core.Ships;

namespace CiiStream.Storage.Sqlite;

/// <summary>A ship's pipeline after every reading before <see cref="Until"/>, and after no other.</summary>
internal sealed class Checkpoint
{
    public DateTime Until { get; set; }

    public ShipState State { get; init; } = new();

    /// <summary>For each series, the time from which its rows were not yet final.</summary>
    public Dictionary<string, DateTime> OpenFrom { get; init; } = [];

    public PackedCheckpoint Pack(Ship ship) =>
        new(Until, Packing.Pack(JsonSerializer.SerializeToUtf8Bytes(this, StateJson.For(ship))));
}

internal sealed record PackedCheckpoint(DateTime Until, byte[] Bytes);

/// <summary>A ship has one after its latest reading, and one after the last reading of a day at least every week.</summary>
internal static class Checkpoints
{
    /// <summary>The latest that has seen no reading at or after <paramref name="time"/>; else a fresh start.</summary>
    public static Checkpoint CheckpointBefore(this Session db, Ship ship, DateTime time) => db.Query(
        "SELECT state FROM checkpoint WHERE ship = $1 AND until <= $2 ORDER BY until DESC LIMIT 1",
        row => JsonSerializer.Deserialize<Checkpoint>(Packing.Unpack(row.Bytes(0)), StateJson.For(ship)),
        ship.Id, time).FirstOrDefault() ?? new();

    /// <summary>The time of the first that has seen a reading, else of the last; without a reading, the start of time.</summary>
    public static DateTime CheckpointAfter(this Session db, string ship, DateTime? reading) => new(db.Integer("""
        SELECT coalesce(
            (SELECT min(until) FROM checkpoint WHERE ship = $1 AND until > $2),
            (SELECT max(until) FROM checkpoint WHERE ship = $1 AND $2 IS NOT NULL))
        """, ship, reading) ?? 0, DateTimeKind.Utc);

    public static void ReplaceCheckpoints(this Session db, string ship, DateTime since, IEnumerable<PackedCheckpoint> checkpoints)
    {
        db.Execute("DELETE FROM checkpoint WHERE ship = $1 AND until >= $2", ship, since);
        foreach (var (until, bytes) in checkpoints)
        {
            db.Execute("INSERT OR REPLACE INTO checkpoint VALUES ($1, $2, $3)", ship, until, bytes);
        }
    }
}
