using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Analysis.Learning;

/// <summary>A ship's days and hours, oldest first, as stored rows, so that logs and a store give the same table.</summary>
/// <param name="Years">For each day, the year up to its end.</param>
internal sealed record WindowHistory(Ship Ship, IReadOnlyList<Row> Days, IReadOnlyList<Row> Years, IReadOnlyList<Row> Hours)
{
    public static WindowHistory Of(Ship ship, IEnumerable<Window> windows)
    {
        var shape = new WindowRows([ship]);
        var rows = windows.SelectMany(shape.Of).ToLookup(each => each.Series, each => each.Row);
        return new(ship, [.. rows[Series.Of(Period.Day)]], [.. rows[Series.YearToDate]], [.. rows[Series.Of(Period.Hour)]]);
    }

    public static WindowHistory Stored(string folder, Ship ship, Period period) => Snapshot.Read(folder, db => new WindowHistory(
        ship,
        [.. db.Rows(ship.Id, Series.Of(Period.Day), TimeRange.Always)],
        [.. db.Rows(ship.Id, Series.YearToDate, TimeRange.Always)],
        period is Period.Hour ? [.. db.Rows(ship.Id, Series.Of(Period.Hour), TimeRange.Always)] : []));

    /// <summary>Each row with a partial window: the sums, means and year to date that the derived fields need.</summary>
    public IEnumerable<(Row Row, Window Window)> Windows(Period period)
    {
        var dataEnd = Days is [.., var last] ? last.Until() : DateTime.MaxValue;
        var days = from day in Days
                   join year in Years on day.Start equals year.Start
                   join row in period is Period.Hour ? Hours : Days on day.Start equals row.Start.Date into rows
                   select (day, year, rows);
        foreach (var (day, toDate, rows) in days)
        {
            // Subtract the day from the year to date at its end. This keeps the opening balance and the claims.
            var year = Restore(toDate, Period.Day, dataEnd) with { Start = Period.Year.StartOf(day.Start), Grain = Period.Year };
            year.Totals.Add(Restore(day, Period.Day, dataEnd).Totals, share: -1);
            foreach (var row in rows)
            {
                var own = Restore(row, period, dataEnd);
                year.Totals.Add(own.Totals);
                yield return (row, new(Ship, own, null) { YearToDate = new(Ship, year, null) });
            }
        }
    }

    private Interval Restore(Row row, Period period, DateTime dataEnd)
    {
        var end = period.EndOf(row.Start);
        var isUnfinished = dataEnd > row.Start && dataEnd < end;
        var window = new Interval { Start = row.Start, End = isUnfinished ? dataEnd : end, Grain = period };
        window.Totals.FuelTonnes = row["fuel_t"].Number ?? 0;
        window.Totals.DistanceNm = row["distance_nm"].Number ?? 0;

        // A row stores no claims, so its CO2 is scaled to give its corrected CII.
        var counted = row.Number("cii") * Ship.Corrections.CapacityFactor / row.Number("uncorrected_cii");
        window.Totals.Co2Tonnes = (row["co2_t"].Number ?? 0) * (counted is >= 0 and var share ? share : 1);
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
