using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Storage.Influx;

/// <summary>What dashboards need and InfluxQL cannot compute. It follows from a row, and is not stored.</summary>
internal static class DashboardFields
{
    /// <param name="ship">Null if the fleet file no longer has it.</param>
    /// <param name="series">The row's series.</param>
    /// <param name="row">A stored row.</param>
    public static IEnumerable<Field> Of(Ship? ship, Series series, Row row) =>
        series == Series.YearToDate ? [.. Calendar(row.Start.Year), .. Counts(row), .. Names(ship)]
        : series == Series.Of(Period.Day) ? [new("fuel_rate_t_h", FuelRate(row))]
        : [];

    public static double UnixMilliseconds(DateTime utc) => (utc - DateTime.UnixEpoch).TotalMilliseconds;

    // InfluxQL has no calendar. With these, a query finds the year that holds an instant, and the year before it.
    private static Field[] Calendar(int year) =>
    [
        new("year", year),
        new("year_end_ms", UnixMilliseconds(new(year + 1, 1, 1))),
        new("next_year_end_ms", UnixMilliseconds(new(year + 2, 1, 1))),
    ];

    // A sum of ones and zeros gives 0 where a count gives no row, which would look like a failed query.
    private static Field[] Counts(Row row) =>
    [
        .. Enum.GetValues<Rating>().Select(rating => new Field(
            $"is_projected_{rating.Name()}", row["projected_rating"].ToString() == rating.ToString() ? 1 : 0)),
        new("is_off_target", row["target_margin"].Number < 0 ? 1 : 0),
    ];

    private static Field[] Names(Ship? ship) => ship is null
        ? []
        : [new("ship_name", ship.Name ?? ship.Id), new("ship_group", ship.Group ?? ship.Particulars.Type.Name())];

    private static double? FuelRate(Row day)
    {
        var elapsedMs = day[WindowRows.DataUntil].Number - UnixMilliseconds(day.Start);
        var hours = day["coverage"].Number * elapsedMs / TimeSpan.MillisecondsPerHour;
        return hours > 0 ? day["fuel_t"].Number / hours : null;
    }
}
