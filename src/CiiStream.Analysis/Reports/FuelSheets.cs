using CiiStream.Analysis.Formats;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Storage;

namespace CiiStream.Analysis.Reports;

/// <summary>The year's fuel, by consumer and by month. Each sheet adds up to the year's total.</summary>
internal static class FuelSheets
{
    // Smaller amounts are rounding errors from subtraction.
    private const double MinTonnes = 1e-6;

    private static readonly string[] Sums = ["fuel_t", "co2_t", "distance_nm", "hours_under_way"];

    public static Sheet ByUse(YearRecord year) => new Sheet(
        "fuel", "Fuel by grade and consumer",
        "In tonnes. Where one report spans sea and port, the main engine's fuel, and fuel of no stated consumer, is under way. "
            + "The rest is shared by time." + (year.HasOpening ? " An opening balance is not divided." : ""),
        [
            new("grade", "Grade"), new("consumer", "Consumer"), new("under_way_t", "Under way", Column.Tonnes),
            new("not_under_way_t", "Not under way", Column.Tonnes), new("fuel_t", "In all", Column.Tonnes),
        ],
        [.. year.Grades.SelectMany(grade => Uses(year, grade)).Where(row => row[^1].Number > MinTonnes)])
    {
        IfEmpty = "No fuel is on record.",
    }.WithTotal("under_way_t", "not_under_way_t", "fuel_t");

    public static Sheet Months(YearRecord year)
    {
        List<FieldValue[]> rows = [.. year.Days.GroupBy(day => day.Start.Month, (_, days) => Month(year, [.. days]))];
        if (year.HasOpening)
        {
            var opening = Sums.Select(name => (FieldValue)(year[name] - year.Days.Sum(day => day.Number(name))));
            rows.Insert(0, ["opening balance", .. opening, default, default, default]);
        }

        return new Sheet(
            "months", "Distance, hours and months", "The totals are before corrections. The CII to date is after them.",
            [
                new("month", "Month"), new("fuel_t", "Fuel, t", Column.Tonnes), new("co2_t", "CO₂, t", Column.Tonnes),
                new("distance_nm", "Distance, nm", Column.Tenths), new("hours_under_way", "Hours under way", Column.Tenths),
                new("coverage", "Data", Column.Share), new("ytd_cii", "CII to date", Column.Cii),
                new("ytd_rating", "Rating to date"),
            ],
            rows).WithTotal(Sums);
    }

    private static IEnumerable<FieldValue[]> Uses(YearRecord year, string grade)
    {
        var opening = year[YearReportColumns.Opening(grade)] ?? 0;
        var undivided = year[WindowFields.FuelOf(grade)];
        foreach (var consumer in Enum.GetValues<Consumer>())
        {
            var burned = year[YearReportColumns.Burned(grade, consumer)] ?? 0;
            var atRest = year[YearReportColumns.AtRest(grade, consumer)];
            var own = burned - (consumer is Consumer.Unspecified ? opening : 0);
            undivided -= burned;
            yield return [grade, consumer.Name(), own - atRest, atRest, own];
        }

        yield return [grade, "opening balance", default, default, opening];
        yield return [grade, "not on record", default, default, undivided];
    }

    private static FieldValue[] Month(YearRecord year, List<Row> days)
    {
        var start = days[0].Start.AddDays(1 - days[0].Start.Day);
        var span = new[] { start.AddMonths(1), year.Total.Until() }.Min() - new[] { start, year.ReadingsFrom }.Max();
        return
        [
            TextFormat.Date(start, "yyyy-MM"),
            .. Sums.Select(name => (FieldValue)(year[name] is null ? null : days.Sum(day => day.Number(name)))),
            Math.Min(1, days.Sum(YearRecord.HoursWithData) / span.TotalHours), days[^1]["ytd_cii"], days[^1]["ytd_rating"],
        ];
    }
}
