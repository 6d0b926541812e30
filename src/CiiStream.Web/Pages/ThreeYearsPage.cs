using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Service.Queries;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>The fleet's table for part III of the SEEMP.</summary>
internal sealed class ThreeYearsPage(PlanService plans) : IPage
{
    public static Html TableOf(IEnumerable<ThreeYearPlan> fleet, bool namesShips)
    {
        string[] headings = ["Ship", "Year", "Required CII", "Expected CII", "What reaches the target"];
        var first = namesShips ? 0 : 1;
        return Table("Three years", headings[first..], fleet.SelectMany(Rows).Select(row => row[first..]));
    }

    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var fleet = await plans.ThreeYearsAsync(visit.Ships, new());
        if (visit.Form["format"] is "csv")
        {
            return Download("three-years.csv", fleet.SelectMany(plan => plan.Rows));
        }

        return new View("The next three years", Menu.Plan, Html.Of($"""
            <div class="heading">
              <div><h1>The next three years</h1><p class="quiet">For SEEMP Part III, if each ship runs as it does now.</p></div>
              <a class="button" href="/plan/years?format=csv" download>Download CSV</a>
            </div>
            <section class="card" id="three-years">{TableOf(fleet, namesShips: true)}</section>
            {Notes(fleet.SelectMany(plan => plan.Warnings.Select(warning => $"{plan.Ship.Title()}: {warning}")))}
            """));
    }

    private static IEnumerable<object?[]> Rows(ThreeYearPlan plan) => plan.Refusal is { } refusal
        ? [[plan.Ship.Link(), null, null, null, refusal]]
        : plan.Years.Select((year, i) => Row(plan.Ship, year, isFirst: i == 0));

    private static object?[] Row(Ship ship, PlanOutcome year, bool isFirst) =>
    [
        isFirst ? Html.Of($"""
            {ship.Link()}{HeadlinePanel.Basis(year.Latest.IsEstimated)}
            {ship.ReviewMark(year.Latest.Start, year.Latest.DaysToReview)}
            """) : null,
        $"{year.Year}",
        ship.Cii(year.Forecast.Year.Requirement?.RequiredCii),
        Html.Of($"{Badge(year.Planned.Rating)} {ship.Cii(year.Planned.Cii)}"),
        year.Verdict,
    ];
}
