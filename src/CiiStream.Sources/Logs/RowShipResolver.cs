using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Nmea;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>
/// Finds the ship of a row: by its MMSI, else the named ship, else by the layout's ship column, else by the file's name.
/// </summary>
internal sealed class RowShipResolver
{
    private readonly TableReader _table;
    private readonly Fleet _fleet;
    private readonly Ship? _tableShip;
    private readonly int? _column;
    private readonly MmsiColumn? _mmsi;

    private readonly Dictionary<string, Ship>.AlternateLookup<ReadOnlySpan<char>> _seen =
        new Dictionary<string, Ship>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private string? _alias;
    private int _otherShipRows;

    /// <exception cref="InputException">The table's ship cannot be determined.</exception>
    public RowShipResolver(TableReader table, Fleet fleet, Ship? named, IReadOnlyList<Layout>? layouts = null)
    {
        _table = table;
        _fleet = fleet;
        _mmsi = MmsiColumn.Of(table, fleet, named is null ? fleet.Ships : [named]);
        if (IsBroadcast)
        {
            return;
        }

        layouts ??= named is null ? fleet.Layouts : [fleet.LayoutOf(named, table)];
        var naming = layouts.FirstOrDefault(layout => layout.ShipColumnIn(table) is not null);
        _column = naming?.ShipColumnIn(table);
        _tableShip = named ?? (naming is null ? fleet.OwnerOf(table.Name) : null);

        // OVD always names the ship, also for a fleet of one whose file gives no IMO number.
        if (naming is { IsOvd: true } && fleet.Ships is [{ Imo: null } only])
        {
            _tableShip = only;
        }
    }

    /// <summary>NMEA or AIS, in which other ships are to be expected.</summary>
    public bool IsBroadcast => _mmsi is not null || _table is NmeaReader;

    /// <summary>The ship of all rows; null if each row names its own.</summary>
    public Ship? ShipOfAllRows => _column is null ? _tableShip : null;

    /// <inheritdoc cref="RowCounts.PassedOver"/>
    public int PassedOver => (_table as NmeaReader)?.PassedOver ?? _otherShipRows;

    /// <summary>Null for a row of an unknown ship, which gives a refusal, and for that of a ship not asked for.</summary>
    /// <exception cref="InputException">Rows of two ids would count as the named ship's.</exception>
    public Ship? Find(out string? refusal)
    {
        refusal = null;
        if (_column is null && !IsBroadcast)
        {
            return _tableShip;
        }

        if (_table.Damage is { } damage)
        {
            refusal = $"{_table.Place()}: {damage}";
            return null;
        }

        if (_column is not { } column)
        {
            var owner = _table is NmeaReader nmea ? nmea.Owner : _mmsi!.Owner;
            _otherShipRows += owner is null ? 1 : 0;
            return owner;
        }

        var id = _table[column];
        if (!_seen.TryGetValue(id, out var ship))
        {
            ship = _fleet.Find(id.ToString()) ?? (IsOtherImo(id) ? null : _tableShip);
            if (ship is not null)
            {
                _seen[id] = ReferenceEquals(ship, _tableShip) ? AcceptAlias(id, column) : ship;
            }
        }

        if (ship is null)
        {
            refusal = $"{_table.Place(column)}: {UnknownShip(id.ToString())}";
        }

        return _tableShip is null || ReferenceEquals(ship, _tableShip) ? ship : null;
    }

    public static string UnknownShip(string id) => $"the fleet file has no ship {Vocabulary.Quote(id)}. "
        + (ImoNumber.Parse(id) is { } imo ? $"Give its ship the key imo = {imo}, or mend it." : "Add it, or mend the id.");

    private bool IsOtherImo(ReadOnlySpan<char> id) => _tableShip?.Imo is not null && ImoNumber.Parse(id.ToString()) is not null;

    // A log may call the named ship by another id, but rows of two ids are of two ships, and must not be added up.
    private Ship AcceptAlias(ReadOnlySpan<char> id, int column)
    {
        if (id.IsEmpty)
        {
            return _tableShip!;
        }

        _alias ??= id.ToString();
        if (!id.Equals(_alias, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{_table.Place(column)}: both {Vocabulary.Quote(_alias)} and {Vocabulary.Quote(id)} "
                + $"would count as {_tableShip!.Id}. Add the missing ship to the fleet file, "
                + (ImoNumber.Parse(_alias) is null ? "or leave out --ship." : "and give each ship its imo."));
        }

        return _tableShip!;
    }
}
