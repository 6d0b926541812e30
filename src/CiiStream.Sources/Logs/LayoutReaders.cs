using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>
/// One row reader for each ship in a table. <paramref name="survey"/> adds what was inferred from the whole table.
/// </summary>
internal sealed class LayoutReaders(TableReader table, Fleet fleet, LogSurvey? survey)
{
    private readonly Dictionary<string, RowReader> _readers = [];
    private (Ship? Ship, RowReader? Reader) _latest;

    /// <summary>Of all ships, in the order of their arrival.</summary>
    public IReadOnlyList<DeliveryNote> Notes { get; init; } = [];

    /// <exception cref="Core.InputException">The table lacks a column of the ship's layout.</exception>
    public RowReader For(Ship ship)
    {
        if (!ReferenceEquals(ship, _latest.Ship))
        {
            if (!_readers.TryGetValue(ship.Id, out var reader))
            {
                var layout = fleet.LayoutOf(ship, table);
                reader = new(table, survey?.Complete(layout, ship) ?? layout, NotesOf(ship));
                _readers[ship.Id] = reader;
            }

            _latest = (ship, reader);
        }

        return _latest.Reader!;
    }

    private DeliveryNotes NotesOf(Ship ship) => new(Notes.Where(note => note.Ship == ship.Id));
}
