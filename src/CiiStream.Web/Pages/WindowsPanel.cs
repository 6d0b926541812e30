using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>A ship's minutes, hours, days, weeks or months, as bars and as a table.</summary>
internal static class WindowsPanel
{
    private const int RowsInTable = 60;

    public static Html Of(ShipYear year, Period period)
    {
        var ship = year.Ship;
        var until = year.Total.Until();
        var (from, format) = period switch
        {
            Period.Minute => (until.AddHours(-3), "d MMM, HH:mm"),
            Period.Hour => (until.AddDays(-4), "d MMM, HH:mm"),
            _ => (period.StartOf(year.Range.From), period is Period.Month ? "MMM yyyy" : "d MMM"),
        };
        var windows = year.Windows(period, from);
        var tabs = Enum.GetValues<Period>().Where(each => each < Period.Year).Select(each => Html.Of($"""
            <a href="{Address(ship.Address(), ("year", year.Parameter), ("view", each.Name()))}" data-swap
               aria-current="{(each == period ? "true" : "false")}">{each}</a>
            """));

        var chart = new
        {
            Unit = ship.CiiUnit(),
            Limits = year.Total.Boundaries()?.ToArray(),
            Bars = windows.Select(each => each.WhyNoCii() is { } reason
                ? [Date(each.Start, format), null, reason]
                : new object?[] { Date(each.Start, format), RoundForChart(each.Number("cii")), each["rating"].Text }),
        };
        var bars = windows.Exists(each => each.WhyNoCii() is null)
            ? Chart("windows", $"The CII of each {period.Name()}. The table below has the latest.", chart)
            : null;
        var rows = windows.TakeLast(RowsInTable).Reverse().Select(each => new object?[]
        {
            Date(each.Start, format),
            new[]
            {
                HeadlinePanel.Figure(ship, each),
                period > Period.Day ? year.ReviewMark(each.Start, period.EndOf(each.Start)) : null,
            },
            Amount(each.Number("fuel_t"), period < Period.Day ? 3 : 1, "t"),
            Amount(each.Number("co2_t"), period < Period.Day ? 3 : 1, "t"),
            Amount(each.Number("distance_nm"), period < Period.Day ? 2 : 0, "nm"),
            Amount(each.Number("speed_kn"), 1, "kn"), Percent(each.Number("coverage")),
            string.Join(", ", each["advice"].Items ?? []),
        });
        var download = Address(ship.Address("/windows.csv"),
            ("view", period.Name()), ("from", FieldValue.Iso(from)), ("to", FieldValue.Iso(year.Range.To)));

        return Html.Of($"""
            <section class="card" id="windows">
              <div class="heading"><h2>CII by {period.Name()}</h2><nav class="tabs" aria-label="Window">{tabs}</nav></div>
              {(windows.Count == 0
                ? Empty($"No {period.Name()} windows", "The ship logs less often, or they have expired. Choose a longer window.")
                : Html.Of($"""
                  {bars}
                  {Table("Windows, newest first", ["Start", "CII", "Fuel", "CO₂", "Distance", "Speed", "Data", "Advice"], rows)}
                  <a class="button" href="{download}" download>Download as CSV</a>
                  """))}
            </section>
            """);
    }
}
