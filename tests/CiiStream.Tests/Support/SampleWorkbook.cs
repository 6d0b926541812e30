using System.IO.Compression;
using static System.FormattableString;

namespace CiiStream.Tests.Support;

/// <summary>Writes a small XLSX workbook. A row of one cell is merged, and text that starts with # is an error.</summary>
internal static class SampleWorkbook
{
    /// <summary>The name of a sheet that is to be hidden.</summary>
    public const string Hidden = "Hidden";

    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params (string Name, object?[][] Rows)[] sheets) => WithMerged([], sheets);

    /// <param name="ranges">Further cells to merge in each sheet, such as C1:D1.</param>
    public static byte[] WithMerged(string[] ranges, params (string Name, object?[][] Rows)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add("workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>" + string.Concat(sheets.Select((sheet, i) =>
                $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'{(sheet.Name == Hidden ? " state='hidden'" : "")}/>"))
                + "</sheets></workbook>");
            Add("_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + string.Concat(sheets.Select((_, i) => $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='s{i}.xml'/>"))
                + "</Relationships>");
            Add("styles.xml", $"<styleSheet {Main}><cellXfs>"
                + "<xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/><xf numFmtId='20' applyNumberFormat='1'/>"
                + "</cellXfs></styleSheet>");
            foreach (var (i, (_, rows)) in sheets.Index())
            {
                var merged = rows.Index().Where(row => row.Item.Length == 1)
                    .Select(row => $"A{row.Index + 1}:C{row.Index + 1}").Concat(ranges);
                Add($"s{i}.xml", $"<worksheet {Main}><sheetData>{string.Concat(rows.Select(Row))}</sheetData><mergeCells>"
                    + string.Concat(merged.Select(range => $"<mergeCell ref='{range}'/>")) + "</mergeCells></worksheet>");
            }

            void Add(string name, string xml)
            {
                using var part = new StreamWriter(zip.CreateEntry($"xl/{name}").Open());
                part.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    private static string Row(object?[] cells, int row) => $"<row r='{row + 1}'>"
        + string.Concat(cells.Select((cell, i) => $"<c r='{(char)('A' + i)}{row + 1}'{Content(cell)}</c>")) + "</row>";

    private static string Content(object? cell) => cell switch
    {
        null => ">",
        string and ['#', ..] => $" t='e'><v>{cell}</v>",
        string => $" t='inlineStr'><is><t>{cell}</t></is>",
        DateTime time => Invariant($" s='1'><v>{time.ToOADate()}</v>"),
        TimeSpan time => Invariant($" s='2'><v>{time.TotalDays}</v>"),
        _ => Invariant($"><v>{cell}</v>"),
    };
}
