using System.Text;
using System.Text.RegularExpressions;

namespace CiiStream.Sources.Logs;

/// <summary>
/// Proves from its bytes that a log is in order, as most are: every line starts with a year-first time of one shape,
/// and such times sort as text. That spares splitting the rows and parsing their times.
/// </summary>
internal sealed partial class SortedLogCheck
{
    private readonly byte[] _latest;
    private readonly int _clockEnd;
    private int? _separator;

    private SortedLogCheck(string first, int clockEnd)
    {
        _latest = Encoding.ASCII.GetBytes(first);
        _clockEnd = clockEnd;
    }

    /// <summary>
    /// The last time, if the lines from the one that starts with <paramref name="first"/> are sorted; else null.
    /// </summary>
    public static string? LastOf(Stream bytes, string first)
    {
        if (YearFirst().Match(first) is not { Success: true } shape)
        {
            return null;
        }

        var stamps = new SortedLogCheck(first, shape.Groups["local"].Length);
        bytes.Position = 0;
        return stamps.AreInOrder(bytes) ? Encoding.ASCII.GetString(stamps._latest) : null;
    }

    [GeneratedRegex(@"\A(?<local>\d{4}[-/.]\d\d[-/.]\d\d[ T]\d\d:\d\d(:\d\d(\.\d+)?)?)(Z|[-+]\d\d:?\d\d)?\z")]
    private static partial Regex YearFirst();

    private static bool IsDigit(byte character) => char.IsAsciiDigit((char)character);

    private bool AreInOrder(Stream bytes)
    {
        var buffer = new byte[64 * 1024];
        var held = 0;
        while (bytes.Read(buffer.AsSpan(held)) is > 0 and var count)
        {
            // After the zero bytes of a power cut a new row may start.
            ReadOnlySpan<byte> rest = buffer.AsSpan(0, held + count);
            while (rest.IndexOfAny((byte)'\n', (byte)'\r', (byte)0) is >= 0 and var end)
            {
                if (!Follows(rest[..end]))
                {
                    return false;
                }

                rest = rest[(end + 1)..];
            }

            rest.CopyTo(buffer);
            held = rest.Length;
        }

        return held < buffer.Length && Follows(buffer.AsSpan(0, held)) && _separator is not null;
    }

    private bool Follows(ReadOnlySpan<byte> line)
    {
        var latest = _latest.AsSpan();
        if (_separator is null)
        {
            // Still above the first row.
            _separator = line.Length > latest.Length && line.StartsWith(latest) ? line[latest.Length] : null;
            return true;
        }

        if (line.Length <= latest.Length)
        {
            return line.IsEmpty;
        }

        var same = line.CommonPrefixLength(latest);
        if (line[latest.Length] != _separator || (same < latest.Length && line[same] < latest[same]))
        {
            return false;
        }

        // Only digits may change, and not those of the offset.
        for (var i = same; i < latest.Length; i++)
        {
            if (line[i] != latest[i] && !(i < _clockEnd && IsDigit(line[i]) && IsDigit(latest[i])))
            {
                return false;
            }

            latest[i] = line[i];
        }

        return true;
    }
}
