using System.Globalization;
using CiiStream.Core.Text;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace CiiStream.Analysis.Reports;

/// <summary>A report as XLSX. Numbers are unrounded, and text is typed as text: no cell is a formula.</summary>
internal sealed class ReportWorkbook(Spreadsheet book)
{
    // Excel calls a file damaged if a cell holds more.
    private const int MaxTextLength = 32_767;

    private readonly StyleId _bold = book.AddStyle(new() { Font = { Bold = true } });

    public static async Task<byte[]> OfAsync(Report report)
    {
        using var bytes = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(bytes))
        {
            var workbook = new ReportWorkbook(book);
            var summary = new Sheet("summary", report.Title, report.Subtitle, [new("field", "Field"), new("value", "Value")],
                [.. report.Summary.Select(field => new[] { field.Name, field.Value })]);
            await workbook.AddAsync(summary, report.Notes);
            foreach (var sheet in report.Sheets.Where(sheet => sheet.IsShown))
            {
                await workbook.AddAsync(sheet, sheet.Rows.Count > 0 ? [] : [sheet.IfEmpty!]);
            }

            await book.FinishAsync();
        }

        return bytes.ToArray();
    }

    private static Cell Text(string? text, StyleId? style = null) =>
        new(text is null ? null : Vocabulary.Printable(text[..Math.Min(text.Length, MaxTextLength)]), style);

    private async Task AddAsync(Sheet sheet, IEnumerable<string> notes)
    {
        var options = new WorksheetOptions();
        foreach (var (i, column) in sheet.Columns.Index())
        {
            var longest = sheet.Rows.Select(row => row[i].Text?.Length ?? 0).Append(column.Heading.Length).Max();
            options.Column(i + 1).Width = Math.Clamp(longest + 2, 14, 90);
        }

        await book.StartWorksheetAsync(sheet.Name, options);
        Cell[][] rows =
        [
            [Text(sheet.Title, _bold)],
            .. notes.Prepend(sheet.Introduction).Select(note => new[] { Text(note) }),
            [],
            [.. sheet.Columns.Select(column => Text(column.Heading, _bold))],
            .. sheet.ShownRows.Select(row => sheet.Columns.Zip(row, CellOf).ToArray()),
        ];
        foreach (var row in rows)
        {
            await book.AddRowAsync(row);
        }
    }

    private Cell CellOf(Column column, FieldValue value)
    {
        var style = column.Format is null or Column.Precise
            ? null
            : book.AddStyle(new() { Format = NumberFormat.Custom(column.Format) });
        return value switch
        {
            { Number: { } number } => new(number, style),
            { Text: { } iso } when column.Format is Column.Time =>
                new(DateTime.Parse(iso, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal), style),
            _ => Text(value.Text),
        };
    }
}
