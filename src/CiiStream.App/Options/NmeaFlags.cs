using System.CommandLine;
using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;

namespace CiiStream.App.Options;

/// <summary>Sets the <c>nmea_</c> keys of all ships for one run.</summary>
internal sealed class NmeaFlags
{
    private readonly Option<DateTime?> _date = Flags.Date("--nmea-date", "The UTC date on which undated NMEA starts.");
    private readonly Option<bool> _noChecksum = new("--nmea-no-checksum") { Description = "Accept NMEA without checksums." };
    private readonly Option<bool> _rollover = new("--nmea-week-rollover") { Description = "NMEA dates are 1,024 weeks behind." };

    public void AddTo(Command command) => command.AddAll([_date, _noChecksum, _rollover]);

    public Fleet Apply(ParseResult args, Fleet fleet) => fleet.With(ship => ship with
    {
        Nmea = new NmeaOptions
        {
            Date = args.GetValue(_date)?.Date ?? ship.Nmea.Date,
            AllowsNoChecksum = args.GetValue(_noChecksum) || ship.Nmea.AllowsNoChecksum,
            HasWeekRollover = args.GetValue(_rollover) || ship.Nmea.HasWeekRollover,
        },
    });
}
