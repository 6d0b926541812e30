using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Sources.Bunkering;
using CiiStream.Storage;

namespace CiiStream.Analysis.Reports;

/// <summary>Compares the fuel used by soundings and deliveries with the metered fuel. It does not affect the CII.</summary>
internal sealed class BunkerBalance(YearRecord year, IEnumerable<BunkerEntry> entries)
{
    private static readonly Column[] Columns =
    [
        new("grade", "Grade"), new("from", "From", Column.Time), new("until", "Until", Column.Time),
        new("first_stock_t", "First stock", Column.Tenths), new("delivered_t", "Delivered", Column.Tenths),
        new("last_stock_t", "Last stock", Column.Tenths), new("used_t", "Used", Column.Tenths),
        new("metered_t", "Metered", Column.Tenths), new("difference_t", "Difference", Column.Tenths),
        new("difference", "Of used", Column.Share), new("coverage", "Data", Column.Share),
    ];

    // Sorted, so that floating-point sums do not depend on the order of the table's rows.
    private readonly List<BunkerEntry> _entries = [.. entries.OrderBy(entry => (entry.Time, entry.Tonnes))
        .ThenBy(entry => entry.Grade, StringComparer.Ordinal).ThenBy(entry => entry.Reference, StringComparer.Ordinal)];

    private IEnumerable<string> Grades => _entries.Select(entry => entry.Grade).Distinct()
        .Where(grade => Stocks(grade).Count > 1 || _entries.Exists(entry => entry.Grade == grade && IsOfYear(entry)))
        .Union(_entries.Count > 0 ? year.Grades : []).Order(StringComparer.Ordinal);

    public Sheet ByGrade() => new(
        "bunkers", "Bunkers against meters",
        "In tonnes. Used is first stock + delivered − last stock, and the difference is metered − used. "
            + "It takes two soundings. Time without data has no metered fuel. The CII rests on the meters alone.",
        Columns,
        [
            .. Grades.Select(grade => Stocks(grade) is [var first, .., var last]
                ? Row(grade, first, last)
                : Row(grade, new(year.Total.Start, null), new(year.End, null))),
        ]);

    public Sheet BetweenSoundings() => new(
        "soundings", "From sounding to sounding",
        "In tonnes. A day's metered fuel is shared by time where a sounding divides it.",
        Columns,
        [.. Grades.SelectMany(grade => Stocks(grade).Zip(Stocks(grade).Skip(1), (first, last) => Row(grade, first, last)))]);

    public Sheet Deliveries() => new(
        "deliveries", "Bunker delivery notes", "Those of the year.",
        [
            new("time", "Time", Column.Time), new("grade", "Grade"), new("reference", "Reference"),
            new("mass_t", "Tonnes", Column.Tonnes),
        ],
        [
            .. _entries.Where(entry => entry.Kind is BunkerKind.Delivery && IsOfYear(entry))
                .Select(entry => new FieldValue[] { entry.Time, entry.Grade, entry.Reference, entry.Tonnes }),
        ]);

    private bool IsOfYear(BunkerEntry entry) => entry.Time.Year == year.Number;

    /// <summary>The year's soundings, with the nearest on either side of it.</summary>
    private List<Stock> Stocks(string grade)
    {
        var all = _entries.Where(entry => entry.Kind is BunkerKind.Sounding && entry.Grade == grade)
            .GroupBy(entry => entry.Time, (time, tanks) => new Stock(time, tanks.Sum(tank => tank.Tonnes))).ToList();
        var first = Math.Max(0, all.FindLastIndex(stock => stock.Time <= year.Total.Start));
        return all[first..(all.FindIndex(stock => stock.Time >= year.End) is >= 0 and var last ? last + 1 : all.Count)];
    }

    private FieldValue[] Row(string grade, Stock first, Stock last)
    {
        var delivered = _entries.Where(entry => entry.Kind is BunkerKind.Delivery && entry.Grade == grade
            && entry.Time >= first.Time && entry.Time < last.Time).Sum(entry => entry.Tonnes);
        var metered = 0.0;
        var hours = 0.0;
        foreach (var day in year.AllDays.Where(day => day.Start < last.Time && day.Start.AddDays(1) > first.Time))
        {
            var overlap = new[] { day.Until(), last.Time }.Min() - new[] { day.Start, first.Time }.Max();
            var share = Math.Max(0, overlap / (day.Until() - day.Start));
            metered += share * (day.Number(WindowFields.FuelOf(grade)) ?? 0);
            hours += share * YearRecord.HoursWithData(day);
        }

        var used = first.Tonnes + delivered - last.Tonnes;
        return
        [
            grade, first.Time, last.Time, first.Tonnes, delivered, last.Tonnes, used, metered, metered - used,
            used > 0 ? (metered - used) / used : null, Math.Min(1, hours / (last.Time - first.Time).TotalHours),
        ];
    }

    private sealed record Stock(DateTime Time, double? Tonnes);
}
