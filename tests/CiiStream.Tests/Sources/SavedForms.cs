using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Sources;

/// <summary>One clean log, saved again as people and their programs do.</summary>
internal static class SavedForms
{
    public const string Header = "Time,Speed,Fuel";

    /// <summary>Noon reports of 12 to 15 March 2024. They add up to 4,321.75 kg.</summary>
    public static readonly string[] Rows =
        ["2024-03-12,10.5,1200.50", "2024-03-13,11,1100.00", "2024-03-14,9.5,1021.25", "2024-03-15,12.25,1000.00"];

    private static readonly string Clean = Lines([Header, .. Rows]);
    private static readonly string Semicolons = Clean.Replace(',', ';');
    private static readonly string German = Semicolons.Replace('.', ',');
    private static readonly string Zeros = new('\0', 5_000);

    public static Dictionary<string, byte[]> All { get; } = new Dictionary<string, string>
    {
        ["clean"] = Clean,
        ["BOM"] = $"\uFEFF{Clean}",
        ["CR"] = Clean.Replace('\n', '\r'),
        ["CRLF"] = Clean.Replace("\n", "\r\n"),
        ["no last line end"] = Clean.TrimEnd(),
        ["end-of-file mark"] = $"{Clean}\u001a",
        ["semicolons"] = Semicolons,
        ["tabs"] = Clean.Replace(',', '\t'),
        ["pipes"] = Clean.Replace(',', '|'),
        ["sep line"] = $"sep=;\n{German}",
        ["sep line of another sign"] = $"sep=^\n{Clean.Replace(',', '^')}",
        ["quoted"] = Quoted(Clean, ','),
        ["case and spacing"] = Lines([" TIME , s peed,fuel_", .. Rows]),
        ["decimal commas"] = German,
        ["quoted decimal commas"] = Quoted(German, ';'),
        ["thousands points"] = Grouped(German, ".").Replace(",00", ""),
        ["thousands commas"] = Quoted(Grouped(Semicolons, ",").Replace(".00", ""), ';'),
        ["thousands spaces"] = Grouped(German, "\u00a0"),
        ["thousands apostrophes"] = Grouped(Clean, "'"),
        ["day first"] = Sub(Clean, @"2024-03-(\d\d)", "$1.03.2024"),
        ["month first"] = Sub(Clean, @"2024-03-(\d\d)", "3/$1/2024"),
        ["titles"] = $"Noon reports; March, 2024\n\nVessel:,Aurora,IMO,9000001\nPrinted,2024-04-01,\n{Clean}",
        ["group names"] = $",Bridge,Engine\n{Clean}",
        ["units"] = Lines([Header, "UTC,knots,[kg]", .. Rows]),
        ["blank and total rows"] = Lines(
            [Header, .. Rows[..2], ",,", "Subtotal,,2300.5", "", .. Rows[2..], "TOTAL MARCH,,4321.75"]),
        ["joined"] = Lines([Header, .. Rows[..2], $"\uFEFF{Header}", .. Rows[2..]]),
        ["joined with titles"] = Lines(["Log A", "Printed,2024-03-13", Header, ",kn,kg", .. Rows[..2]])
            + Lines(["Log B", "Printed,2024-03-15", Header, ",kn,kg", .. Rows[2..]]),
        ["joined in another order"] = Lines(
            [Header, .. Rows[..2], "time,Note,FUEL,Speed", .. Rows[2..].Select(row => Sub(row, ",(.*),(.*)", ",,$2,$1"))]),
        ["zero bytes between rows"] = Lines([Header, Rows[0], Zeros + Rows[1], Zeros, .. Rows[2..]]) + Zeros,
        ["zero bytes after text"] = Lines([$"{Header},Note", .. Rows.Select(row => $"{row},calm\0\0")]),
    }.Select(form => (form.Key, Encoding.UTF8.GetBytes(form.Value))).Concat(
    [
        ("UTF-16", Encoding.Unicode.GetBytes($"\uFEFF{Clean}")),
        ("UTF-16 without a BOM", Encoding.Unicode.GetBytes(Clean)),
        ("big-endian UTF-16 without a BOM", Encoding.BigEndianUnicode.GetBytes(Clean)),
        ("Windows-1252", InCodePage(1252, $"Ærø\n{Clean}")),
        ("Shift-JIS", InCodePage(932, $"ポンプ日誌\n{Clean.Replace(',', '|')}合計||4321.75\n")),
        ("gzip", Gzipped(Encoding.UTF8.GetBytes(German))),
        ("gzip end to end", [.. Gzipped(Encoding.UTF8.GetBytes(Clean[..40])), .. Gzipped(Encoding.UTF8.GetBytes(Clean[40..^1]))]),
        ("workbook", SampleWorkbook.Of(("Log", Cells))),
        ("workbook with a cover and titles", SampleWorkbook.Of(
            ("Cover", [["Ship", "Aurora"], ["DWT", 50_000.0]]),
            ("Log", [["Noon reports"], [], Cells[0], [null, "kn", "kg"], .. Cells[1..], ["Total", null, 4321.75]]),
            (SampleWorkbook.Hidden, Cells[..3]))),
    ]).ToDictionary();

    public static TheoryData<string> Names => [.. All.Keys];

    public static object?[][] Cells =>
    [
        ["Time", "Speed", "Fuel"], [new DateTime(2024, 3, 12), 10.5, 1200.5], [new DateTime(2024, 3, 13), 11.0, 1100.0],
        [new DateTime(2024, 3, 14), 9.5, 1021.25], [new DateTime(2024, 3, 15), 12.25, 1000.0],
    ];

    public static string Lines(IEnumerable<string> lines) => string.Join('\n', lines) + "\n";

    public static byte[] InCodePage(int page, string text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text);

    private static string Sub(string text, string pattern, string replacement) => Regex.Replace(text, pattern, replacement);

    private static string Grouped(string text, string mark) => Sub(text, @"(?<=[,;]1)(?=\d{3})", mark);

    private static string Quoted(string text, char separator) =>
        Sub(text, $"[^{separator}\n]+", "\"$0\"").Replace(separator, ',');

    private static byte[] Gzipped(byte[] plain)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(plain);
        }

        return packed.ToArray();
    }
}
