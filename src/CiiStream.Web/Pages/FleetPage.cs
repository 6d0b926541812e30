using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Alerts;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Service.Queries;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

internal sealed class FleetPage(Standings standings, StoreReader store, TimeProvider clock) : IPage
{
    private const int ShipsInPage = 25;

    public Task<IResult> AnswerAsync(PageRequest visit)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var fleet = visit.Ships.Select(ship => standings.Of(ship, now))
            .OrderByDescending(each => each.Outlook).ThenBy(each => each.Margin).ThenByDescending(each => each.IsCurrent)
            .ThenByDescending(each => each.Latest?.Start).ThenByDescending(each => each.Latest?.Rating())
            .ThenByDescending(each => each.Latest?.Number("cii") / each.Latest?.Number("required_cii")).ToList();

        // In January there is no curve to draw yet, and last year's result takes its place.
        var isJanuary = now.Month == 1;
        var search = visit.Form["q"];
        var found = search is null ? fleet : fleet.FindAll(each =>
            $"{each.Ship.Id}\n{each.Ship.Name}\n{each.Ship.TypeAndSize()}".Contains(search, StringComparison.OrdinalIgnoreCase));
        var pages = Math.Max(1, (found.Count + ShipsInPage - 1) / ShipsInPage);
        var page = Math.Min(pages, (int?)visit.Form.Number("page", 1, int.MaxValue) ?? 1);

