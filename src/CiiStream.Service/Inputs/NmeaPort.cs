using System.Globalization;
using System.Net;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Nmea;

namespace CiiStream.Service.Inputs;

internal enum NmeaLink
{
    Tcp,
    Udp,

    /// <summary>By TCP, to a server.</summary>
    Connect,
}

/// <summary>Where NMEA comes in, and whose it is. <paramref name="Name"/> begins messages about it.</summary>
internal sealed record NmeaPort(NmeaLink Link, EndPoint Address, NmeaShipResolver ShipResolver, string Name)
{
    /// <summary>Reads <c>[SHIP=][HOST:]PORT</c>. Only a server to connect to may have a name in place of an address.</summary>
    /// <exception cref="InputException">The text is no such thing, or no ship would take what comes.</exception>
    public static NmeaPort Parse(NmeaLink link, string text, Fleet fleet)
    {
        var (id, address) = text.LastIndexOf('=') is >= 0 and var equals ? (text[..equals], text[(equals + 1)..]) : (null, text);
        var colon = address.LastIndexOf(':');
        var host = colon < 0 ? "localhost" : address[..colon];
        var ip = host is "localhost" ? IPAddress.Loopback : IPAddress.TryParse(host, out var parsed) ? parsed : null;
        if (!ushort.TryParse(address[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            || (link is NmeaLink.Connect ? port == 0 || Uri.CheckHostName(host) is UriHostNameType.Unknown : ip is null))
        {
            throw Refusal(link is NmeaLink.Connect
                ? "Give a host and a port, as aurora=192.168.1.20:10110."
                : "Give a port, or an IP address and a port, as aurora=0.0.0.0:10110.");
        }

        var onlyShip = fleet.Ships is [var only] ? only : null;
        var own = id is null ? onlyShip : fleet.Choose(id);
        if (own is not null && !fleet.AcceptsNmea(own))
        {
            throw Refusal($"Add \"nmea\" to the layouts of {own.Id}.");
        }

        if (own is null && !fleet.Ships.Any(ship => ship.Mmsi is not null && fleet.AcceptsNmea(ship)))
        {
            throw Refusal("Name its ship, as aurora=10110, or give the ships an mmsi and the layout \"nmea\".");
        }

        EndPoint endPoint = ip is null ? new DnsEndPoint(host, port) : new IPEndPoint(ip, port);
        return new(link, endPoint, new(fleet, own), $"nmea {link.Name()} {address}");

        InputException Refusal(string remedy) => new($"--nmea-{link.Name()} cannot be {Vocabulary.Quote(text)}. {remedy}");
    }
}
