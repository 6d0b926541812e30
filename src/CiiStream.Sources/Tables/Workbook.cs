using System.Globalization;
using System.IO.Compression;
using System.Text;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Layouts;
using ExcelDataReader;

namespace CiiStream.Sources.Tables;

/// <summary>Gives one sheet of an Excel workbook as CSV, in which a line's number is its row's.</summary>
internal static class Workbook
{
    private const int MaxUnpackedBytes = 256 * 1024 * 1024;
    private const int MaxCells = 10_000_000;

    // ExcelDataReader asks for Windows-1252 whatever it reads.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Whether the stream starts as a ZIP archive does. It is left at its start.</summary>
    public static bool IsWorkbook(Stream bytes)
    {
        Span<byte> start = stackalloc byte[4];
        bytes.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        bytes.Position = 0;
        return start.SequenceEqual("PK\u0003\u0004"u8);
    }

    /// <summary>The sheet that a layout names, else the visible one with most of their columns, else the only table.</summary>
    /// <exception cref="InputException">It is no workbook, or several sheets fit equally.</exception>
    /// <exception cref="TooLargeException">It is past a limit.</exception>
    public static byte[] ToCsv(Stream bytes, string name, int limit, IReadOnlyList<Layout> layouts)
    {
        var sheets = Read(bytes, name, limit, [.. layouts.Select(layout => layout.Sheet).OfType<string>()]);
        if (!sheets.Any(sheet => sheet.IsNamed) && layouts is [_, ..] && layouts.All(layout => layout.Sheet is not null))
        {
            throw new InputException($"{name}: there is no sheet {Vocabulary.Quote(layouts[0].Sheet)}. "
                + Vocabulary.Suggest(layouts[0].Sheet!, sheets.Select(sheet => sheet.Name)));
        }

        var best = sheets.GroupBy(sheet => CsvHeader.Of(sheet.Csv, layouts) is var heading && heading.Line > 0
                ? (sheet.IsNamed, heading.Score.Known, heading.Score.OverValues > 1 && heading.Score.IsAsWide, IsFilled: true)
                : default)
            .MaxBy(equals => equals.Key)?.ToList();
        if (best is null)
        {
            throw new InputException($"{name}: the workbook has no visible sheet. Unhide the one to read.");
        }

        if (best is not [var only])
        {
            var names = string.Join(", ", best.Take(12).Select(sheet => Vocabulary.Quote(sheet.Name)));
            throw new InputException($"{name}: the sheets {names} fit equally. "
                + "Set sheet = \"NAME\" in a log's layout, hide the others, or save each as a file of its own.");
        }

        return Encoding.UTF8.GetBytes(only.Csv);
    }

    private static List<Sheet> Read(Stream bytes, string name, int limit, string[] named)
    {
        try
        {
            using (var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true))
            {
                // No entry is unpacked past the size that it states.
                if (archive.Entries.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
                {
                    throw TooLarge($"{MaxUnpackedBytes >> 20} MB, unpacked");
                }
            }

            bytes.Position = 0;
            using var book = ExcelReaderFactory.CreateOpenXmlReader(bytes, new() { LeaveOpen = true });
            var sheets = new List<Sheet>();
            var cells = 0L;
            var room = Math.Min(limit, MaxUnpackedBytes);
            do
            {
                var isNamed = named.Contains(book.Name, StringComparer.OrdinalIgnoreCase);
                if (isNamed || book.VisibleState is "visible")
                {
                    cells += (long)book.RowCount * book.FieldCount;
                    if (cells > MaxCells)
                    {
                        throw TooLarge($"{MaxCells / 1_000_000} million cells");
                    }

                    var csv = Csv(Rows(book), room) ?? throw TooLarge($"{Math.Min(limit, MaxUnpackedBytes) >> 20} MB of text");
                    room -= csv.Length;
                    sheets.Add(new(book.Name, isNamed, csv));
                }
            }
            while (book.NextResult());
            return sheets;
        }
        catch (Exception fault) when (fault is not (TooLargeException or OutOfMemoryException))
        {
            // The library has no one exception for a damaged file.
            throw new InputException(
                $"{name}: this is not a text file or a whole XLSX workbook. Unpack it, or save it again.", fault);
        }

        TooLargeException TooLarge(string max) => new($"{name}: a workbook can hold {max}. Save the sheet as CSV.");
    }

    private static List<object?[]> Rows(IExcelDataReader sheet)
    {
        List<object?[]> rows = [];
        while (sheet.Read())
        {
            rows.Add([.. Enumerable.Range(0, sheet.FieldCount).Select(sheet.GetValue)]);
        }

        return rows;
    }

    /// <summary>Null if it takes more characters than there is room for.</summary>
    private static string? Csv(List<object?[]> rows, int room)
    {
        HashSet<int> timed = [.. rows.SelectMany(row => row.Index())
            .Where(cell => cell.Item is DateTime { TimeOfDay.Ticks: > 0 }).Select(cell => cell.Index)];
        var csv = new StringBuilder();
        foreach (var row in rows)
        {
            for (var i = 0; i < row.Length; i++)
            {
                csv.Append(i == 0 ? "" : ",").Append(Text(row[i], timed.Contains(i)));
                if (csv.Length > room)
                {
                    return null;
                }
            }

            csv.Append('\n');
        }

        return csv.ToString();
    }

    private static string? Text(object? cell, bool isTimed) => cell switch
    {
        DateTime time => time.ToString(
            time.Year < 1905 ? "HH:mm:ss.FFF" : isTimed ? "yyyy-MM-dd HH:mm:ss.FFF" : "yyyy-MM-dd", CultureInfo.InvariantCulture),
        TimeSpan span => FormattableString.Invariant($"{(int)span.TotalHours:00}:{span:mm\\:ss}"),

        // A fourth decimal keeps 1.234 from being taken for thousands.
        double number => number.ToString(CultureInfo.InvariantCulture) is var text && text is [.., '.', _, _, _]
            ? $"{text}0"
            : text,
        string words => $"\"{words.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
    };

    private sealed record Sheet(string Name, bool IsNamed, string Csv);
}
