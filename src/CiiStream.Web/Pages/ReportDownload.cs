using CiiStream.Analysis.Markup;
using CiiStream.Analysis.Reports;
using CiiStream.Core.Text;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

internal sealed class ReportDownload(ReportService desk) : IPage
{
    public static Html Panel(ShipYear year) => Html.Of($"""
        <section class="card" id="report">
          <h2>Report for {year.Total.Start.Year}</h2>
          <p class="quiet">Fuel, distance, corrections and gaps, with the arithmetic from totals to rating.</p>
          <div class="actions">
            {Link(year, ReportFormat.Html, "Page to print")}{Link(year, ReportFormat.Xlsx, "Spreadsheet")}
            {Link(year, ReportFormat.Json, "JSON")}
          </div>
        </section>
        """);

    public Task<IResult> AnswerAsync(PageRequest visit) =>
        desk.DownloadAsync(visit.Ship, visit.Form["year"], visit.Form["format"] ?? ReportFormat.Html.Name());

    private static Html Link(ShipYear year, ReportFormat format, string label)
    {
        var address = Address(year.Ship.Address("/report"), ("year", year.Total.Start.Year), ("format", format.Name()));
        return Html.Of($"""<a class="button" href="{address}" download>{label}</a>""");
    }
}
