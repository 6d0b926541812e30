using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Analysis.Learning;

/// <summary>A ship's days and hours, oldest first, as stored rows, so that logs and a store give the same table.</summary>
/// <param name="Years">For each day, the year up to its end.</param>
internal sealed record WindowHistory(Ship Ship, IReadOnlyList<Row> Days, IReadOnlyList<Row> Years, IReadOnlyList<Row> Hours)
{
    /// <summary>Without the days that exist only to be marked.</summary>
    public IReadOnlyList<Row> Days { get; } = [.. Days.Where(day => !day.IsEmpty())];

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
            var year = toDate.ToInterval(Ship, Period.Day, dataEnd);
            year.Start = Period.Year.StartOf(day.Start);
            year.Grain = Period.Year;
            year.Totals.Add(day.ToInterval(Ship, Period.Day, dataEnd).Totals, share: -1);
            foreach (var row in rows)
            {
                var own = row.ToInterval(Ship, period, dataEnd);
                year.Totals.Add(own.Totals);
                yield return (row, new(Ship, own, null) { YearToDate = new(Ship, year, null) });
            }
        }
    }
}
