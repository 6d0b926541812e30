using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Queries;
using CiiStream.Storage;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

internal sealed class ShipPage(StoreReader store, Backlog backlog, TimeProvider clock) : IPage
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromMilliseconds(300);

    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.Ship;
        var settled = backlog.SettledAsync(ship);
        await settled.WaitAsync(MaxWait, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var body = store.Read(db => Body(db, ship, visit, isBehind: !settled.IsCompleted));
        return new View(ship.Title(), Menu.Fleet, body) { IsLive = true, HasCharts = true, Ship = ship.Id };
    }

    private Html Body(StoreView db, Ship ship, PageRequest visit, bool isBehind)
    {
        var form = visit.Form;
        var now = clock.GetUtcNow().UtcDateTime;
        var years = db.LatestRows(ship, Period.Year).ToList();
        var chosen = years.Find(year => Date(year.Start, "yyyy") == form["year"]) ?? years.FirstOrDefault();
        var period = Vocabulary.Parse<Period>(form["view"] ?? "") is < Period.Year and { } asked ? asked : Period.Day;
        var year = chosen is null ? null : new ShipYear(db, ship, chosen, IsLatest: chosen == years[0], now);
        var tabs = years.AsEnumerable().Reverse().Select(each => Html.Of($"""
            <a href="{Address(ship.Address(), ("year", each == years[0] ? null : each.Start.Year), ("view", period.Name()))}"
               data-swap aria-current="{(each == chosen ? "true" : "false")}">{each.Start.Year}</a>
            """));
        string?[] notes =
        [
            isBehind ? "New data is being worked in. The figures will follow." : null,
            year is { IsLatest: true, IsOver: true }
                ? $"The ship has no data for {now.Year}{(year.Status is YearStatus.JustEnded ? " yet" : "")}. "
                    + $"The panels below show {year.Total.Start.Year}."
                : null,
            chosen?.IsEstimated() is true ? Estimated : null,
            ship.Particulars.Exemption,
        ];
        var heard = Ago(db.LastHeard(ship), now);
        var importing = Html.Of($"<a href=\"{Address("/import", ("ship", ship.Id))}\">Import a log</a>");

        return Html.Of($"""
            <div class="heading">
              <div><h1>{ship.Title()}</h1>
                <p class="quiet">{ship.TypeAndSize()} · target {ship.Goals.TargetRating} · last heard {heard}</p></div>
              <nav class="tabs" aria-label="Year">{tabs}</nav>
            </div>
            {Notes(notes.OfType<string>())}
            {(year is null ? EmptyCard("waiting", "No figures yet", Html.Of($"""
              They appear here with the ship's second reading. {importing}.
              """)) : Html.Of($"""
              {HeadlinePanel.Of(year)}
                {new ReviewPanel(year, visit).Summary()}
              <div class="split" id="year">{YearPanels.Curve(year)}{YearPanels.Outlook(year)}</div>
              <div class="halves" id="actions">{ShipPanels.Advice(year)}{ShipPanels.Alerts(year, visit.MayWrite)}</div>
              {new WhyPanel(year, form).Card()}
              {WindowsPanel.Of(year, period)}
              {VoyagesPanel.Of(year)}
              <div class="halves" id="accounts">{ShipPanels.Fuel(year)}{ShipPanels.Quality(year)}</div>
              {ReportDownload.Panel(year)}
              """))}
            """);
    }
}
