using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>Says whose a row of an AIS table is. Most are of other people's ships, which is no fault.</summary>
internal sealed class MmsiColumn(TableReader table, int column, Dictionary<int, Ship> ships)
{
    /// <summary>Null unless the table is in an AIS layout of one of these ships.</summary>
    public static MmsiColumn? Of(TableReader table, Fleet fleet, IEnumerable<Ship> ships)
    {
        var takers = (
            from ship in ships
            where ship.Mmsi is not null
            let layout = fleet.LayoutOf(ship, table)
            where layout.MmsiColumn is not null && layout.MatchWith(table).IsWhole
            select (Ship: ship, Column: layout.MmsiColumn)).ToList();
        return takers is [var first, ..]
            ? new(table, table.Require(first.Column), takers.ToDictionary(each => each.Ship.Mmsi!.Value, each => each.Ship))
            : null;
    }

    /// <summary>Of the current row, which must not be damaged.</summary>
    public Ship? Owner => Numbers.TryParse(table[column], out var mmsi) && double.IsInteger(mmsi)
        ? ships.GetValueOrDefault((int)mmsi)
        : null;
}
