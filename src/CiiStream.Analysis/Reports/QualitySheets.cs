using CiiStream.Analysis.Formats;
using CiiStream.Core.Text;
using CiiStream.Storage;

namespace CiiStream.Analysis.Reports;

/// <summary>The sheets on data quality: coverage, gaps, repairs and estimates.</summary>
internal static class QualitySheets
{
    private const double MinAmount = 1e-6;

    public static Sheet Overall(YearRecord year)
    {
        var hours = (year.Total.Until() - year.Total.Start).TotalHours;
        return new(
            "quality", "Coverage, repairs and estimates", "Fuel and distance count only for time in which both are known.",
            [new("item", "Item"), new("amount", "Amount", Column.Tenths), new("unit", "Unit")],
            [
                [year.IsFinished ? "Time in the year" : "Time in the year so far", hours, "h"],
                ["Without data", hours * (1 - year["coverage"]), "h"],
                ["From an opening balance", (year.ReadingsFrom - year.Total.Start).TotalHours, "h"],
                ["With fuel or distance filled in", year["repaired_hours"], "h"],
                ["With fuel estimated by a model", year["estimated_hours"], "h"],
                ["Fuel left out, as its distance is unknown", year["unpaired_fuel_t"], "t"],
                ["Distance left out, as its fuel is unknown", year["unpaired_distance_nm"], "nm"],
            ]);
    }

    public static Sheet Gaps(YearRecord year) => new Sheet(
        "gaps", "Gaps and repairs", "Each run of days that has any.",
        [
            new("first_day", "First day"), new("last_day", "Last day"), new("missing_hours", "Without data, h", Column.Tenths),
            new("repaired_hours", "Filled in, h", Column.Tenths), new("unpaired_fuel_t", "Left out, t", Column.Tonnes),
            new("unpaired_distance_nm", "Left out, nm", Column.Tenths),
        ],
        [.. Runs(year).Select(Row)]).WithTotal("missing_hours", "repaired_hours", "unpaired_fuel_t", "unpaired_distance_nm");

    private static FieldValue[] Row(List<DayGaps> run) =>
    [
        TextFormat.Date(run[0].Day, "yyyy-MM-dd"), TextFormat.Date(run[^1].Day, "yyyy-MM-dd"),
        .. Enumerable.Range(0, run[0].Sizes.Length).Select(i => (FieldValue)run.Sum(gaps => gaps.Sizes[i])),
    ];

    private static List<List<DayGaps>> Runs(YearRecord year)
    {
        var days = year.Days.ToDictionary(day => day.Start);
        var until = year.Total.Until();
        List<List<DayGaps>> runs = [];
        for (var date = year.ReadingsFrom; date < until; date = date.AddDays(1))
        {
            var day = days.GetValueOrDefault(date);
            double[] sizes =
            [
                Math.Min(24, (until - date).TotalHours) - (day is null ? 0 : YearRecord.HoursWithData(day)),
                day?.Number("repaired_hours") ?? 0, day?.Number("unpaired_fuel_t") ?? 0, day?.Number("unpaired_distance_nm") ?? 0,
            ];
            if (sizes.Max() > MinAmount)
            {
                if (runs is not [.., [.., var last]] || last.Day.AddDays(1) < date)
                {
                    runs.Add([]);
                }

                runs[^1].Add(new(date, sizes));
            }
        }

        return runs;
    }

    private sealed record DayGaps(DateTime Day, double[] Sizes);
}
