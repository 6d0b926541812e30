using System.Globalization;
using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.Sources.Nmea;

/// <summary>A line of NMEA 0183 whose checksums hold. <paramref name="Text"/> is without its tag blocks.</summary>
internal sealed record Sentence(string Text, DateTime? Stamp)
{
    /// <summary>The standard allows 82 characters and a tag block; receivers go beyond that.</summary>
    public const int MaxLength = 1024;

    private readonly string[] _fields = (Text is [.., '*', _, _] ? Text[1..^3] : Text[1..]).Split(',');

    /// <summary>The time by the clock of the recorder, which may not keep UTC.</summary>
    public DateTime? Recorded { get; private init; }

    /// <summary>Without its talker, as RMC. Empty for a maker's own sentence.</summary>
    public string Kind => _fields[0] is [not 'P', _, _, _, _] address ? address[2..] : "";

    public int FieldCount => _fields.Length - 1;

    /// <summary>Counted from 1, as the standard does. Empty past the last.</summary>
    public string this[int field] => field < _fields.Length ? _fields[field] : "";

    /// <summary>Returns null and sets <paramref name="fault"/> if the line is not valid.</summary>
    public static Sentence? Parse(ReadOnlySpan<char> line, out string? fault, bool allowsNoChecksum = false)
    {
        DateTime? stamp = null;
        fault = line.Length > MaxLength ? $"the line is longer than {MaxLength} characters. Give each sentence a line." : null;
        DateTime? recorded = null;
        line = fault is null ? RecorderPrefix.Remove(line, out recorded) : line;
        while (fault is null && line is ['\\', .. var rest] && rest.IndexOf('\\') is >= 0 and var end)
        {
            fault = Verify(rest[..end], "tag block") ?? ReadTags(rest[..(end - 3)], ref stamp);
            line = rest[(end + 1)..];
        }

        // Shore stations append fields of their own, the last being the time.
        if (line.LastIndexOf('*') is > 0 and var star && line[star..] is [_, _, _, ',', ..])
        {
            stamp ??= UnixTime(line[(line.LastIndexOf(',') + 1)..]);
            line = line[..(star + 3)];
        }

        fault ??= line is ['$' or '!', .. var body] ? VerifySentence(body, allowsNoChecksum)
            : $"{Vocabulary.Quote(line)} is not an NMEA sentence. It must start with $, ! or a tag block.";
        return fault is null ? new(line.ToString(), stamp) { Recorded = recorded } : null;
    }

    /// <summary>Prefixes the sentence with a tag block that gives it this time.</summary>
    public static string WithTimeTag(string text, DateTime time)
    {
        var tag = Invariant($"c:{(time - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerSecond:D10}");
        return Invariant($"\\{tag}*{Checksum(tag):X2}\\{text}");
    }

    private static string? VerifySentence(ReadOnlySpan<char> body, bool allowsNoChecksum)
    {
        if (body.Contains('*'))
        {
            return Verify(body, "sentence");
        }

        if (!allowsNoChecksum)
        {
            return "the sentence ends without a checksum. If the sender adds none, give --nmea-no-checksum, "
                + "or set nmea_no_checksum = true for the ship.";
        }

        return body.ContainsAny('$', '!') ? "two sentences have run together. Check the link." : null;
    }

    private static string? Verify(ReadOnlySpan<char> text, string what) =>
        text is not [.. var body, '*', _, _]
        || !byte.TryParse(text[^2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var stated)
            ? $"the {what} ends without a whole checksum. It was cut short: check the link."
        : Checksum(body) is var sum && sum != stated
            ? Invariant($"the {what} has the checksum {stated:X2}, and its text gives {sum:X2}. It was damaged: check the link.")
        : null;

    private static int Checksum(ReadOnlySpan<char> text)
    {
        var sum = 0;
        foreach (var character in text)
        {
            sum ^= character;
        }

        return sum;
    }

    private static string? ReadTags(ReadOnlySpan<char> tags, ref DateTime? stamp)
    {
        foreach (var tag in tags.Split(','))
        {
            if (tags[tag] is not ['c', ':', .. var time])
            {
                continue;
            }

            stamp = UnixTime(time);
            if (stamp is null)
            {
                return $"the tag block's time is {Vocabulary.Quote(time)}. It must be Unix seconds or milliseconds.";
            }
        }

        return null;
    }

    // Ten digits are seconds, and thirteen milliseconds.
    private static DateTime? UnixTime(ReadOnlySpan<char> text) =>
        text is { Length: 10 or 13 } or [_, _, _, _, _, _, _, _, _, _, '.', ..]
        && long.TryParse(text[..10], NumberStyles.None, CultureInfo.InvariantCulture, out var seconds)
            ? DateTime.UnixEpoch.AddTicks(seconds * TimeSpan.TicksPerSecond)
            : null;
}
