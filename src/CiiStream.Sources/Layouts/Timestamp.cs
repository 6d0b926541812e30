using System.Globalization;
using System.Text.RegularExpressions;

namespace CiiStream.Sources.Layouts;

/// <summary>A date or time as a log spells it, before the layout's date order and time zone are applied.</summary>
/// <param name="Year">In full.</param>
/// <param name="Month">With <paramref name="IsOrderAmbiguous"/>, the first of the two small numbers.</param>
/// <param name="Day">With <paramref name="IsOrderAmbiguous"/>, the second.</param>
/// <param name="TimeOfDay">Null for a date alone.</param>
/// <param name="Offset">Null where the text gives none.</param>
/// <param name="IsOrderAmbiguous">The text does not say which number is the day.</param>
internal readonly partial record struct Timestamp(
    int Year, int Month, int Day, TimeSpan? TimeOfDay, TimeSpan? Offset, bool IsOrderAmbiguous = false)
{
    // Outside these years a logger's clock was not set.
    public const int FirstYear = 1980;
    public const int LastYear = 2199;

    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    /// <summary>The only order in which the date is valid; null if both are, or if the order is not in question.</summary>
    public DateOrder? ProvenOrder => !IsOrderAmbiguous ? null : (Month, Day) switch
    {
        ( > 12 and <= 31, <= 12) => DateOrder.Dmy,
        ( <= 12, > 12 and <= 31) => DateOrder.Mdy,
        _ => null,
    };

    /// <summary>The year has two digits and stands last, where a day could stand too.</summary>
    public bool HasShortYear { get; private init; }

    public static Timestamp? Parse(ReadOnlySpan<char> text) =>
        ParseNumeric(text) ?? (text.Length > 64 ? null : ParseSerial(text) ?? ParseByRegex(text.ToString()));

    /// <summary>The start of its date. Null for no day of the calendar. An open order is by default month first.</summary>
    public DateTime? Date(DateOrder? order)
    {
        var (month, day) = IsOrderAmbiguous && order is DateOrder.Dmy ? (Day, Month) : (Month, Day);
        return Year is >= FirstYear and <= LastYear && month is >= 1 and <= 12
            && day >= 1 && day <= DateTime.DaysInMonth(Year, month)
            ? new(Year, month, day, 0, 0, 0, DateTimeKind.Utc)
            : null;
    }

    /// <summary>Without an offset it is taken as UTC. Null if it has no date, or its order is open and none is given.</summary>
    public DateTime? ToUtc(DateOrder? order) =>
        IsOrderAmbiguous && order is null ? null : Date(order) + TimeOfDay.GetValueOrDefault() - Offset.GetValueOrDefault();

    // Fast path for nearly every log: three numbers, then perhaps a time and its offset. It does not allocate.
    private static Timestamp? ParseNumeric(ReadOnlySpan<char> text)
    {
        var at = 0;
        var a = Digits(text, ref at, out var aLength);
        var separator = at < text.Length ? text[at++] : ' ';
        var b = Digits(text, ref at, out var bLength);
        if (separator is not ('-' or '/' or '.') || bLength is 0 or > 2 || !Skip(text, ref at, separator))
        {
            return null;
        }

        var c = Digits(text, ref at, out var cLength);
        var isYearFirst = aLength == 4 && cLength is 1 or 2;
        if (!isYearFirst && !(cLength == 4 && aLength is 1 or 2))
        {
            return null;
        }

        TimeSpan? time = null;
        if (Skip(text, ref at, 'T') || Skip(text, ref at, ' '))
        {
            var hour = Digits(text, ref at, out var hourLength);
            var minuteLength = 0;
            var secondLength = 2;
            var minute = Skip(text, ref at, ':') ? Digits(text, ref at, out minuteLength) : 0;
            var second = Skip(text, ref at, ':') ? Digits(text, ref at, out secondLength) : 0;
            if (hourLength is 0 or > 2 || minuteLength != 2 || secondLength != 2 || hour > 23 || minute > 59 || second > 59)
            {
                return null;
            }

            time = new((((hour * 60) + minute) * 60 + second) * TimeSpan.TicksPerSecond);
            time += text[at..] is ['.', >= '0' and <= '9', ..] && text[at - 6] == ':' ? Fraction(text, ref at) : TimeSpan.Zero;
        }

        var offset = time is null ? null : Zone(text, ref at);
        if (at < text.Length)
        {
            return null;
        }

        return isYearFirst ? new(a, b, c, time, offset) : new(c, a, b, time, offset, IsOrderAmbiguous: true);
    }

    private static TimeSpan Fraction(ReadOnlySpan<char> text, ref int at)
    {
        var ticks = 0L;
        var ticksPerDigit = TimeSpan.TicksPerSecond;
        for (at++; at < text.Length && char.IsAsciiDigit(text[at]); at++)
        {
            ticksPerDigit /= 10;
            ticks += (text[at] - '0') * ticksPerDigit;
        }

        return new(ticks);
    }

    // Z or +08:00. Other spellings are left unread.
    private static TimeSpan? Zone(ReadOnlySpan<char> text, ref int at)
    {
        if (text[at..] is ['+' or '-', _, _, ':', _, _] zone
            && TimeSpan.TryParseExact(zone[1..], @"hh\:mm", CultureInfo.InvariantCulture, out var size) && size.Hours <= 14)
        {
            at = text.Length;
            return zone[0] == '-' ? -size : size;
        }

        return Skip(text, ref at, 'Z') ? TimeSpan.Zero : null;
    }

    // Excel's days, and Unix seconds or milliseconds. Their ranges overlap neither each other nor dates such as 20240305.
    private static Timestamp? ParseSerial(ReadOnlySpan<char> text)
    {
        _ = double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count);
        DateTime? found = count switch
        {
            >= 30_000 and < 100_000 => new DateTime(1899, 12, 30).AddSeconds(Math.Round(count * 86_400)),
            >= 4e8 and < 7e9 => DateTime.UnixEpoch.AddMilliseconds(Math.Round(count * 1_000)),
            >= 4e11 and < 7e12 => DateTime.UnixEpoch.AddMilliseconds(count),
            _ => null,
        };
        var isExcel = count < 4e8;
        return found is { } time
            ? new(time.Year, time.Month, time.Day, isExcel && double.IsInteger(count) ? null : time.TimeOfDay,
                isExcel ? null : TimeSpan.Zero)
            : null;
    }

    private static Timestamp? ParseByRegex(string text)
    {
        var match = Spellings().Match(text);
        bool Has(string part) => match.Groups[part].Success;
        int Number(string part) => Has(part) ? int.Parse(match.Groups[part].ValueSpan, CultureInfo.InvariantCulture) : 0;

        var hour = Number("hour");
        var minute = Number("minute");
        var second = Number("second");
        var isClockTime = Has("half") ? hour is >= 1 and <= 12 : hour < 24 || (hour, minute, second) is (24, 0, 0);
        if (!match.Success || !isClockTime || minute > 59 || second > 59 || Number("zoneHour") > 14 || Number("zoneMinute") > 59)
        {
            return null;
        }

        hour = Has("half") ? (hour % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0) : hour;
        var ticks = long.Parse(match.Groups["fraction"].Value.PadRight(7, '0')[..7], CultureInfo.InvariantCulture);
        var offset = new TimeSpan(Number("zoneHour"), Number("zoneMinute"), 0) * (match.Groups["sign"].Value is "-" ? -1 : 1);
        var year = Number("year");
        var name = match.Groups["name"].Value;
        var month = Has("name")
            ? Array.FindIndex(Months, each => each.StartsWith(name, StringComparison.OrdinalIgnoreCase)) + 1
            : Number("month");
        var isShort = match.Groups["year"].Length == 2;
        return new(isShort ? year + (year < 80 ? 2000 : 1900) : year, month, Number("day"),
            Has("hour") ? new TimeSpan(hour, minute, second) + new TimeSpan(ticks) : null,
            Has("zone") ? offset : null, Has("open"))
        {
            HasShortYear = Has("open") && isShort,
        };
    }

    private static int Digits(ReadOnlySpan<char> text, ref int at, out int length)
    {
        var value = 0;
        for (length = 0; length < 5 && at < text.Length && char.IsAsciiDigit(text[at]); length++)
        {
            value = (value * 10) + (text[at++] - '0');
        }

        return value;
    }

    private static bool Skip(ReadOnlySpan<char> text, ref int at, char expected)
    {
        var isThere = at < text.Length && text[at] == expected;
        at += isThere ? 1 : 0;
        return isThere;
    }

    [GeneratedRegex("""
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
        ( (?<year>[0-9]{4}) [-/.年] ((?<month>[0-9]{1,2})|(?<name>[a-z]{3,9})) [-/.月] (?<day>[0-9]{1,2}) 日?
        | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
        | (?<open>(?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2}) [-/.]) (?<year>[0-9]{4}|[0-9]{2}(?![0-9]))
        | (?<day>[0-9]{1,2}) [-/.\s]* (?<name>[a-z]{3,9}) [-/.,\s]* (?<year>[0-9]{4}|[0-9]{2}(?![0-9]))
        | (?<name>[a-z]{3,9}) [-/.\s]+ (?<day>[0-9]{1,2}) [-/,\s]+ (?<year>[0-9]{4}) )
        ( [T_,\s]*
          ( (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (: (?<second>[0-9]{2}) ([.,](?<fraction>[0-9]{1,9}))? )?
          | (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<second>[0-9]{2})? )
          (\s* (?<half>[ap]) \.?m\.? )?
          (\s* (?<zone> Z | UTC | GMT | (UTC|GMT)? (?<sign>[-+]) (?<zoneHour>[0-9]{1,2}) (:?(?<zoneMinute>[0-9]{2}))? ))? )?$
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Spellings();
}
