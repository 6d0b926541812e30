using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>A reader of one table for each ship in it. <paramref name="survey"/> adds what the whole table shows.</summary>
internal sealed class LayoutReaders(TableReader table, Fleet fleet, LogSurvey? survey)
{
    private readonly Dictionary<string, RowReader> _readers = [];
    private (Ship? Ship, RowReader? Reader) _latest;

    /// <exception cref="Core.InputException">The table lacks a column of the ship's layout.</exception>
    public RowReader For(Ship ship)
    {
        if (!ReferenceEquals(ship, _latest.Ship))
        {
            var layout = _readers.ContainsKey(ship.Id) ? null : fleet.LayoutOf(ship, table);
            _latest = (ship, layout is null
                ? _readers[ship.Id]
                : _readers[ship.Id] = new(table, survey?.Complete(layout, ship) ?? layout));
        }

        return _latest.Reader!;
    }
}
