using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using CiiStream.Storage;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>The panels of a ship's page that say where its year is heading.</summary>
internal static class YearPanels
{
    public static Html Curve(ShipYear year)
    {
        var total = year.Total;
        var ahead = !year.IsOver && (total.Number("projected_cii"), total.Number("projected_low"), total.Number("projected_high"))
            is ({ } cii, { } low, { } high) ? new Projection(cii, low, high) : null;
        return Html.Of($"""
            <section class="card" id="curve">
              <h2>The CII of {total.Start.Year}</h2>
              {(total.Number("cii") is null && ahead is null
                ? Empty("No CII yet", "It takes both fuel and distance.")
                : YearChart.Of(year.Ship, year.Db.YearToDateRows(year.Ship, total.Start), ahead))}
            </section>
            """);
    }

    public static Html Outlook(ShipYear year)
    {
        var ship = year.Ship;
        var total = year.Total;
        var isAhead = !year.IsOver && total.Number("chance_a") is not null;
        var plan = Address("/plan", ("ship", ship.Id));
        var isLastDay = HeadlinePanel.EarlyEnd(total) is null;
        var planning = isLastDay ? "Plan next year" : "Plan the rest of the year";
        var later = Enumerable.Range(total.Start.Year + 1, Math.Max(0, Requirement.LastYear - total.Start.Year)).TakeLast(6)
            .Select(next => (Year: next, Rating: total.Rating($"rating_in_{next}"))).Where(each => each.Rating is not null)
            .Select(each => Html.Of($"<li>{Badge(each.Rating)}<small>{each.Year}</small></li>")).ToList();

        return Html.Of($"""
            <section class="card" id="outlook">
              <h2>{(isAhead ? "Chance of each rating" : "The limits")}</h2>
              {(total.Boundaries() is { } limits
                ? Chances(limits, ship.CiiUnit(), rating => isAhead ? total.Number($"chance_{rating.Name()}") : null)
                : Empty("No rating", $"The IMO sets limits for {Requirement.FirstYear} to {Requirement.LastYear} only."))}
              {(isAhead && !isLastDay ? Budget(year) : null)}
              {(later.Count > 0 ? Html.Of($"<h3>Later years, with no change</h3><ul class=\"years\">{later}</ul>") : null)}
              {(isAhead ? Html.Of($"<a class=\"button\" href=\"{plan}\">{planning}</a>") : null)}
            </section>
            """);
    }

    private static Html Budget(ShipYear year)
    {
        var tonnes = year.Total.Number("co2_budget_t");
        var target = year.Ship.Goals.TargetRating;
        var budget = tonnes < 0
            ? ($"Over the budget for {target} by", Amount(-tonnes, 0, "t CO₂"))
            : ($"Budget left for {target}", Amount(tonnes, 0, "t CO₂"));
        return year.Total.Number("rest_of_year_cii") is { } rest
            ? Facts(budget, ("The rest must average", year.Ship.Cii(rest)))
            : Facts(budget);
    }

    private static Html Chances(Boundaries limits, string unit, Func<Rating, double?> chanceOf)
    {
        return Html.Of($"<ul class=\"bars\">{Enum.GetValues<Rating>().Select(Line)}</ul>");

        Html Line(Rating rating)
        {
            var limit = Amount(limits.EndOf(rating) ?? limits.Inferior, 2, unit);
            var bar = chanceOf(rating) is { } share
                ? Html.Of($"<i class=\"{rating}\" style=\"--share:{share:0.###}\"></i>{Percent(share)}")
                : null;
            return Html.Of($"""
                <li>{Badge(rating)}<span class="quiet">{(rating is Rating.E ? "over" : "to")} {limit}</span>{bar}</li>
                """);
        }
    }
}
