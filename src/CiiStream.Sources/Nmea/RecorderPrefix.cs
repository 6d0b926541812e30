using System.Text.RegularExpressions;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Nmea;

/// <summary>The time that a recorder writes before each sentence, perhaps with the name of its port.</summary>
internal static partial class RecorderPrefix
{
    public const string Pattern = """[\[("]?(?<time>[0-9](?:[0-9\-/.:TZ+ ]|,(?=[0-9]{3}\b)){6,34}[0-9Z](?: UTC)?)[\])"]?"""
        + """[ \t,;:|>-]{0,5}(?:[\[(<]?[A-Za-z][A-Za-z0-9_]{0,15}[\])]?[ \t,;:|>]{1,3})?["]?""";

    /// <summary>The line without its prefix. The time is null unless the prefix has a date that can be read in one way.</summary>
    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> line, out DateTime? time)
    {
        time = null;
        if (line is ['$' or '!' or '\\', ..] || Prefix().Match(line.ToString()) is not { Success: true } match)
        {
            return line;
        }

        if (Timestamp.Parse(match.Groups["time"].ValueSpan) is { TimeOfDay: not null } stamp)
        {
            time = stamp.ToUtc(stamp.HasShortYear ? null : stamp.ProvenOrder);
        }

        return line[match.Length..].TrimEnd('"');
    }

    [GeneratedRegex(@"\A" + Pattern + @"(?=[$!\\])")]
    private static partial Regex Prefix();
}
