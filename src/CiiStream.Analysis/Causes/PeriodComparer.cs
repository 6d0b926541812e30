using CiiStream.Core;
using CiiStream.Core.Causes;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage;

namespace CiiStream.Analysis.Causes;

/// <summary>Compares any two periods from a ship's rows, so that logs and a store give the same answer.</summary>
/// <param name="ship">Whose rows they are.</param>
/// <param name="days">The days that start in a range, oldest first.</param>
/// <param name="yearToDate">For each day of the year with this start, the year up to the day's end.</param>
/// <param name="models">They refine the cost curve, as they do for the projection.</param>
internal sealed class PeriodComparer(
    Ship ship, Func<TimeRange, IEnumerable<Row>> days, Func<DateTime, IEnumerable<Row>> yearToDate, IDayScorer? models)
{
    // A little more than the history keeps.
    private const int DaysLearned = 105 * 7;

    private readonly Dictionary<DateTime, List<Row>> _daysByYear = [];

    /// <param name="period">By default the year, or its last weeks if the year before has no data.</param>
    /// <param name="against">By default the same dates a year before.</param>
    /// <param name="year">The start of the default year.</param>
    /// <exception cref="InputException">A period has no CII, or the ship has too little history.</exception>
    public PeriodComparison Compare(DateRange? period, DateRange? against, DateTime year)
    {
        var dates = period ?? DateRange.OfYear(year);
        var baseDates = against ?? dates.YearBefore;
        if (period is null && against is null && !DaysIn(baseDates).Any())
        {
            (dates, baseDates) = LastAndEarlierWeeks(dates);
        }

        var after = Read(dates);
        var before = Read(baseDates);
        var lastDay = after.Days[^1].Start > before.Days[^1].Start ? after.Days[^1] : before.Days[^1];
        var change = CiiChange.Between(before.Figures, after.Figures, ship, CurveAfter(lastDay.Start)) ?? throw TooLittle();
        return new(ship, before, after, change);
    }

    private IEnumerable<Row> DaysIn(DateRange dates) => Enumerable.Range(0, dates.LastDay.Year - dates.From.Year + 1)
        .SelectMany(years => DaysOfYear(Period.Year.StartOf(dates.From).AddYears(years)))
        .Where(day => day.Start >= dates.From && day.Start < dates.To);

    // The periods and the curve need the same days, and reading them is most of the work.
    private List<Row> DaysOfYear(DateTime start) => _daysByYear.TryGetValue(start, out var read)
        ? read
        : _daysByYear[start] = [.. days(new(start, start.AddYears(1))).Where(day => !day.IsEmpty())];

    private (DateRange Last, DateRange Earlier) LastAndEarlierWeeks(DateRange year)
    {
        var all = DaysIn(year).Select(day => day.Start).DefaultIfEmpty(year.From).ToList();
        var end = all[^1].AddDays(1);
        var split = end.AddDays(-7 * ChangeTracker.RecentWeeks);
        return all[0] <= split.AddDays(-OperatingProfile.MinDays)
            ? (new(split, end), new(all[0], split))
            : throw new InputException($"{ship.Id} has no data in {year.YearBefore.Name}, and too few weeks in {year.Name}, "
                + "to compare by default. Name two periods.");
    }

    private ComparedPeriod Read(DateRange dates)
    {
        List<Row> own = [];
        List<Row> counted = [];
        foreach (var year in DaysIn(dates).GroupBy(day => Period.Year.StartOf(day.Start)))
        {
            // From New Year on, the year to date has the totals. Its opening balance replaces the days that it covers.
            var last = year.Last().Start;
            var toDate = dates.From <= year.Key ? yearToDate(year.Key).LastOrDefault(row => row.Start <= last) : null;
            var opening = ship.OpeningBalance?.Until;
            var isOpened = toDate is not null && opening > year.Key && opening <= last;
            own.AddRange(year.Where(day => !isOpened || day.Start >= opening));
            counted.AddRange(toDate is null ? year : [toDate]);
        }

        if (own is [])
        {
            throw new InputException($"{ship.Id} has no data {dates.When}. Choose another period.");
        }

        var sums = own.Aggregate(default(SailingSums), (sum, day) => sum + SailingSums.Of(day.ToDay(ship)));
        var figures = new PeriodFigures(
            sums,
            ship.Particulars.Cii(counted.Sum(CountedCo2), counted.Sum(CountedNm)) / ship.Corrections.CapacityFactor,
            ship.Particulars.Cii(
                counted.Sum(row => row.Number("co2_t") ?? 0), counted.Sum(row => row.Number("distance_nm") ?? 0)));
        return figures is { Cii: > 0, Sums: { Nm: > 0, Fuel: > 0 } }
            ? new(dates, own, figures)
            : throw new InputException(
                $"{ship.Id} has no CII {dates.When}: no miles or no fuel count. Choose a longer period.");
    }

    // Rows of an earlier release that cannot be recomputed lack the counted totals.
    private double CountedCo2(Row row) =>
        row.Number(WindowRows.CountedCo2) ?? row.ToInterval(ship, Period.Day, DateTime.MaxValue).Totals.Co2Tonnes;

    private double CountedNm(Row row) => row.Number(WindowRows.CountedDistance) ?? row.Number("distance_nm") ?? 0;

    // The curve that the projection had at the end of that day.
    private CostCurve CurveAfter(DateTime lastDay)
    {
        var now = lastDay.AddDays(1);
        var history = new History();
        Window? day = null;
        foreach (var row in DaysIn(new(now.AddDays(-DaysLearned), now)))
        {
            day = row.ToDay(ship);
            if (!ship.Corrections.Claims.Any(claim =>
                claim.Term is CorrectionTerm.Voyage && claim.Overlap(day.Start, day.End) > 0))
            {
                history.Add(day);
            }
        }

        var modelled = day is null ? null : CostShape.OfModel(history.TypicalDay(day), models);
        return OperatingProfile.Of(history.Weeks, now, modelled)?.Curve ?? throw TooLittle();
    }

    private InputException TooLittle() => new($"{ship.Id} has too little history to show what its miles cost. "
        + $"That needs {OperatingProfile.MinDays} days with {OperatingProfile.MinSeaHours} hours under way.");
}
