using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CiiStream.Core;
using CiiStream.Core.Text;

namespace CiiStream.Storage.Influx;

/// <summary>Points as InfluxDB reads them. Every number is a float, so that no field ever changes its type.</summary>
internal static partial class LineProtocol
{
    private static readonly SearchValues<char> SpecialInMeasurement = SearchValues.Create(", ");
    private static readonly SearchValues<char> SpecialInName = SearchValues.Create(",= ");
    private static readonly SearchValues<char> SpecialInText = SearchValues.Create("\"\\");

    /// <summary>
    /// One line, timed to the second; null when every field is missing. A list is one text with spaces between its items,
    /// so an empty list overwrites an earlier one.
    /// </summary>
    /// <exception cref="InputException">A name or tag that InfluxDB cannot hold.</exception>
    public static string? Line(
        string measurement, ReadOnlySpan<(string Key, string Value)> tags, DateTime utc, IEnumerable<Field> fields)
    {
        var line = new StringBuilder(512).AppendEscaped(CheckName(measurement), SpecialInMeasurement);
        foreach (var (key, value) in tags)
        {
            line.Append(',').AppendName(key).Append('=').AppendName(value);
        }

        var any = false;
        foreach (var (name, value) in fields)
        {
            if (!value.IsMissing)
            {
                line.Append(any ? ',' : ' ').AppendName(name).Append('=').AppendValue(value);
                any = true;
            }
        }

        var seconds = new DateTimeOffset(utc.Ticks, TimeSpan.Zero).ToUnixTimeSeconds();
        return any ? line.Append(CultureInfo.InvariantCulture, $" {seconds}").ToString() : null;
    }

    /// <summary>Refuses what the protocol has no escape for: the server would reject the point, or store another.</summary>
    public static string CheckName(string name) => Unwritable().IsMatch(name)
        ? throw new InputException($"InfluxDB cannot store the name {Vocabulary.Quote(name)}. "
            + "Choose one that is not empty and has no backslash, line break or other control character.")
        : name;

    private static StringBuilder AppendName(this StringBuilder line, string name) =>
        line.AppendEscaped(CheckName(name), SpecialInName);

    private static StringBuilder AppendValue(this StringBuilder line, FieldValue value) => value.Number is { } number
        ? line.Append(CultureInfo.InvariantCulture, $"{number}")
        : line.Append('"').AppendEscaped(value.ToString().ReplaceLineEndings(" "), SpecialInText).Append('"');

    private static StringBuilder AppendEscaped(this StringBuilder line, ReadOnlySpan<char> text, SearchValues<char> special)
    {
        while (text.IndexOfAny(special) is var i and >= 0)
        {
            line.Append(text[..i]).Append('\\').Append(text[i]);
            text = text[(i + 1)..];
        }

        return line.Append(text);
    }

    [GeneratedRegex(@"\A\z|\p{Cc}|\\(\z|[\\,= ])")]
    private static partial Regex Unwritable();
}
