using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Drafting;

/// <summary>Runs of consecutive rows from all parts of a log, and the built-in layout that reads it, if there is one.</summary>
internal sealed record LogSample(IReadOnlyList<Column> Columns, Layout? BuiltIn)
{
    private const int MaxCells = 500_000;
    private const int MaxColumns = 2_000;
    private const int RunLength = 50;

    /// <summary>Null unless the log is an OVD table.</summary>
    public OvdSample? Ovd { get; private init; }

    /// <exception cref="InputException">The file is no table, or has no rows.</exception>
    public static LogSample Of(string path)
    {
        using var bytes = Unpacking.Open(path, path, []);
        var format = BatchFormats.Detect(bytes, path);
        if (format is BatchFormat.Nmea)
        {
            return new([], BuiltInLayouts.Nmea);
        }

        using var table = format.Open(bytes, path, [], () => AllKeys(format, path));
        if (table.Header.Count > MaxColumns)
        {
            throw new InputException($"{path}: a draft can be made of up to {MaxColumns} columns. Remove those of no use.");
        }

        var rows = Rows(table);
        return new(
            [.. table.Header.Select((header, i) => new Column(i, header, new(header), [.. rows.Select(row => row[i])]))],
            BuiltInLayouts.All.FirstOrDefault(layout => layout.MmsiColumn is not null && layout.MatchWith(table).IsWhole))
        {
            Ovd = OvdSample.Of(table),
        };
    }

    // Whenever the sample is full, every other run is dropped.
    private static List<string[]> Rows(TableReader table)
    {
        List<(long Run, string[] Cells)> rows = [];
        var stride = 1L;
        var maxRows = MaxCells / Math.Max(1, table.Header.Count);
        string? damage = null;
        for (var row = 0L; table.MoveNext(); row++)
        {
            damage ??= table.Damage is null ? null : $"{table.Place()}: {table.Damage}";
            if (table.Damage is null && row / RunLength % stride == 0)
            {
                rows.Add((row / RunLength, [.. table.Header.Select((_, i) => table[i].ToString())]));
            }

            if (rows.Count > maxRows)
            {
                stride *= 2;
                rows.RemoveAll(each => each.Run % stride != 0);
            }
        }

        if (rows.Count == 0)
        {
            throw new InputException(damage ?? $"{table.Name}: there are no rows. Give a log with rows under its header.");
        }

        return rows.ConvertAll(each => each.Cells);
    }

    // The JSON reader returns only the keys that a layout names, so this builds a layout with every key.
    private static JsonColumns AllKeys(BatchFormat format, string path)
    {
        var keys = format.Keys(Unpacking.Open(path, path, []), path, []).Names.Order(StringComparer.Ordinal).ToList();
        var time = keys.Remove(Iso19848Package.TimeKey) ? "time" : keys.FirstOrDefault("time");
        return new([new Layout("", [time], [.. keys.Select(key => new SignalColumn(Signal.Speed, key, Unit.Identity))], [])]);
    }
}