        var body = store.Read(db =>
        {
            var alerts = db.OpenAlerts().ToLookup(each => each.Ship, StringComparer.OrdinalIgnoreCase);
            var rows = found.Skip((page - 1) * ShipsInPage).Take(ShipsInPage)
                .Select(each => Row(db, each, alerts[each.Ship.Id], isJanuary));
            return Html.Of($"""
                <div class="heading">
                  <div><h1>Fleet</h1><p class="quiet">The year {now.Year}, worst outlook first.
                    <a href="/plan/years">The next three years</a></p></div>
                  <form id="search" role="search" action="/" data-instant>
                    <input type="search" name="q" value="{search}" aria-label="Search ships" placeholder="Search by name or type">
                  </form>
                </div>
                {Summary(fleet, alerts, now)}
                <section class="card flush" id="ships">
                  {(found.Count == 0 ? Empty("No ship matches", "Try a part of its name, id or type.") : Html.Of($"""
                    <table class="fleet">
                      <thead><tr><th>Ship</th>{(isJanuary ? Html.Of($"<th>Last result</th>") : null)}
                        <th>Year to date</th><th>Projected year</th><th>Margin</th>
                        {(isJanuary ? null : Html.Of($"<th>CII through the year</th>"))}
                        <th>Open alerts</th><th>Last heard</th></tr></thead>
                      <tbody>{rows}</tbody>
                    </table>
                    """))}
                  {(pages > 1 ? Pager(search, page, pages, found.Count) : null)}
                </section>
                """);
        });
        return Task.FromResult<IResult>(new View("Fleet", Menu.Fleet, body) { IsLive = true });
    }

    private static Html Summary(List<Standing> fleet, ILookup<string, AlertRecord> alerts, DateTime now)
    {
        if (fleet.TrueForAll(each => each.Latest is null))
        {
            return EmptyCard("welcome", "No readings yet", Html.Of($"""
                <a href="/import">Import a log</a>, or have the ships send to <code>/api/v1/ships/ID/readings</code>.
                This page fills by itself.
                """));
        }

        var offTarget = fleet.Count(each => each.Outlook > each.Ship.Goals.TargetRating);
        var open = fleet.SelectMany(each => alerts[each.Ship.Id], (_, record) => record.Alert).ToList();
        var critical = Number(open.Count(alert => alert.Severity is AlertSeverity.Critical), 0);
        var silent = Number(open.Count(alert => alert.Kind is AlertKind.Silent), 0);
        var spread = Enum.GetValues<Rating>().Select(rating => Html.Of(
            $"<span class=\"tally\">{Badge(rating)}{Number(fleet.Count(each => each.Outlook == rating), 0)}</span>"));
        var current = fleet.Count(each => each.IsCurrent);
        var ofAll = $"of {Number(current, 0)} {(current == 1 ? "ship" : "ships")}";
        var others = current < fleet.Count
            ? Html.Of($"<br>Not counted: {Count(fleet.Count - current, "ship")} without data for {now.Year}")
            : null;
        return Html.Of($"""
            <div class="tiles" id="summary">
              {Tile("outlook", "Heading for", Html.Of($"{spread}"), Html.Of($"Ships by their likely rating for {now.Year}"))}
              {Tile("off-target", "Off target", Amount(offTarget, 0, ofAll), Html.Of(
                $"Heading for worse than their target{others}"))}
              {Tile("alerts", "Open alerts", Count(open.Count, "alert"), Html.Of(
                $"Critical: {critical}. Silent ships: {silent}."))}
            </div>
            """);
    }

    private static Html Pager(string? search, int page, int pages, int ships)
    {
        return Html.Of($"""
            <nav class="pager" aria-label="Pages of ships">
              {Link(page - 1, "Previous")}<span>Page {page} of {pages} · {Number(ships, 0)} ships</span>{Link(page + 1, "Next")}
            </nav>
            """);

        Html Link(int to, string text) => to < 1 || to > pages
            ? Html.Of($"<span class=\"button\" aria-disabled=\"true\">{text}</span>")
            : Html.Of($"<a class=\"button\" href=\"{Address("/", ("q", search), ("page", to))}\">{text}</a>");
    }

    private static Html? NextYear(Standing standing) => standing.NextYearRating is { } rating
        ? Html.Of($"<p class=\"quiet next-year\">Next year: {Badge(rating)}</p>")
        : null;

    private static Html Margin(Standing standing) => standing.Outlook switch
    {
        null => Html.Of($"{MissingValue}"),
        Rating.E => Html.Of($"{Percent(-standing.Margin, 1)} <span class=\"quiet\">above D</span>"),
        { } rating => Html.Of($"{Percent(standing.Margin, 1)} <span class=\"quiet\">before {rating + 1}</span>"),
    };

    // The first days of a year swing so far that they would flatten the rest.
    private static Html Sparkline(StoreView db, Standing standing)
    {
        const int UnsettledDays = 21;
        var days = standing.Status is YearStatus.Running ? db.YearToDateRows(standing.Ship, standing.Latest!.Start) : [];
        var values = days.Skip(days.Count > 2 * UnsettledDays ? UnsettledDays : 0).Select(day => day.Number("cii"))
            .OfType<double>().Chunk(1 + (days.Count / 60)).Select(chunk => chunk[^1]).ToList();
        if (values.Count < 2)
        {
            return Html.Of($"{MissingValue}");
        }

        var middle = (values.Max() + values.Min()) / 2;
        var range = Math.Max(values.Max() - values.Min(), 0.05 * values.Max());
        var points = values.Select((cii, i) => Html.Of(
            $"{2 + (116.0 * i / (values.Count - 1)):0.#},{(range > 0 ? 15 - (26 * (cii - middle) / range) : 15):0.#} "));
        var course = $"CII from {Number(values[0], 2)} to {Number(values[^1], 2)} {standing.Ship.CiiUnit()}";
        return Html.Of($"""
            <svg class="spark" viewBox="0 0 120 30" role="img"><title>{course}</title><polyline points="{points}"/></svg>
            """);
    }

    private static Html Figure(Ship ship, Row year) =>
        Html.Of($"{Badge(year.Rating())} {ship.Cii(year.Number("cii"))}{ship.ReviewMark(year.Start, year.DaysToReview())}");

    private static Html LastResult(Standing standing)
    {
        if (standing.Years.FirstOrDefault(year => year.Start.Year < standing.Now.Year) is not { } last)
        {
            return Html.Of($"{MissingValue}");
        }

        var when = HeadlinePanel.EarlyEnd(last) is { } day ? $"To {Date(day, "d MMM yyyy")}" : $"Year {last.Start.Year}";
        return Html.Of($"{Figure(standing.Ship, last)}<p class=\"quiet next-year\">{when}</p>");
    }

    private static Html YearToDate(Standing standing, bool isJanuary) => standing.Status switch
    {
        YearStatus.Running => Figure(standing.Ship, standing.Latest!),
        YearStatus.JustEnded => Html.Of($"<span class=\"quiet\">No report yet</span>"),
        YearStatus.Past when !isJanuary => LastResult(standing),
        _ => Html.Of($"<span class=\"quiet\">No data</span>"),
    };

    private static Html Row(StoreView db, Standing standing, IEnumerable<AlertRecord> alerts, bool isJanuary)
    {
        var ship = standing.Ship;
        var chips = alerts.OrderByDescending(record => record.Alert.Severity)
            .Select(record => Html.Of($"{AcknowledgementPage.Chip(record) ?? AlertHtml.Chip(record.Alert)} "));
        var basis = HeadlinePanel.Basis(standing.Latest?.IsEstimated() ?? false);
        var projected = standing.ProjectedCii is null ? null : standing.Outlook;
        return Html.Of($"""
            <tr id="ship-{Uri.EscapeDataString(ship.Id)}">
              <th scope="row"><a href="{ship.Address()}">{ship.Title()}</a>{basis}<small>{ship.TypeAndSize()}</small></th>
              {(isJanuary ? Html.Of($"<td data-label=\"Last result\">{LastResult(standing)}</td>") : null)}
              <td data-label="Year to date">{YearToDate(standing, isJanuary)}</td>
              <td data-label="Projected year">{Badge(projected)} {ship.Cii(standing.ProjectedCii)}{NextYear(standing)}</td>
              <td data-label="Margin">{Margin(standing)}</td>
              {(isJanuary ? null : Html.Of($"<td data-label=\"CII through the year\">{Sparkline(db, standing)}</td>"))}
              <td data-label="Open alerts">{(alerts.Any() ? chips : Html.Of($"<span class=\"quiet\">None</span>"))}</td>
              <td data-label="Last heard">{Ago(db.LastHeard(ship), standing.Now)}</td>
            </tr>
            """);
    }
}
