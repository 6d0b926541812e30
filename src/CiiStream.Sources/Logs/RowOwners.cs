using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>Says whose a row is: the named ship's, else by the layout's ship column, else by the file's name.</summary>
internal sealed class RowOwners
{
    private readonly TableReader _table;
    private readonly Fleet _fleet;
    private readonly Ship? _whole;
    private readonly int? _column;
    private (string Id, Ship? Ship) _latest = ("", null);

    /// <exception cref="Core.InputException">Nothing says which of the fleet's ships the table is of.</exception>
    public RowOwners(TableReader table, Fleet fleet, Ship? named)
    {
        (_table, _fleet) = (table, fleet);
        var layouts = named is null ? fleet.Layouts : [fleet.LayoutOf(named)];
        _column = layouts.Select(layout => layout.ShipColumn).OfType<string>().Select(table.Find).FirstOrDefault(at => at is not null);
        _whole = named ?? (_column is null ? fleet.OwnerOf(table.Name) : null);
    }

    /// <summary>Null for a row of an unknown ship, which gives a refusal, and for that of a ship not asked for.</summary>
    public Ship? Find(out string? refusal)
    {
        refusal = null;
        if (_column is not { } column)
        {
            return _whole;
        }

        if (_table.Damage is { } damage)
        {
            refusal = $"{_table.Place()}: {damage}";
            return null;
        }

        if (!_table[column].SequenceEqual(_latest.Id))
        {
            var id = _table[column].ToString();
            _latest = (id, _fleet.Find(id));
        }

        if (_whole is null && _latest.Ship is null)
        {
            refusal = $"{_table.Place(column)}: the fleet file has no ship {Vocabulary.Quote(_latest.Id)}. Add it, or mend the id.";
        }

        return _whole is null || _latest.Ship is null || ReferenceEquals(_latest.Ship, _whole) ? _whole ?? _latest.Ship : null;
    }
}
