using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Nmea;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>
/// Says whose a row is: by its MMSI, else the named ship's, else by the layout's ship column, else by the file's name.
/// </summary>
internal sealed class RowOwners
{
    private readonly TableReader _table;
    private readonly Fleet _fleet;
    private readonly Ship? _whole;
    private readonly int? _column;
    private readonly MmsiColumn? _mmsi;

    private readonly Dictionary<string, Ship>.AlternateLookup<ReadOnlySpan<char>> _seen =
        new Dictionary<string, Ship>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private string? _adopted;
    private int _strangers;

    /// <exception cref="InputException">Nothing says which of the fleet's ships the table is of.</exception>
    public RowOwners(TableReader table, Fleet fleet, Ship? named)
    {
        (_table, _fleet) = (table, fleet);
        _mmsi = MmsiColumn.Of(table, fleet, named is null ? fleet.Ships : [named]);
        if (IsBroadcast)
        {
            return;
        }

        var layouts = named is null ? fleet.Layouts : [fleet.LayoutOf(named, table)];
        _column = layouts.Select(layout => layout.ShipColumn).OfType<string>()
            .Select(table.Find).FirstOrDefault(at => at is not null);
        _whole = named ?? (_column is null ? fleet.OwnerOf(table.Name) : null);
    }

    /// <summary>NMEA or AIS, in which other ships are to be expected.</summary>
    public bool IsBroadcast => _mmsi is not null || _table is NmeaReader;

    /// <summary>Null if each row says whose it is.</summary>
    public Ship? OfAll => _column is null ? _whole : null;

    /// <inheritdoc cref="RowAccount.PassedOver"/>
    public int PassedOver => (_table as NmeaReader)?.PassedOver ?? _strangers;

    /// <summary>Null for a row of an unknown ship, which gives a refusal, and for that of a ship not asked for.</summary>
    /// <exception cref="InputException">Rows of two ids would count as the named ship's.</exception>
    public Ship? Find(out string? refusal)
    {
        refusal = null;
        if (_column is null && !IsBroadcast)
        {
            return _whole;
        }

        if (_table.Damage is { } damage)
        {
            refusal = $"{_table.Place()}: {damage}";
            return null;
        }

        if (_column is not { } column)
        {
            var owner = _table is NmeaReader nmea ? nmea.Owner : _mmsi!.Owner;
            _strangers += owner is null ? 1 : 0;
            return owner;
        }

        var id = _table[column];
        if (!_seen.TryGetValue(id, out var ship) && (ship = _fleet.Find(id.ToString()) ?? _whole) is not null)
        {
            _seen[id] = ReferenceEquals(ship, _whole) ? Adopt(id, column) : ship;
        }

        if (ship is null)
        {
            refusal = $"{_table.Place(column)}: the fleet file has no ship {Vocabulary.Quote(id)}. Add it, or mend the id.";
        }

        return _whole is null || ReferenceEquals(ship, _whole) ? ship : null;
    }

    // A log may call the named ship by another id, but rows of two ids are of two ships, and must not be added up.
    private Ship Adopt(ReadOnlySpan<char> id, int column)
    {
        if (!id.IsEmpty && !id.Equals(_adopted ??= id.ToString(), StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{_table.Place(column)}: both {Vocabulary.Quote(_adopted)} and {Vocabulary.Quote(id)} "
                + $"would count as {_whole!.Id}. Add the missing ship to the fleet file, or leave out --ship.");
        }

        return _whole!;
    }
}
