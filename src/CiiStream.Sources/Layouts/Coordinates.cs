using System.Globalization;
using System.Text.RegularExpressions;
using CiiStream.Core.Ships;

namespace CiiStream.Sources.Layouts;

/// <summary>The meaning of a latitude or longitude that is written as one number.</summary>
internal enum CoordinateNotation
{
    /// <summary>Decimal, unless it looks like one of the others.</summary>
    Unstated,
    Decimal,

    /// <summary>2840.5 is 28°40.5'.</summary>
    Nmea,

    /// <summary>28.405 is 28°40.5'.</summary>
    DegreesDotMinutes,
}

/// <summary>Parses latitudes and longitudes, and rejects ambiguous ones.</summary>
internal static partial class Coordinates
{
    public const string Remedy = "Write it as 28.675 or 28°40.5'N, or say what one number means: "
        + "unit = \"deg\", \"deg.min\" (28.40 for 28°40') or \"ddmm.mm\" (2840.5).";

    /// <summary>Degrees, with north and east positive; null if the text is not sure to be such a coordinate.</summary>
    public static double? Parse(string text, Signal axis, CoordinateNotation notation)
    {
        var match = Spelling().Match(DecimalComma().Replace(text, "."));
        var numbers = match.Groups["number"].Captures;
        var side = match.Groups["side"];
        var (sides, limit) = axis is Signal.Latitude ? ("NnSs+-−", 90) : ("EeWw+-−", 180);
        if (!match.Success || side.Captures.Count > 1 || !sides.Contains(side.Value, StringComparison.Ordinal))
        {
            return null;
        }

        double[] parts = [.. numbers.Select(number => double.Parse(number.ValueSpan, CultureInfo.InvariantCulture))];
        var size = parts.Length > 1 ? Join(parts) : notation switch
        {
            CoordinateNotation.Nmea => Join(Math.Floor(parts[0] / 100), parts[0] % 100),
            CoordinateNotation.DegreesDotMinutes => Join(Math.Floor(parts[0]), Math.Round(parts[0] % 1 * 100, 9)),
            CoordinateNotation.Unstated when !text.Contains('°') && LikeMinutes().IsMatch(numbers[0].ValueSpan) => null,
            _ => parts[0],
        };
        return size <= limit ? (side.Value is "S" or "s" or "W" or "w" or "-" or "−" ? -size : size) : null;
    }

    /// <summary>As <see cref="Parse"/>, from separate cells. A part is null if the table has no column for it.</summary>
    public static double? ParseParts(string degrees, string? minutes, string? hemisphere, Signal axis)
    {
        if (hemisphere is "" || (minutes is "" && !degrees.Contains('.')))
        {
            return null;
        }

        var side = hemisphere?.ToUpperInvariant() is "NORTH" or "SOUTH" or "EAST" or "WEST" ? hemisphere[..1] : hemisphere;
        var size = side is "S" or "s" or "W" or "w" ? degrees.TrimStart('-') : degrees;
        return Parse($"{size} {minutes} {side}".TrimEnd(), axis, CoordinateNotation.Decimal);
    }

    /// <summary>Whether a numeric cell is in decimal degrees. With four digits before the point it is not.</summary>
    public static bool IsPlain(ReadOnlySpan<char> cell, CoordinateNotation notation) => notation is CoordinateNotation.Decimal
        || (notation is CoordinateNotation.Unstated && cell.TrimStart('-') is var size && (size.IndexOf('.') is < 4));

    // Only the last part may have a fraction. Loggers round 59.7 up to 60 without carrying it.
    private static double? Join(params double[] parts) =>
        parts[1..].All(part => part <= 60) && parts[..^1].All(double.IsInteger)
            ? parts.Select((part, i) => part / Math.Pow(60, i)).Sum()
            : null;

    [GeneratedRegex("""
        \A(?<side>[NSEWnsew+−-])?\ *(?<number>[0-9]{1,5}(\.[0-9]{1,20})?)
        ((\ *[°º˚:-]\ *|\ +)(?<number>[0-9]{1,2}(\.[0-9]{1,20})?)
          ((\ *['′’:-]\ *|\ +)(?<number>[0-9]{1,2}(\.[0-9]{1,20})?)\ *(["″”]|'')?|\ *['′’])?
        |\ *[°º˚])?
        [\ ,]*(?<side>[NSEWnsew])?\z
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Spelling();

    [GeneratedRegex("(?<=[0-9]),(?=[0-9])")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"\A([0-9]{4}|[0-9]+\.([0-5][0-9]|60)\z)")]
    private static partial Regex LikeMinutes();
}
