using System.Runtime.CompilerServices;

namespace CiiStream.Core.Windows;

/// <summary>The length of a window, on the UTC calendar. Weeks start on Monday.</summary>
public enum Period
{
    /// <summary>Starts on the full minute.</summary>
    Minute,

    /// <summary>Starts on the full hour.</summary>
    Hour,

    /// <summary>Starts at 00:00 UTC.</summary>
    Day,

    /// <summary>Starts on Monday at 00:00 UTC.</summary>
    Week,

    /// <summary>A calendar month.</summary>
    Month,

    /// <summary>A calendar year, which is the period that the IMO rates.</summary>
    Year,

    /// <summary>A voyage or a stay in port. It is not aligned to the calendar.</summary>
    Voyage,
}

internal static class Calendar
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DateTime StartOf(this Period period, DateTime time) => period switch
    {
        Period.Minute => time.AddTicks(-(time.Ticks % TimeSpan.TicksPerMinute)),
        Period.Hour => time.AddTicks(-(time.Ticks % TimeSpan.TicksPerHour)),
        Period.Day => time.Date,
        Period.Week => time.Date.AddDays(-(((int)time.DayOfWeek + 6) % 7)),
        Period.Month => time.Date.AddDays(1 - time.Day),
        _ => time.Date.AddDays(1 - time.DayOfYear),
    };

    /// <summary>The first instant after the window that begins at <paramref name="start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DateTime EndOf(this Period period, DateTime start) => period switch
    {
        Period.Minute => start.AddTicks(TimeSpan.TicksPerMinute),
        Period.Hour => start.AddTicks(TimeSpan.TicksPerHour),
        Period.Day => start.AddDays(1),
        Period.Week => start.AddDays(7),
        Period.Month => start.AddMonths(1),
        _ => start.AddYears(1),
    };

    /// <summary>The shorter windows that add up to this one.</summary>
    public static Period? Parts(this Period period) => period switch
    {
        Period.Minute => null,
        Period.Hour => Period.Minute,
        Period.Day => Period.Hour,
        _ => Period.Day,
    };
}
