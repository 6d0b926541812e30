using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Learning;

/// <summary>A ship's days and hours, oldest first, as the store keeps them. Logs and a store so give the same table.</summary>
internal sealed record WindowHistory(Ship Ship, IReadOnlyList<Row> Days, IReadOnlyList<Row> Hours)
{
    public static WindowHistory Of(Ship ship, IEnumerable<Window> windows)
    {
        var shape = new WindowRows([ship]);
        var rows = windows.ToLookup(window => window.Period, window => shape.Of(window)[0].Row);
        return new(ship, [.. rows[Period.Day]], [.. rows[Period.Hour]]);
    }

    public static WindowHistory Stored(string folder, Ship ship, Period period) => Snapshot.Read(folder, db =>
    {
        var always = new TimeRange(DateTime.MinValue, DateTime.MaxValue);
        return new WindowHistory(
            ship,
            [.. db.Rows(ship.Id, Series.Of(Period.Day), always)],
            period is Period.Hour ? [.. db.Rows(ship.Id, Series.Of(Period.Hour), always)] : []);
    });

    /// <summary>Each row with as much of its window as the derived fields read: sums, means and the year so far.</summary>
    public IEnumerable<(Row Row, Window Window)> Windows(Period period)
    {
        var dataEnd = Days is [.., var last] && last["data_until_ms"].Number is { } ms
            ? DateTime.UnixEpoch.AddMilliseconds(ms)
            : DateTime.MaxValue;

        // The year is summed from whole days, since hours expire from the store and a daily report has none.
        var (pastDays, today, next) = (default(Interval), default(Interval), 0);
        foreach (var row in period is Period.Hour ? Hours : Days)
        {
            for (; next < Days.Count && Days[next].Start < row.Start.Date; next++)
            {
                Extend(ref pastDays, Period.Year, Restore(Days[next], Period.Day, dataEnd));
            }

            var own = Restore(row, period, dataEnd);
            Extend(ref today, Period.Day, own);
            var year = pastDays;
            Extend(ref year, Period.Year, today);
            yield return (row, new(Ship, own, null) { YearToDate = new(Ship, year, null) });
        }
    }

    private static void Extend(ref Interval sum, Period period, in Interval part)
    {
        if (period.StartOf(part.Start) is var start && start != sum.Start)
        {
            sum = new() { Start = start, Grain = period };
        }

        sum.Extend(part, part.End);
    }

    private static Interval Restore(Row row, Period period, DateTime dataEnd)
    {
        var end = period.EndOf(row.Start);
        var isUnfinished = dataEnd > row.Start && dataEnd < end;
        var window = new Interval { Start = row.Start, End = isUnfinished ? dataEnd : end, Grain = period };
        window.Totals.FuelTonnes = row["fuel_t"].Number ?? 0;
        window.Totals.Co2Tonnes = row["co2_t"].Number ?? 0;
        window.Totals.DistanceNm = row["distance_nm"].Number ?? 0;
        window.Totals.CoveredSeconds = (row["coverage"].Number ?? 0) * window.Length.TotalSeconds;
        foreach (var (signal, field) in Signals.Means)
        {
            if (row[field].Number is { } mean)
            {
                window.Totals.Observe(signal, mean, seconds: 1);
            }
        }

        return window;
    }
}
