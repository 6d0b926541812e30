using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Service.Queries;
using CiiStream.Sources.Fleets;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

internal sealed class PlanPage(PlanService plans, Fleet fleet, StoreReader store) : IPage
{
    private static readonly (string, string)[] Shares = [("1", "100 %"), ("0.5", "50 %"), ("0.3", "30 %"), ("0.1", "10 %")];

    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.ChooseShip();
        Html content;
        try
        {
            content = await PlanAsync(ship, visit.Form, await plans.EvaluateAsync(ship, new()));
        }
        catch (InputException nothingToPlan)
        {
            content = EmptyCard("unplannable", "Nothing to plan", nothingToPlan.Message);
        }

        return new View($"Plan for {ship.Title()}", Menu.Plan, Html.Of($"""
            {visit.Heading("Plan", ship, Html.Of($"What a change would do to the year of {ship.Link()}."))}
            {content}
            {await ProposedVoyagePanel.OfAsync(ship, visit.Form, plans)}
            {VoyagePlanPanel.Of(ship, store.Read(db => db.VoyagePlan(ship)), visit)}
            """))
        {
            HasCharts = true,
            Ship = ship.Id,
        };
    }

    private static Html Figures(Ship ship, PlanOutcome outcome)
    {
        var planned = outcome.Planned;
        var unplanned = outcome.Forecast.Project()!;
        var saved = outcome.Forecast.Sail().Co2Tonnes - outcome.Rest.Co2Tonnes;
        var chance = 1 - planned.ChanceOfNoBetterThan(outcome.Target + 1);
        var speed = outcome.MaxSpeed is { Kn: var kn } ? Amount(kn, 2, "kn") : Html.Of($"<span class=\"state\">None</span>");
        var mark = ship.ReviewMark(outcome.Forecast.Year.Start, outcome.Forecast.Year.DaysToReview);
        var change = Html.Of($"{Amount(Math.Abs(saved), 0, "t CO₂")} {(saved < 0 ? "more" : "less")}");
        return Html.Of($"""
            <div class="tiles" id="figures" aria-live="polite">
              {Tile("unplanned", "As it goes", Html.Of($"{Badge(unplanned.Rating)} {ship.Cii(unplanned.Cii)}{mark}"), Html.Of(
                $"{Amount(outcome.Forecast.HoursLeft / 24, 0, "days")} of {outcome.Forecast.Year.Start.Year} are left"))}
              {Tile("planned", "With this plan", Html.Of($"{Badge(planned.Rating)} {ship.Cii(planned.Cii)}{mark}"), Html.Of(
                $"{change} · {Percent(chance)} chance of {outcome.Target} or better"))}
              {Tile("speed-limit", $"Highest speed for {outcome.Target}", speed, Html.Of($"{outcome.Verdict}"))}
            </div>
            """);
    }

    private async Task<Html> PlanAsync(Ship ship, Form form, PlanOutcome baseline)
    {
        var forecast = baseline.Forecast;
        var outcome = baseline;
        try
        {
            outcome = await plans.EvaluateAsync(ship, Read(form, forecast));
        }
        catch (InputException noMiles)
        {
            form.Refuse("port_days", noMiles.Message);
        }

        var course = store.Read(db => db.YearToDateRows(ship, forecast.Year.Start));
        string[] notes = form.HasErrors ? ["What is marked on the form is left out of this plan."] : [];
        return Html.Of($"""
            <div class="workbench">
              {Controls(ship, form, forecast)}
              <div class="stack" id="result">
                {Figures(ship, outcome)}
                <section class="card" id="curve">
                  <h2>The year with this plan</h2>{YearChart.Of(ship, course, outcome.Planned, baseline.Planned)}
                </section>
                {Notes([.. notes, .. outcome.Warnings, .. forecast.Year.IsEstimated ? new[] { Estimated } : []])}
              </div>
            </div>
            """);
    }

    private Plan Read(Form form, YearForecast forecast)
    {
        var fuel = fleet.Grades.GetValueOrDefault(form["fuel"] ?? "");
        if (form["fuel"] is { } name && fuel is null)
        {
            form.Refuse("fuel", Vocabulary.Suggest(name, fleet.Grades.Keys));
        }

        Rating? target = Vocabulary.Parse<Rating>(form["target"] ?? "") is < Rating.E and var rating ? rating : null;
        if (form["target"] is not null && target is null)
        {
            form.Refuse("target", "Choose from A to D.");
        }

        return new()
        {
            SpeedKn = form.Number("speed", Plan.MinSpeedKn, Signals.MaxSpeedKn),
            PortDays = form.Number("port_days", 0, Math.Floor(forecast.HoursLeft / 24)),
            Fuel = fuel,
            FuelShare = fuel is null ? null : form.Number("fuel_share", 0, 1),
            TrimM = form.Number("trim", -Signals.MaxTrimM, Signals.MaxTrimM),
            HullGain = form.Number("clean_hull", 0, Plan.MaxHullGain * 100) / 100 ?? 0,
            Target = target,
        };
    }

    private Html Controls(Ship ship, Form form, YearForecast forecast)
    {
        var now = forecast.Sail();
        var daysLeft = Math.Floor(forecast.HoursLeft / 24);
        var portDays = (forecast.HoursLeft - now.SeaHours) / 24;
        var speeds = (Math.Max(Plan.MinSpeedKn, Math.Floor(now.SpeedKn / 2)), Math.Ceiling(now.SpeedKn * 1.3), 0.1);
        var grades = fleet.Grades.Keys.Select(grade => (grade, Grade(grade)));
        var trim = forecast.TypicalDay?.Mean(Signal.Trim);
        return Html.Of($"""
            <form class="card" id="controls" action="/plan" data-instant>
              <h2>For the rest of the year</h2>
              <input type="hidden" name="ship" value="{ship.Id}">
              {form.Slider("speed", "Speed, kn", now.SpeedKn, speeds, $"Lately {Number(now.SpeedKn, 1)} kn under way.")}
              {form.Slider("port_days", "Days in port", portDays, (0, daysLeft, 1), "If blank, they follow the ship's pattern.")}
              {form.Slider("clean_hull", "Hull cleaning saves, %", 0, (0, 20, 0.5), "Of propulsion. A docking saves about 5 %.")}
              {(trim is { } usual ? form.Slider("trim", "Trim, m", usual, (-3, 4, 0.1), "By the stern.") : null)}
              <div class="pair">
                {form.Select("fuel", "Main engine's fuel", grades.Prepend(("", "As now")))}
                {form.Select("fuel_share", "Its share", Shares)}
              </div>
              {form.Select("target", "Rating to earn", Enum.GetNames<Rating>()[..^1].Select(letter => (letter, letter)),
                form["target"] ?? $"{ship.Goals.TargetRating}")}
              <p class="actions"><button class="primary">Calculate</button>
                <a class="button" href="{Address("/plan", ("ship", ship.Id))}">Reset</a></p>
            </form>
            """);
    }
}
