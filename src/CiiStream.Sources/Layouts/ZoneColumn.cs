using System.Globalization;
using System.Text.RegularExpressions;

namespace CiiStream.Sources.Layouts;

/// <summary>What the sign of a bare number in a zone column means.</summary>
internal enum ZoneSign
{
    /// <summary>Local time less UTC: Singapore is +8.</summary>
    Utc,

    /// <summary>The navigator's zone description, which is UTC less local time: Singapore is -8.</summary>
    Zd,
}

/// <summary>A column that gives the time zone of each row.</summary>
internal sealed partial record ZoneColumn(string Column, ZoneSign Sign)
{
    public const string Remedy = "Write it as +8, -03:30, 5.5 or UTC+8.";

    /// <summary>Whether the name suggests a zone description, whose sign is the opposite of a UTC offset's.</summary>
    public static bool IsNamedLikeZd(string column) => ZdName().IsMatch(column);

    /// <summary>How far local time is ahead of UTC; null if the text is no zone. UTC or ZD in it decides the sign.</summary>
    public TimeSpan? Parse(string text)
    {
        var match = Spelling().Match(text);
        bool Has(string part) => match.Groups[part].Success;
        double Number(string part) =>
            Has(part) ? double.Parse(match.Groups[part].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

        // 5.30 is refused: it is more likely five and a half hours than 5.3.
        var minutes = (Number("hours") * 60) + Number("minutes");
        if (!match.Success || minutes > 14 * 60 || minutes % 15 != 0)
        {
            return null;
        }

        var isZd = Has("zd") || (Sign is ZoneSign.Zd && !Has("utc") && !Has("side"));
        var isNegative = match.Groups["sign"].Value is "-" or "−" || match.Groups["side"].Value is "W" or "w";
        return TimeSpan.FromMinutes(isNegative == isZd ? minutes : -minutes);
    }

    private const string Size =
        "( (?<hours>[0-9]{1,2}) :? (?<minutes>[0-5][0-9]) (:00)? | (?<hours>[0-9]{1,2}([.,][0-9]{1,4})?) )";

    [GeneratedRegex($@"\A( UTC | GMT | Z | ((?<utc>UTC|GMT)|(?<zd>ZD))? \s* (?<sign>[-+−±])? \s* {Size} \s* (h|hrs?)?"
        + $@" | {Size} \s* (?<side>[EW]) )\z",
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Spelling();

    [GeneratedRegex(@"(?<![a-z])z\.?d(?![a-z])|zone.?desc", RegexOptions.IgnoreCase)]
    private static partial Regex ZdName();
}
