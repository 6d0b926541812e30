using System.Text.Json;
using System.Text.Json.Nodes;
using CiiStream.Core.Checkpointing;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Storage.Sqlite;

/// <summary>A ship's pipeline after every reading before <see cref="Until"/>, and after no other.</summary>
internal sealed class Checkpoint
{
    public DateTime Until { get; set; }

    public ShipState State { get; init; } = new();

    /// <summary>For each series, the time from which its rows were not yet final.</summary>
    public Dictionary<string, DateTime> OpenFrom { get; init; } = [];

    public static Checkpoint Unpack(byte[] bytes, int version, Ship ship)
    {
        var json = Packing.Unpack(bytes);
        if (version != Schema.Version && JsonNode.Parse(json) is JsonObject older)
        {
            Schema.Migrate(older, version);
            json = JsonSerializer.SerializeToUtf8Bytes(older);
        }

        return JsonSerializer.Deserialize<Checkpoint>(json, StateJson.For(ship)) ?? throw new JsonException("The state is null.");
    }

    public PackedCheckpoint Pack(Ship ship) =>
        new(Until, Packing.Pack(JsonSerializer.SerializeToUtf8Bytes(this, StateJson.For(ship))));
}

internal sealed record PackedCheckpoint(DateTime Until, byte[] Bytes);

/// <summary>The state that stands in for a ship's expired readings cannot be read, so nothing can be computed from it.</summary>
internal sealed class LostStateException(string ship, DateTime horizon) : IOException(
    $"The stored state of {ship} at {FieldValue.Iso(horizon)} cannot be read, and the readings before it have expired. "
    + "Its results stay as they are, and new readings are kept. Restore the store from a backup.");

/// <summary>A ship has one after its latest reading, and one after the last reading of a day at least every week.</summary>
internal static class Checkpoints
{
    /// <summary>
    /// The latest readable one that has seen no reading at or after <paramref name="time"/>, and none before the horizon.
    /// A fresh start only if the journal is whole.
    /// </summary>
    /// <param name="onUnreadable">Gets the time of each one that is passed over, and the reason.</param>
    /// <exception cref="LostStateException">The journal is not whole, and no checkpoint can be read.</exception>
    public static Checkpoint CheckpointBefore(
        this Session db, Ship ship, DateTime time, Action<DateTime, string> onUnreadable, IDayScorer? models = null)
    {
        var horizon = db.RecordOf(ship.Id).Horizon;
        var candidates = db.Query(
            "SELECT until, version, state FROM checkpoint "
                + "WHERE ship = $1 AND until BETWEEN $2 AND max($2, $3) ORDER BY until DESC",
            row => (Until: row.Time(0), Version: (int)row.Integer(1), Bytes: row.Bytes(2)), ship.Id, horizon, time);
        foreach (var (until, version, bytes) in candidates)
        {
            try
            {
                var checkpoint = Checkpoint.Unpack(bytes, version, ship);
                if (version == 1)
                {
                    db.LearnStoredDays(ship, checkpoint, models);
                }

                return checkpoint;
            }
            catch (Exception error) when (error is JsonException or InvalidDataException or InvalidOperationException
                or FormatException or ArgumentException)
            {
                onUnreadable(until, error.Message);
            }
        }

        return horizon == DateTime.MinValue ? new() : throw new LostStateException(ship.Id, horizon);
    }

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
            db.Execute("INSERT OR REPLACE INTO checkpoint VALUES ($1, $2, $3, $4)", ship, until, bytes, Schema.Version);
        }
    }
}
