using System.Globalization;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Layouts;

/// <summary>The time of a table's current row, from one column or from a date and a time apart.</summary>
internal sealed class RowTimes(TableReader table, Layout layout)
{
    private readonly int[] _columns = [.. layout.TimeColumns.Select(table.Require)];
    private readonly int? _zoneColumn = layout.Zone is { } zone ? table.Require(zone.Column) : null;
    private readonly TimeParser _parser = new(layout);

    /// <inheritdoc cref="TimeParser.ProvenOrder"/>
    public DateOrder? ProvenOrder => _parser.ProvenOrder;

    public DateOrder? StatedOrder => layout.DateOrder;

    /// <summary>Whether the first cell alone gives the time, with no second column and no time zone.</summary>
    public bool IsFirstCellOnly => _columns is [0] && layout is { TimeZone: null, Zone: null };

    /// <summary>A refusal starts with the row's place.</summary>
    public ParsedTime Read()
    {
        if (_zoneColumn is { } column && ReadZone(column) is { } refusal)
        {
            return new(default, false, refusal);
        }

        var time = _columns is [var date, var clock] ? ParseJoined(table[date], table[clock]) : _parser.Parse(table[_columns[0]]);
        return time.Refusal is not null ? WithPlace(time)
            : time.IsDate || layout.ClockAhead == default ? time
            : time with { Time = time.Time - layout.ClockAhead };
    }

    /// <summary>Null, or why the cell is no zone.</summary>
    private string? ReadZone(int column)
    {
        if (layout.Zone!.Parse(table[column].ToString()) is not { } offset)
        {
            return $"{table.Place(column)}: {Vocabulary.Quote(table[column])} is not a time zone. {ZoneColumn.Remedy}";
        }

        _parser.RowOffset = offset;
        return null;
    }

    private ParsedTime WithPlace(in ParsedTime time) => time with { Refusal = $"{table.Place(_columns[0])}: {time.Refusal}" };

    private ParsedTime ParseJoined(ReadOnlySpan<char> date, ReadOnlySpan<char> clock)
    {
        Span<char> both = stackalloc char[80];
        var time = _parser.Parse(both.TryWrite($"{date} {clock}", out var length) ? both[..length] : $"{date} {clock}");

        // A spreadsheet may write the date as a number of days, or with a midnight of its own.
        return time.Refusal is not null && !clock.IsEmpty
            && Timestamp.Parse(date) is { Offset: null, TimeOfDay: null or { Ticks: 0 } } stamp
            && stamp.ToUtc(layout.DateOrder) is { } day
            ? _parser.Parse(string.Create(CultureInfo.InvariantCulture, $"{day:yyyy-MM-dd} {clock}"))
            : time;
    }
}
