using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>Finds the ship of a row of an AIS table. Most rows are of ships outside the fleet, which is not an error.</summary>
internal sealed class MmsiColumn(TableReader table, int column, Dictionary<int, Ship> ships)
{
    /// <summary>Null unless the table is in an AIS layout of one of these ships.</summary>
    public static MmsiColumn? Of(TableReader table, Fleet fleet, IEnumerable<Ship> ships)
    {
        var matches = (
            from ship in ships
            where ship.Mmsi is not null
            let layout = fleet.LayoutOf(ship, table)
            where layout.MmsiColumn is not null && layout.MatchWith(table).IsWhole
            select (Ship: ship, Column: layout.MmsiColumn)).ToList();
        return matches is [var first, ..]
            ? new(table, table.Require(first.Column), matches.ToDictionary(each => each.Ship.Mmsi!.Value, each => each.Ship))
            : null;
    }

    /// <summary>Of the current row, which must not be damaged.</summary>
    public Ship? Owner => Numbers.TryParse(table[column], out var mmsi) && double.IsInteger(mmsi)
        ? ships.GetValueOrDefault((int)mmsi)
        : null;
}
