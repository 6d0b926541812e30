using System.Globalization;
using System.Runtime.CompilerServices;
using CiiStream.Core.Text;
using NodaTime;

namespace CiiStream.Sources.Layouts;

/// <summary>A UTC time or a date, or why the text is neither.</summary>
internal readonly record struct ParsedTime(DateTime Time, bool IsDate, string? Refusal = null, bool IsAmbiguous = false);

/// <summary>Reads the times of one table, row after row.</summary>
internal sealed class TimeParser(Layout layout)
{
    // After a row out of order, this many must follow in order before the order is trusted again.
    private const int RowsToTrust = 10;

    private DatePrefixCache? _day;
    private DateTime? _previous;
    private bool? _runsBackwards;
    private int _rowsUntilTrusted;

    /// <summary>The order that the latest date proves by itself, if any.</summary>
    public DateOrder? ProvenOrder { get; private set; }

    /// <summary>The offset of times that give none, where each row has its own.</summary>
    public TimeSpan RowOffset { get; set; }

    public ParsedTime Parse(ReadOnlySpan<char> text) =>
        _day?.Read(text) is { } local ? InUtc(text, local, _day.Offset) : ParseWhole(text);

    private ParsedTime ParseWhole(ReadOnlySpan<char> text)
    {
        ProvenOrder = null;
        _day = null;
        if (Timestamp.Parse(text) is not { } stamp)
        {
            return Refuse(text, "is not a date or time. Write it as 2026-03-05 or 2026-03-05T14:30:00Z.");
        }

        ProvenOrder = stamp.HasShortYear ? null : stamp.ProvenOrder;
        var order = layout.DateOrder ?? ProvenOrder;
        if (stamp.IsOrderAmbiguous && order is null
            && (stamp.HasShortYear || (stamp is { Month: >= 1 and <= 12, Day: >= 1 and <= 12 } && stamp.Month != stamp.Day)))
        {
            return Ambiguous(text, stamp);
        }

        if (stamp.Year is < Timestamp.FirstYear or > Timestamp.LastYear)
        {
            return Refuse(text, $"is outside the years {Timestamp.FirstYear} to {Timestamp.LastYear}. Check the logger's clock.");
        }

        if (stamp.Date(order) is not { } date)
        {
            return Refuse(text, $"is not a day of the calendar. Check it{(stamp.IsOrderAmbiguous ? ", and date_order" : "")}.");
        }

        var isMidnight = layout.TimedSpan is var (from, to) && date >= from && date <= to;
        _day = DatePrefixCache.Of(text, date, stamp);
        return (stamp.TimeOfDay ?? (isMidnight ? TimeSpan.Zero : null)) is { } time
            ? InUtc(text, date + time, stamp.Offset)
            : new(date, IsDate: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ParsedTime InUtc(ReadOnlySpan<char> text, DateTime local, TimeSpan? offset) =>
        offset is null && layout.TimeZone is { } zone
            ? InZone(text, local, zone)
            : new(local - (offset ?? RowOffset), IsDate: false);

    private static ParsedTime Refuse(ReadOnlySpan<char> text, string why) =>
        new(default, false, $"{Vocabulary.Quote(text)} {why}");

    private ParsedTime Ambiguous(ReadOnlySpan<char> text, Timestamp stamp)
    {
        var names = CultureInfo.InvariantCulture.DateTimeFormat;
        var cause = stamp.HasShortYear
            ? "does not say which number is the day"
            : $"could be {stamp.Month} {names.GetMonthName(stamp.Day)} or {stamp.Day} {names.GetMonthName(stamp.Month)}";
        var remedy = $"Set date_order = \"dmy\" or \"mdy\" in layout {Vocabulary.Quote(layout.Name)}.";
        return Refuse(text, $"{cause}. {remedy}") with { IsAmbiguous = true };
    }

    // When clocks go back an hour comes twice, and only the rows before can tell which one is meant.
    private ParsedTime InZone(ReadOnlySpan<char> text, DateTime local, DateTimeZone zone)
    {
        var mapping = zone.MapLocal(LocalDateTime.FromDateTime(local));
        if (mapping.Count == 0 || (mapping.Count == 2 && (_previous is null || _rowsUntilTrusted > 0)))
        {
            return Refuse(text, $"{(mapping.Count == 0 ? "never came" : "came twice")} in {zone.Id}, as the clocks changed. "
                + "Give it in UTC or with its offset.");
        }

        var early = mapping.First().ToDateTimeUtc();
        var late = mapping.Last().ToDateTimeUtc();
        var time = _runsBackwards is true ? (late < _previous ? late : early) : (early > _previous ? early : late);
        if (mapping.Count == 1 && _previous is { } previous && time != previous)
        {
            var hasTurned = _runsBackwards == (time > previous);
            _rowsUntilTrusted = hasTurned ? RowsToTrust : Math.Max(0, _rowsUntilTrusted - 1);
            _runsBackwards = time < previous;
        }

        _previous = time;
        return new(time, IsDate: false);
    }
}
