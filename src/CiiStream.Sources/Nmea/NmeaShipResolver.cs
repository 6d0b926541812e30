using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;

namespace CiiStream.Sources.Nmea;

/// <summary>Finds the ship of a message. <paramref name="Own"/> is the ship whose instruments send the stream.</summary>
internal sealed record NmeaShipResolver(Fleet Fleet, Ship? Own)
{
    /// <summary>Messages of the fleet's other ships are ignored too.</summary>
    public bool IsOwnOnly { get; init; }

    /// <summary>Those of the stream's own ship. A shared feed has options only if all its ships have the same.</summary>
    public NmeaOptions Options => Own?.Nmea
        ?? (Fleet.Ships.Where(Fleet.AcceptsNmea).Select(ship => ship.Nmea).Distinct().ToList() is [var shared] ? shared : new());

    public static NmeaShipResolver Only(Fleet fleet, Ship ship) => new(fleet, ship) { IsOwnOnly = true };

    /// <summary>Null for a ship that is not wanted.</summary>
    public Ship? OwnerOf(Message message)
    {
        if (message.Mmsi is not { } mmsi || mmsi == Own?.Mmsi)
        {
            return Own;
        }

        if (Fleet.Find(mmsi) is { } ship)
        {
            return !IsOwnOnly && Fleet.AcceptsNmea(ship) ? ship : null;
        }

        return !message.IsReceivedByRadio && Own?.Mmsi is null ? Own : null;
    }
}
