using System.Text.Json;
using System.Text.Json.Nodes;
using CiiStream.Core.Advice;
using CiiStream.Core.Checkpointing;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Storage.Sqlite;

/// <summary>A ship's pipeline after every reading before <see cref="Until"/>, and after no other.</summary>
internal sealed class Checkpoint
{
    public DateTime Until { get; set; }

    /// <summary>The time of the latest permanent checkpoint, which may be this one.</summary>
    public DateTime Since { get; set; }

    public MeteringPart Metering { get; set; } = new();

    public DailyPart Daily { get; set; } = new();

    /// <summary>What metering has passed on since <see cref="Since"/>, apart from minutes and hours.</summary>
    public List<DayTotals> Totals { get; init; } = [];

    internal ShipState State => new(Metering.State, Daily.State);

    /// <summary>For each series of its kind, the time from which its rows were not yet final.</summary>
    public SortedDictionary<string, DateTime> OpenFrom(Series series) => series.IsShort ? Metering.OpenFrom : Daily.OpenFrom;

    public PackedCheckpoint Pack(Ship ship, bool isTemporary, bool withDaily) => new(
        new(Until, Since, isTemporary, withDaily, Schema.Version),
        PackPart(Metering, ship), withDaily ? PackPart(Daily, ship) : null, PackPart(Totals, ship));

    public static byte[] PackPart<T>(T part, Ship ship) =>
        Packing.Pack(JsonSerializer.SerializeToUtf8Bytes(part, StateJson.For(ship)));

    public static T UnpackPart<T>(byte[] bytes, Ship ship) =>
        JsonSerializer.Deserialize<T>(Packing.Unpack(bytes), StateJson.For(ship)) ?? throw new JsonException(
            "The state is null.");

    public static bool IsUnreadable(Exception error) =>
        error is JsonException or InvalidDataException or InvalidOperationException or FormatException or ArgumentException;
}

internal sealed class MeteringPart
{
    public MeteringState State { get; init; } = new();

    public SortedDictionary<string, DateTime> OpenFrom { get; init; } = [];

    /// <summary>Of the latest reading's day.</summary>
    public List<NoticeTally> Notices { get; init; } = [];
}

internal sealed class DailyPart
{
    public DailyState State { get; init; } = new();

    public SortedDictionary<string, DateTime> OpenFrom { get; init; } = [];
}

/// <summary>
/// A day or a part of a voyage, with what the advice of the minutes and hours before and after it was based on.
/// </summary>
internal sealed record DayTotals(Interval Window, AdviceBasis Before, AdviceBasis After);

/// <param name="Until">See <see cref="Checkpoint.Until"/>.</param>
/// <param name="Since">The previous permanent checkpoint, at which its totals start.</param>
/// <param name="IsTemporary">It lies within a day, and is deleted when it is an hour old.</param>
/// <param name="HasDaily">Otherwise its daily part follows from an earlier one and the totals between.</param>
/// <param name="Version">Of the store that wrote it.</param>
internal sealed record CheckpointHeader(DateTime Until, DateTime Since, bool IsTemporary, bool HasDaily, int Version);

internal sealed record PackedCheckpoint(CheckpointHeader Header, byte[] Metering, byte[]? Daily, byte[] Totals)
{
    /// <summary>Without a stored daily part, that part is left empty.</summary>
    public Checkpoint Unpack(Ship ship)
    {
        var checkpoint = Header.Version == 1 ? Migrate(ship) : new()
        {
            Metering = Checkpoint.UnpackPart<MeteringPart>(Metering, ship),
            Daily = Daily is null ? new() : Checkpoint.UnpackPart<DailyPart>(Daily, ship),
            Totals = Header.IsTemporary ? UnpackTotals(ship) : [],
        };
        checkpoint.Until = Header.Until;
        checkpoint.Since = Header.IsTemporary ? Header.Since : Header.Until;
        return checkpoint;
    }

    public List<DayTotals> UnpackTotals(Ship ship) => Checkpoint.UnpackPart<List<DayTotals>>(Totals, ship);

    // Version 1 kept all in one value.
    private Checkpoint Migrate(Ship ship)
    {
        var json = JsonNode.Parse(Packing.Unpack(Metering))?.AsObject() ?? throw new JsonException("The state is null.");
        Schema.Migrate(json, Header.Version);
        return json.Deserialize<Checkpoint>(StateJson.For(ship))!;
    }
}
