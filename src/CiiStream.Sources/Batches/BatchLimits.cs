using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Batches;

/// <summary>Checks a batch's bytes before anything is parsed.</summary>
internal static class BatchLimits
{
    /// <exception cref="TooLargeException">A line is too long, or JSON is nested too deep.</exception>
    public static void Enforce(ReadOnlySpan<byte> bytes, BatchFormat format, string name)
    {
        if (FindViolation(bytes, format) is var (at, cause))
        {
            throw new TooLargeException($"{name}, line {bytes[..at].Count((byte)'\n') + 1}: {cause}");
        }
    }

    /// <summary>The offset at which the bytes exceed a limit, and the message; null if they exceed none.</summary>
    public static (int At, string Cause)? FindViolation(ReadOnlySpan<byte> bytes, BatchFormat format) =>
        format is not BatchFormat.Json && LongLine(bytes) is { } start
            ? (start, $"the line is longer than {TextLines.MaxLength} bytes. Put each row on a line of its own.")
        : format is BatchFormat.Json or BatchFormat.Ndjson && DeepBracket(bytes, format is BatchFormat.Ndjson) is { } bracket
            ? (bracket, $"the JSON is nested more than {JsonRows.MaxDepth} levels deep. Send flat objects.")
        : null;

    // Jumps to the last line end within the maximum length, so that most bytes are never read.
    private static int? LongLine(ReadOnlySpan<byte> bytes)
    {
        for (var start = 0; bytes.Length - start > TextLines.MaxLength;)
        {
            var end = bytes.Slice(start, TextLines.MaxLength + 1).LastIndexOfAny("\r\n"u8);
            if (end < 0)
            {
                return start;
            }

            start += end + 1;
        }

        return null;
    }

    private static int? DeepBracket(ReadOnlySpan<byte> bytes, bool isByLine)
    {
        var depth = 0;
        var isInText = false;
        for (var at = 0; at < bytes.Length; at++)
        {
            switch ((char)bytes[at])
            {
                case '\r' or '\n':
                    depth = isByLine ? 0 : depth;
                    isInText = false;
                    break;
                case '"':
                    isInText = !isInText;
                    break;
                case '\\' when bytes[(at + 1)..] is [(byte)'"' or (byte)'\\', ..]:
                    at++;
                    break;
                case '}' or ']' when !isInText:
                    depth--;
                    break;
                case '{' or '[' when !isInText:
                    depth++;
                    if (depth > JsonRows.MaxDepth)
                    {
                        return at;
                    }

                    break;
            }
        }

        return null;
    }
}
