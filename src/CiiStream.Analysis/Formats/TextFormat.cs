using System.Globalization;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Analysis.Formats;

/// <summary>Plain text for people, the same on the terminal, on the pages and in reports.</summary>
internal static class TextFormat
{
    public const string MissingValue = "–";

    /// <summary>Writes the lines that are not null. Control characters in users' text do not reach the terminal.</summary>
    public static void WriteLines(this TextWriter text, IEnumerable<string?> lines) =>
        lines.OfType<string>().Select(Vocabulary.Printable).ToList().ForEach(text.WriteLine);

    public static string Title(this Ship ship) => ship.Name ?? ship.Id;

    public static string CiiUnit(this Ship ship) => $"g/{ship.CapacityUnit()}·nm";

    public static string TypeAndSize(this Ship ship) =>
        $"{SentenceCase(ship.Particulars.Type.Name())}, {Number(ship.Particulars.Capacity, 0)} {ship.CapacityUnit()}"
            .Replace("Roro", "Ro-ro", StringComparison.Ordinal).Replace("Lng", "LNG", StringComparison.Ordinal);

    public static string SentenceCase(string name) => $"{char.ToUpperInvariant(name[0])}{name[1..].Replace('_', ' ')}";

    public static string Number(double? value, int decimals) => value is { } number
        ? (Math.Round(number, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture).Replace('-', '−')
        : MissingValue;

    public static string Grade(string name) =>
        name.Length == 3 ? name.ToUpperInvariant() : SentenceCase(name).Replace("Lpg", "LPG", StringComparison.Ordinal);

    public static string Date(DateTime? time, string format = "d MMM yyyy") =>
        time?.ToString(format, CultureInfo.InvariantCulture) ?? MissingValue;

    public static string DateAndTime(DateTime? time) => Date(time, "d MMM yyyy, HH:mm");

    private static string CapacityUnit(this Ship ship) => ship.Particulars.IsRatedOnGt ? "GT" : "dwt";
}
