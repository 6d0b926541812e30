using System.Runtime.CompilerServices;

namespace CiiStream.Sources.Layouts;

/// <summary>
/// Caches the text around a row's clock time. Most rows share it with the row before, so only the clock is parsed.
/// </summary>
internal sealed record DatePrefixCache(string Before, string After, DateTime Date, TimeSpan? Offset)
{
    /// <summary>Null unless the text has a plain 24-hour clock time, followed by an offset at most.</summary>
    public static DatePrefixCache? Of(ReadOnlySpan<char> text, DateTime date, Timestamp stamp)
    {
        var start = text.IndexOf(':') - 2;
        var length = start > 0 && text[start..] is [_, _, _, _, _, ':', _, _, ..] ? 8 : 5;
        return start > 0 && start + length <= text.Length && text[start - 1] is ' ' or 'T'
            && Clock(text.Slice(start, length)) == stamp.TimeOfDay?.Ticks
            && text[(start + length)..] is [] or ['Z'] or ['+' or '-', ..]
            ? new(text[..start].ToString(), text[(start + length)..].ToString(), date, stamp.Offset)
            : null;
    }

    /// <summary>The local time; null if the text is of another day or form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DateTime? Read(ReadOnlySpan<char> text) =>
        text.Length > Before.Length + After.Length && text.StartsWith(Before) && (After.Length == 0 || text.EndsWith(After))
        && Clock(text[Before.Length..^After.Length]) is >= 0 and var ticks
            ? Date.AddTicks(ticks)
            : null;

    /// <summary>The ticks of 14:30 or 14:30:05; negative for anything else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Clock(ReadOnlySpan<char> text)
    {
        if (text is not ([_, _, ':', _, _] or [_, _, ':', _, _, ':', _, _]))
        {
            return -1;
        }

        var hour = Pair(text[0], text[1]);
        var minute = Pair(text[3], text[4]);
        var second = text.Length > 5 ? Pair(text[6], text[7]) : 0;
        return hour < 24 && minute < 60 && second < 60 ? ((((hour * 60) + minute) * 60) + second) * TimeSpan.TicksPerSecond : -1;

        static int Pair(char tens, char ones) =>
            char.IsAsciiDigit(tens) && char.IsAsciiDigit(ones) ? ((tens - '0') * 10) + (ones - '0') : 99;
    }
}
