using CiiStream.Analysis.Markup;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>A ship's headline figures. Old ones are never labelled "now" or "today".</summary>
internal static class HeadlinePanel
{
    private static readonly TimeSpan MaxAgeOfNow = TimeSpan.FromHours(2);

    public static Html Of(ShipYear year, DateTime now)
    {
        var ship = year.Ship;
        var total = year.Total;
        var uncorrected = ship.Corrections.IsAny
            ? Html.Of($"<br>Uncorrected: {ship.Cii(total.Number("uncorrected_cii"))}")
            : null;
        var mark = ship.ReviewMark(total.Start, total.DaysToReview());
        var figure = Html.Of($"{Figure(ship, total)}{mark}");
        var sums = Html.Of($"{OverDistance(total, "co2_t", 0, "t CO₂")}{uncorrected}");
        var nextYear = year.Db.LatestRows(ship, Period.Year).First().Start == total.Start ? NextYear(ship, total) : null;
        Html[] tiles = year.IsOver
            ?
            [
                Tile("ytd", $"CII of {Date(total.Start, "yyyy")}", figure, Html.Of($"{sums}{nextYear}")),
                Tile("required", "Required", ship.Cii(total.Number("required_cii")), Html.Of($"By the IMO's rule for that year")),
                Tile("burned", "Fuel", Amount(total.Number("fuel_t"), 0, "t"), Html.Of($"At sea and in port")),
                Tile("sailed", "Under way", Amount(total.Number("hours_under_way") / 24, 0, "days"),
                    Html.Of($"At {Amount(total.Number("speed_kn"), 1, "kn")} on average")),
            ]
            : [Now(year, now), Today(year, now), Tile("ytd", "Year to date", figure, sums),
                Projected(ship, total, mark, PlanNote(year))];
        return Html.Of($"<div class=\"tiles\" id=\"ticker\">{tiles}</div>");
    }

    public static Html Figure(Ship ship, Row window) => window.WhyNoCii() is { } reason
        ? Html.Of($"<span class=\"state\">{reason}</span>{ship.ReviewMark(window)}")
        : Html.Of(
            $"{Badge(window.Rating())} {ship.Cii(window.Number("cii"))}{Basis(window.IsEstimated())}{ship.ReviewMark(window)}");

    public static Html? Basis(bool isEstimated) =>
        isEstimated ? Html.Of($" <span class=\"chip\" title=\"{Estimated}\">Estimated</span>") : null;

    // The finest window that reaches the end of the data.
    private static Html Now(ShipYear year, DateTime now)
    {
        var until = year.Total.Until();
        var (period, window) = new[] { Period.Minute, Period.Hour, Period.Day }
            .Select(period => (period, Window: year.Db.LatestRows(year.Ship, period).FirstOrDefault()))
            .First(each => each.period is Period.Day || (each.Window is { } last && each.period.EndOf(last.Start) >= until));
        var speed = window!.Number("speed_kn") is { } kn ? Html.Of($"{Amount(kn, 1, "kn")} · ") : null;
        var time = until.Date == now.Date ? Date(until, "HH:mm") : DateAndTime(until);
        var when = period is Period.Day ? Date(window!.Start) : time;
        var title = now - until < MaxAgeOfNow ? "Now" : "Last known";
        return Tile("now", title, Figure(year.Ship, window!), Html.Of($"{speed}{when}"));
    }

    private static Html Today(ShipYear year, DateTime now)
    {
        var day = year.Db.LatestRows(year.Ship, Period.Day).First();
        var title = day.Start == now.Date ? "Today" : $"Latest day, {Date(day.Start)}";
        return Tile("today", title, Figure(year.Ship, day), OverDistance(day, "fuel_t", 1, "t fuel"));
    }

    private static Html OverDistance(Row window, string field, int decimals, string unit)
    {
        var distance = Amount(window.Number("distance_nm"), 0, "nm");
        return window.Number(field) is { } tonnes ? Html.Of($"{Amount(tonnes, decimals, unit)} over {distance}") : distance;
    }

    private static Html? NextYear(Ship ship, Row total) => total.Rating("next_year_rating") is { } rating
        ? Html.Of($"""
            <br><a id="next-year" href="{Address("/plan", ("ship", ship.Id), ("year", total.Start.Year + 1))}">Next year</a>:
            {Badge(rating)} {ship.Cii(total.Number("next_year_cii"))}
            """)
        : null;

    private static Html? PlanNote(ShipYear year) => year.Total["projection_basis"].Text is "voyage_plan"
        ? Html.Of($"""
            <br>Follows the <a href="{year.Ship.Address("/voyage-plan")}">voyage plan</a>
            {VoyagePlanPanel.FollowedUntil(year.Db.VoyagePlan(year.Ship))}
            """)
        : null;

    private static Html Projected(Ship ship, Row total, Html? mark, Html? plan) => total.Number("projected_cii") is { } cii
        ? Tile("projected", "Projected year", Html.Of($"{Badge(total.Rating("projected_rating"))} {ship.Cii(cii)}{mark}"),
            Html.Of($"""
                90 % range: {Number(total.Number("projected_low"), 2)} to {ship.Cii(total.Number("projected_high"))}{plan}
                {NextYear(ship, total)}
                """))
        : Tile("projected", "Projected year", Html.Of($"<span class=\"state\">Not yet</span>"), Html.Of(
            $"It takes {OperatingProfile.MinDays} days of fuel data, with {OperatingProfile.MinSeaHours} hours under way"));
}
