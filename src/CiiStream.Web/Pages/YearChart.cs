using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>The year's CII, day by day, over the bands A to E, and on into the fan of a projection.</summary>
internal static class YearChart
{
    private const int FanSteps = 24;

    /// <param name="course">For each day, the year up to its end. Not empty.</param>
    /// <param name="unplanned">Where the year ends without a plan, if <paramref name="ahead"/> has one.</param>
    public static Html Of(Ship ship, List<Row> course, Projection? ahead, Projection? unplanned = null)
    {
        var latest = course[^1];
        var start = Period.Year.StartOf(course[0].Start);
        var now = latest.Until();
        var end = Period.Year.EndOf(start);
        var fan = ahead is null || now >= end ? [] : Enumerable.Range(0, FanSteps + 1)
            .Select(step => (double)step / FanSteps)
            .Select(share => (double?[])
            [
                UnixMilliseconds(now + ((end - now) * share)),
                At(share, ahead.Cii), At(share, ahead.Low), At(share, ahead.High), At(share, unplanned?.Cii),
            ]);

        var description = $"The CII of {Date(start, "yyyy")} so far is {Number(latest.Number("cii"), 2)} {ship.CiiUnit()}"
            + (ahead is null ? "." : $", and is projected to end at {Number(ahead.Cii, 2)}.");
        return Chart("year", description, new
        {
            Unit = ship.CiiUnit(),
            From = UnixMilliseconds(start),
            To = UnixMilliseconds(end),
            Limits = latest.Boundaries()?.ToArray(),
            Course = course.Select(
                day => new[] { UnixMilliseconds(day.Until().AddSeconds(-1)), RoundForChart(day.Number("cii")) }),
            Fan = fan,
            IsPlan = unplanned is not null,
        });

        // The CII is a ratio of sums, so it nears its end as the miles to come gain weight. They are taken to come evenly.
        double? At(double share, double? final)
        {
            var behind = now - course[0].Start;
            var left = end - now;
            var weight = (behind + left) * share / (behind + (left * share));
            var soFar = latest.Number("cii") ?? final;
            return RoundForChart(soFar + ((final - soFar) * weight));
        }
    }
}
