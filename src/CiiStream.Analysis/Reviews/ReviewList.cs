using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage;

namespace CiiStream.Analysis.Reviews;

/// <summary>What a person should look at, made from stored rows, so that logs and a store give the same list.</summary>
internal static class ReviewList
{
    /// <summary>The entries of these years, largest first.</summary>
    /// <param name="daysIn">The ship's days that start in a range, oldest first.</param>
    public static List<ReviewEntry> Of(Ship ship, IEnumerable<Row> years, Func<TimeRange, IEnumerable<Row>> daysIn) =>
        years.Where(year => year.DaysToReview() > 0).ToList()
            .SelectMany(year => EntriesOf(ship, year, daysIn(CountedRange(year)).SelectMany(day => day.Findings())))
            .LargestFirst();

    /// <inheritdoc cref="Of(Ship, IEnumerable{Row}, Func{TimeRange, IEnumerable{Row}})"/>
    public static List<ReviewEntry> Of(Ship ship, IEnumerable<Row> years, IEnumerable<Row> days) =>
        Of(ship, years, range => days.Where(day => range.Contains(day.Start)));

    /// <summary>By how far the reported figures would move the year. Where that is unknown, the longest comes first.</summary>
    public static List<ReviewEntry> LargestFirst(this IEnumerable<ReviewEntry> entries) =>
        [.. entries.OrderByDescending(entry => entry.Size).ThenByDescending(entry => entry.Hours).ThenBy(entry => entry.Day)];

    // An opening balance replaces the days that it covers.
    private static TimeRange CountedRange(Row year) => new(
        year.Number(YearReportColumns.OpeningUntil) is { } ms ? DateTime.UnixEpoch.AddMilliseconds(ms) : year.Start,
        Period.Year.EndOf(year.Start));

    /// <summary>The entries for the findings of a year's days, oldest first.</summary>
    public static IEnumerable<ReviewEntry> EntriesOf(Ship ship, Row year, IEnumerable<Finding> ofDays)
    {
        // A report that spans midnight is a finding of both days.
        var findings = ofDays
            .DistinctBy(finding => (finding.Start, finding.Report, finding.Reasons[0])).OrderBy(finding => finding.Start);
        List<List<Finding>> runs = [];
        foreach (var finding in findings)
        {
            if (runs is [.., [.., var last] run] && IsMissing(last) && IsMissing(finding) && last.End == finding.Start)
            {
                run.Add(finding);
            }
            else
            {
                runs.Add([finding]);
            }
        }

        var totals = new YearTotals(ship, year);
        return runs.Select(run => new ReviewEntry(totals, run));

        static bool IsMissing(Finding finding) => finding.Reasons is [ReviewReason.NoReport];
    }
}
