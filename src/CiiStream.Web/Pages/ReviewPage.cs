using System.Globalization;
using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Queries;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>A year's whole review list. It also takes the decisions that are made on the ship's page.</summary>
internal sealed class ReviewPage(ReviewService review, StoreReader store, Backlog backlog, TimeProvider clock) : IPage
{
    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.Ship;
        var form = visit.Form;
        if (form.IsPosted && !visit.MayWrite)
        {
            throw new Problem(403, PageRequest.OnlyReads);
        }

        var number = Parameters.PositiveInteger("year", form["year"], 9_999);
        var now = clock.GetUtcNow().UtcDateTime;
        var refusal = form.IsPosted ? await ActAsync(ship, form) : null;
        await backlog.SettledAsync(ship);
        if (form.IsPosted && refusal is null)
        {
            return Results.LocalRedirect(form["back"] is "ship"
                ? $"{Address(ship.Address(), ("year", number == now.Year ? null : number))}#review"
                : ship.ReviewAddress(number));
        }

        var body = store.Read(db => Body(db, visit, number, refusal, now));
        return new View($"Review for {ship.Title()}", Menu.Fleet, body) { Ship = ship.Id };
    }

    private static Html Body(StoreView db, PageRequest visit, long? number, string? refusal, DateTime now)
    {
        var ship = visit.Ship;
        var years = db.LatestRows(ship, Period.Year).ToList();
        var total = years.Find(year => number is null || year.Start.Year == number)
            ?? throw new Problem(404, "The ship has no figures for that year. Choose a year on its page.");
        var panel = new ReviewPanel(new(db, ship, total, IsLatest: total == years[0], now), visit) { Refusal = refusal };
        return Html.Of($"""
            <div class="heading"><div><h1>Review of {total.Start.Year}</h1>
              <p><a href="{Address(ship.Address(), ("year", total.Start.Year))}">{ship.Title()}</a>:
                {HeadlinePanel.Figure(ship, total)}</p></div></div>
            {panel.Whole(IsoTime.Date(visit.Form["day"] ?? ""))}
            """);
    }

    private static double? Figure(string? text) => text switch
    {
        null => null,
        _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var n) && double.IsFinite(n) => n,
        _ => throw new InputException($"{Vocabulary.Quote(text)} is not a number. Use a point for decimals, and no unit."),
    };

    /// <summary>Why the form was refused; null if it was not.</summary>
    private async Task<string?> ActAsync(Ship ship, Form form)
    {
        try
        {
            await (form["withdraw"] is { } id
                ? review.WithdrawAsync(ship, id)
                : review.DecideAsync(
                    ship, new(form["entry"], form["decide"], Figure(form["fuel_t"]), Figure(form["distance_nm"]), form["note"])));
            return null;
        }
        catch (InputException refused)
        {
            return refused.Message;
        }
    }
}
