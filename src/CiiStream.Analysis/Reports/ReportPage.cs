using System.Globalization;
using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Text;

namespace CiiStream.Analysis.Reports;

/// <summary>A report for reading: as a page to print, or as text.</summary>
internal static class ReportPage
{
    // A longer table may run over the end of a printed page.
    private const int MaxRowsKeptTogether = 24;

    public static string Of(Report report) => Page.Of(report.Title, report.Subtitle,
    [
        Page.Tiles(Headlines(report)),
        Page.Warnings(report.Notes),
        .. report.Sheets.Where(sheet => sheet.IsShown).Select(Section),
    ]);

    public static void WriteText(Report report, TextWriter text)
    {
        var figures = Headlines(report).Select(each => $"{each.Label}: {each.Value}");
        string[] head = [report.Title, report.Subtitle, "", .. figures, "", .. report.Notes];
        text.WriteLines(head);
        foreach (var sheet in report.Sheets.Where(sheet => sheet.IsShown))
        {
            text.WriteLine($"\n{sheet.Title}\n{(sheet.Rows.Count > 0 ? sheet.Introduction : sheet.IfEmpty)}");
            List<string[]> lines = [.. sheet.ShownRows.Select(row => sheet.Columns.Zip(row, Shown).ToArray())];
            lines.Insert(0, [.. sheet.Columns.Select(column => column.Heading)]);
            var widths = sheet.Columns.Select((_, i) => lines.Max(line => line[i].Length)).ToList();
            foreach (var line in sheet.Rows.Count > 0 ? lines : [])
            {
                var cells = line.Select((cell, i) =>
                    sheet.Columns[i].IsNumeric ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]));
                text.WriteLine(Vocabulary.Printable($"  {string.Join("  ", cells)}".TrimEnd()));
            }
        }
    }

    private static (string Label, string Value)[] Headlines(Report report) =>
    [
        (report["status"].Text is "finished" ? "Rating" : "Rating so far", report["rating"].Text ?? TextFormat.MissingValue),
        .. report["days_to_review"].Number is > 0 and var days
            ? [("Days to review", TextFormat.Number(days, 0))]
            : Array.Empty<(string, string)>(),
        ("Attained CII", TextFormat.Number(report["cii"].Number, 3)),
        ("Required CII", TextFormat.Number(report["required_cii"].Number, 3)),
        ("Action plan", TextFormat.SentenceCase(report["action_plan"].Text!)),
        ("Fuel, t", TextFormat.Number(report["fuel_t"].Number, 1)),
        ("CO₂, t", TextFormat.Number(report["co2_t"].Number, 1)),
        ("Distance, nm", TextFormat.Number(report["distance_nm"].Number, 1)),
        ("Hours under way", TextFormat.Number(report["hours_under_way"].Number, 1)),
    ];

    private static Html Section(Sheet sheet) => Html.Of($"""
        <div class="sheet {(sheet.Rows.Count <= MaxRowsKeptTogether ? "whole" : "")}">{(sheet.Rows.Count == 0
            ? Page.Section(sheet.Title, sheet.IfEmpty!)
            : Page.Section(sheet.Title, sheet.Introduction, Table(sheet)))}</div>
        """);

    private static Html Table(Sheet sheet) => Html.Of($"""
        <div class="scroll"><table>
        <thead><tr>{sheet.Columns.Select(column => Html.Of($"<th class=\"{Class(column)}\">{column.Heading}</th>"))}</tr></thead>
        {sheet.ShownRows.Select(row => Html.Of($"""
            <tr class="{(row == sheet.Total ? "total" : "")}">{sheet.Columns.Zip(row, Cell)}</tr>
            """))}</table></div>
        """);

    private static Html Cell(Column column, FieldValue value) =>
        Html.Of($"<td class=\"{Class(column)}\">{Shown(column, value)}</td>");

    private static string Class(Column column) => column.Format switch { null => "text", Column.Time => "time", _ => "number" };

    private static string Shown(Column column, FieldValue value) => value switch
    {
        { Number: { } number } => (Math.Round(number, 9) + 0.0).ToString(column.Format, CultureInfo.InvariantCulture),
        { Text: { } iso } when column.Format is Column.Time => $"{iso[..10]} {iso[11..16]}".Replace(" 00:00", ""),
        _ => value.Text ?? "",
    };
}
