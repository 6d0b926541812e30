using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;

namespace CiiStream.Sources.Nmea;

/// <summary>Says whose a message is. <paramref name="Own"/> is the ship whose instruments speak on the stream.</summary>
internal sealed record Switchboard(Fleet Fleet, Ship? Own)
{
    /// <summary>The fleet's other ships are passed over too.</summary>
    public bool IsOwnOnly { get; init; }

    public static Switchboard Only(Fleet fleet, Ship ship) => new(fleet, ship) { IsOwnOnly = true };

    /// <summary>Null for a ship that is not wanted.</summary>
    public Ship? OwnerOf(Message message) =>
        message.Mmsi is not { } mmsi || mmsi == Own?.Mmsi ? Own
        : Fleet.Find(mmsi) is { } ship ? (!IsOwnOnly && Fleet.TakesNmea(ship) ? ship : null)
        : !message.IsOverheard && Own?.Mmsi is null ? Own
        : null;
}
