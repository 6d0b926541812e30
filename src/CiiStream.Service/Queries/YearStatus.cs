using CiiStream.Core.Windows;
using CiiStream.Storage;

namespace CiiStream.Service.Queries;

/// <summary>How a ship's latest year relates to today. It depends on the clock, so it is never stored.</summary>
internal enum YearStatus
{
    /// <summary>This calendar year, up to its last second.</summary>
    Running,

    /// <summary>It is January, and a ship that reported in December has not reported since New Year.</summary>
    JustEnded,

    /// <summary>The ship does not count among this year's.</summary>
    Past,
}

internal static class YearStatuses
{
    public static YearStatus StatusAt(this Row year, DateTime now) => StatusAt(year.Start, year.Until(), now);

    public static YearStatus StatusAt(DateTime start, DateTime dataEnd, DateTime now)
    {
        var newYear = Period.Year.StartOf(now);
        if (start >= newYear)
        {
            return YearStatus.Running;
        }

        return now.Month == 1 && dataEnd > newYear.AddMonths(-1) ? YearStatus.JustEnded : YearStatus.Past;
    }

    /// <summary>Of a ship's years, the calendar year before today's; null if the ship has none.</summary>
    public static Row? LastYearAt(this IEnumerable<Row> years, DateTime now) =>
        years.FirstOrDefault(year => year.Start.Year == now.Year - 1);
}
