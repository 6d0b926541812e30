using CiiStream.Analysis.Markup;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Service.Queries;
using CiiStream.Storage;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>A ship's headline figures. Old ones are never labelled "now" or "today".</summary>
internal static class HeadlinePanel
{
    private static readonly TimeSpan MaxAgeOfNow = TimeSpan.FromHours(2);

    public static Html Of(ShipYear year)
    {
        var ship = year.Ship;
        var total = year.Total;
        Html?[] tiles = year.Status switch
        {
            YearStatus.Running =>
            [
                Now(year), Today(year), Tile("ytd", "Year to date", MarkedFigure(ship, total), Sums(ship, total)),
                Projected(year, "Projected year"), LastYearInJanuary(year),
            ],
            YearStatus.JustEnded => [Now(year), Today(year), NewYear(year), Result("last-year", ship, total)],
            _ =>
            [
                Result("ytd", ship, total),
                Tile("required", "Required", ship.Cii(total.Number("required_cii")), Html.Of($"By the IMO's rule for that year")),
                Tile("burned", "Fuel", Amount(total.Number("fuel_t"), 0, "t"), Html.Of($"At sea and in port")),
                EarlyEnd(total) is { } lastDay && total.Number("projected_cii") is not null
                    ? Projected(year, $"As projected on {Date(lastDay, "d MMM yyyy")}")
                    : Tile("sailed", "Under way", Amount(total.Number("hours_under_way") / 24, 0, "days"),
                        Html.Of($"At {Amount(total.Number("speed_kn"), 1, "kn")} on average")),
            ],
        };
        return Html.Of($"<div class=\"tiles\" id=\"ticker\">{tiles}</div>");
    }

    /// <summary>The last day of a year's data; null if that is 31 December.</summary>
    public static DateTime? EarlyEnd(Row total) =>
        total.Until().AddTicks(-1).Date is not { Month: 12, Day: 31 } and var day ? day : null;

    public static Html Figure(Ship ship, Row window) => window.WhyNoCii() is { } reason
        ? Html.Of($"<span class=\"state\">{reason}</span>{ship.ReviewMark(window)}")
        : Html.Of(
            $"{Badge(window.Rating())} {ship.Cii(window.Number("cii"))}{Basis(window.IsEstimated())}{ship.ReviewMark(window)}");

    public static Html? Basis(bool isEstimated) =>
        isEstimated ? Html.Of($" <span class=\"chip\" title=\"{Estimated}\">Estimated</span>") : null;

    private static Html MarkedFigure(Ship ship, Row total) =>
        Html.Of($"{Figure(ship, total)}{ship.ReviewMark(total.Start, total.DaysToReview())}");

    private static Html Sums(Ship ship, Row total)
    {
        var uncorrected = ship.Corrections.IsAny
            ? Html.Of($"<br>Uncorrected: {ship.Cii(total.Number("uncorrected_cii"))}")
            : null;
        return Html.Of($"{OverDistance(total, "co2_t", 0, "t CO₂")}{uncorrected}");
    }

    private static Html Result(string id, Ship ship, Row total)
    {
        var end = EarlyEnd(total) is { } day ? Html.Of($"<br>The data ends on {Date(day, "d MMM")}") : null;
        return Tile(id, $"CII of {total.Start.Year}", MarkedFigure(ship, total), Html.Of($"{Sums(ship, total)}{end}"));
    }

    private static Html? LastYearInJanuary(ShipYear year) =>
        year.Now.Month == 1 && year.Db.LatestRows(year.Ship, Period.Year).LastYearAt(year.Now) is { } last
            ? Result("last-year", year.Ship, last)
            : null;

    // Before the ship's first report of a year, the projection is the one that it made for its next year.
    private static Html NewYear(ShipYear year)
    {
        var standing = new Standing(year.Ship, [year.Total], year.Now);
        var mark = year.Ship.ReviewMark(year.Total.Start, year.Total.DaysToReview());
        var figure = standing.ProjectedCii is { } cii
            ? Html.Of($"{Badge(standing.Outlook)} {year.Ship.Cii(cii)}{mark}")
            : Html.Of($"<span class=\"state\">Not yet</span>");
        return Tile("projected", $"Projected {year.Now.Year}", figure, Html.Of($"From how the ship ran before New Year"));
    }

    // The finest window that reaches the end of the data.
    private static Html Now(ShipYear year)
    {
        var now = year.Now;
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

    private static Html Today(ShipYear year)
    {
        var day = year.Db.LatestRows(year.Ship, Period.Day).First();
        var title = day.Start == year.Now.Date ? "Today" : $"Latest day, {Date(day.Start)}";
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

    private static Html Projected(ShipYear year, string title)
    {
        var ship = year.Ship;
        var total = year.Total;
        if (total.Number("projected_cii") is not { } cii)
        {
            return Tile("projected", title, Html.Of($"<span class=\"state\">Not yet</span>"), Html.Of(
                $"It takes {OperatingProfile.MinDays} days of fuel data, with {OperatingProfile.MinSeaHours} hours under way"));
        }

        var mark = ship.ReviewMark(total.Start, total.DaysToReview());
        var range = EarlyEnd(total) is null
            ? Html.Of($"The year ends at midnight UTC")
            : Html.Of($"90 % range: {Number(total.Number("projected_low"), 2)} to {ship.Cii(total.Number("projected_high"))}");
        var plan = year.IsLatest ? PlanNote(year) : null;
        var next = year.IsOver ? null : NextYear(ship, total);
        return Tile("projected", title, Html.Of($"{Badge(total.Rating("projected_rating"))} {ship.Cii(cii)}{mark}"),
            Html.Of($"{range}{plan}{next}"));
    }
}
