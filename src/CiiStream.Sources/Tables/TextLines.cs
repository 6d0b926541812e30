using System.Text;

namespace CiiStream.Sources.Tables;

internal static class TextLines
{
    public const int MaxLength = 64 * 1024;

    public static readonly string TooLong = $"the line is longer than {MaxLength} characters. Put each row on a line of its own.";

    /// <summary>The lines that are not empty. One past <see cref="MaxLength"/> is damaged, and is never held whole.</summary>
    public static IEnumerable<RawRow> Of(TextReader text)
    {
        var buffer = new char[4096];
        var line = new StringBuilder();
        var number = 1;
        var previous = '\0';
        while (text.Read(buffer) is > 0 and var count)
        {
            for (var at = 0; at < count; at++)
            {
                var length = buffer.AsSpan(at..count).IndexOfAny('\r', '\n') is >= 0 and var end ? end : count - at;
                line.Append(buffer, at, Math.Min(length, MaxLength + 1 - line.Length));
                at += length;
                if (at == count)
                {
                    break;
                }

                var endsCrLf = line.Length == 0 && previous == '\r' && buffer[at] == '\n';
                previous = buffer[at];
                if (line.Length > 0)
                {
                    yield return Take();
                }

                number += endsCrLf ? 0 : 1;
            }
        }

        if (line.Length > 0)
        {
            yield return Take() with { IsOpen = true };
        }

        RawRow Take()
        {
            var row = line.Length > MaxLength ? new("", number) { Damage = TooLong } : new RawRow(line.ToString(), number);
            line.Clear();
            return row;
        }
    }
}
