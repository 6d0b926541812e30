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
    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.ChooseShip();
        Html content;
        try
        {
            var year = await plans.FirstOpenYearAsync(ship);
            content = await PlanAsync(ship, visit.Form, year);
        }
        catch (InputException nothingToPlan)
        {
            content = EmptyCard("unplannable", "Nothing to plan", nothingToPlan.Message);
        }

        return new View($"Plan for {ship.Title()}", Menu.Plan, Html.Of($"""
            {visit.Heading("Plan", ship, Html.Of($"""
              What <a href="#measures">measures</a>, the <a href="#passages">known passages</a> or
              <a href="#proposal">one more voyage</a> do to the rating of {ship.Link()}.
              """))}
            {Part("measures", "Try measures", "Change the speed, hull or fuel, for this year or a later one. Nothing is saved.")}
            {content}
            {Part("passages", "Enter the known passages", "They are saved, and every projection of this ship follows them.")}
            {VoyagePlanPanel.Of(ship, store.Read(db => db.VoyagePlan(ship)), visit)}
            {Part("proposal", "Try one voyage", "It is costed without the measures above. Nothing is saved.")}
            {await ProposedVoyagePanel.OfAsync(ship, visit.Form, plans)}
            """))
        {
            HasCharts = true,
            Ship = ship.Id,
        };
    }

    private static Html Part(string id, string title, string lead) =>
        Html.Of($"<div class=\"part\" id=\"{id}\"><h2>{title}</h2><p class=\"quiet\">{lead}</p></div>");

    private static Html Figures(Ship ship, PlanOutcome outcome)
    {
        var planned = outcome.Planned;
        var unplanned = outcome.Forecast.Project()!;
        var saved = outcome.Forecast.Sail().Co2Tonnes - outcome.Rest.Co2Tonnes;
        var speed = outcome.MaxSpeed switch
        {
            null => Html.Of($"<span class=\"state\">None</span>"),
            { IsFastestSailed: true } => Html.Of($"<span class=\"state\">No limit</span>"),
            { } limit => Amount(limit.Kn, 2, "kn"),
        };
        var mark = ship.ReviewMark(outcome.Latest.Start, outcome.Latest.DaysToReview);
        var change = Math.Abs(saved) < 0.5
            ? Html.Of($"No change")
            : Html.Of($"{Amount(Math.Abs(saved), 0, "t CO₂")} {(saved < 0 ? "more" : "less")}");
        return Html.Of($"""
            <div class="tiles" id="figures" aria-live="polite">
              {Tile("unplanned", "As it goes", Html.Of($"{Badge(unplanned.Rating)} {ship.Cii(unplanned.Cii)}{mark}"), Html.Of(
                $"{Amount(outcome.Forecast.HoursLeft / 24, 0, "days")} of {outcome.Year}, from {Date(outcome.Forecast.From)}"))}
              {Tile("planned", "With the measures", Html.Of($"{Badge(planned.Rating)} {ship.Cii(planned.Cii)}{mark}"), Html.Of(
                $"{change} · {Percent(outcome.TargetChance)} chance of {outcome.Target} or better"))}
              {Tile("speed-limit", $"Highest speed for {outcome.Target}", speed, Html.Of($"{outcome.Verdict}"))}
            </div>
            """);
    }

    private static DateTime? ReadDate(Form form, string name, YearForecast forecast)
    {
        var lastDay = forecast.Now.AddDays(-1);
        if (form[name] is not { } text)
        {
            return null;
        }

        if (IsoTime.Date(text) is { Year: <= Plan.MaxYear } date && date >= lastDay)
        {
            return date;
        }

        form.Refuse(name, $"Give {Date(lastDay, "yyyy-MM-dd")} or a later date.");
        return null;
    }

    private static Html DateInput(Form form, string name, string label, string? hint = null) =>
        form.Field(name, label, Html.Of($"<input {form.Names(name)} type=\"date\" value=\"{form[name]}\">"), hint);

    private async Task<Html> PlanAsync(Ship ship, Form form, int? firstYear)
    {
        var unchanged = new Plan { Year = (int?)form.Number("year", firstYear ?? Plan.MinYear, Plan.MaxYear) ?? firstYear };
        var baseline = await plans.EvaluateAsync(ship, unchanged);
        var forecast = baseline.Forecast;
        var plan = Read(form, forecast);
        var outcome = baseline;
        try
        {
            outcome = await plans.EvaluateAsync(ship, plan);
        }
        catch (InputException noMiles)
        {
            form.Refuse("port_days", noMiles.Message);
            plan = unchanged;
        }

        // The days in port for the rest of this year say nothing of a whole one.
        var ahead = await plans.ThreeYearsAsync([ship], outcome.IsLater ? plan : plan with { Year = null, PortDays = null });
        string[] notes = form.HasErrors ? ["What is marked on the form is left out of these figures."] : [];
        return Html.Of($"""
            <div class="workbench" id="plan">
              {Controls(ship, form, forecast, firstYear ?? forecast.Now.Year)}
              <div class="stack" id="result">
                {Figures(ship, outcome)}
                {Notes([.. notes, .. outcome.Warnings, .. outcome.Latest.IsEstimated ? new[] { Estimated } : []])}
                {(outcome.IsLater ? null : Curve(ship, outcome, baseline))}
                <section class="card" id="three-years">
                  <h2>Three years with the measures</h2>{ThreeYearsPage.TableOf(ahead, namesShips: false)}
                  <p><a href="/plan/years">The whole fleet</a></p>
                </section>
              </div>
            </div>
            """);
    }

    private Html Curve(Ship ship, PlanOutcome outcome, PlanOutcome baseline)
    {
        var course = store.Read(db => db.YearToDateRows(ship, outcome.Latest.Start));
        return Html.Of($"""
            <section class="card" id="curve">
              <h2>The year with the measures</h2>{YearChart.Of(ship, course, outcome.Planned, baseline.Planned)}
            </section>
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

        var docking = ReadDate(form, "docking", forecast);
        return new()
        {
            Year = forecast.Year.Start.Year,
            SpeedFrom = ReadDate(form, "speed_from", forecast),
            FuelFrom = fuel is null ? null : ReadDate(form, "fuel_from", forecast),
            Docking = docking,
            DockingDays = docking is null ? null : form.Number("docking_days", 0, Plan.MaxDockingDays),
            SpeedKn = form.Number("speed", Plan.MinSpeedKn, Signals.MaxSpeedKn),
            PortDays = form.Number("port_days", 0, Math.Floor(forecast.HoursLeft / 24)),
            Fuel = fuel,
            FuelShare = fuel is null ? null : form.Number("fuel_share", 0, 1),
            TrimM = form.Number("trim", -Signals.MaxTrimM, Signals.MaxTrimM),
            HullGain = form.Number("clean_hull", 0, Plan.MaxHullGain * 100) / 100,
            Target = target,
        };
    }

    private Html Controls(Ship ship, Form form, YearForecast forecast, int firstYear)
    {
        var now = forecast.Sail();
        var daysLeft = Math.Floor(forecast.HoursLeft / 24);
        var portDays = (forecast.HoursLeft - now.SeaHours) / 24;
        var speeds = (Math.Max(Plan.MinSpeedKn, Math.Floor(now.SpeedKn / 2)), Math.Ceiling(now.SpeedKn * 1.3), 0.1);
        var grades = fleet.Grades.Keys.Select(grade => (grade, Grade(grade)));
        var year = forecast.Year.Start.Year;
        var years = Enumerable.Range(firstYear, Math.Max(4, Requirement.LastYear - firstYear + 1))
            .Append(year).Distinct().Select(each => ($"{each}", $"{each}"));
        var trim = forecast.TypicalDay?.Mean(Signal.Trim);
        return Html.Of($"""
            <form class="card" id="controls" action="/plan" data-instant>
              <h2>What is to change</h2>
              <input type="hidden" name="ship" value="{ship.Id}">{form.Keep(ProposedVoyagePanel.Owns)}
              {form.Select("year", "Year", years, $"{year}")}
              {form.Slider("speed", "Speed, kn", now.SpeedKn, speeds, $"Lately {Number(now.SpeedKn, 1)} kn under way.")}
              {DateInput(form, "speed_from", "That speed from", "If blank, at once.")}
              {form.Slider("port_days", "Days in port", portDays, (0, daysLeft, 1), "If blank, they follow the ship's pattern.")}
              <div class="pair">
                {DateInput(form, "docking", "Docking on")}
                {form.Input("docking_days", "Days out of service", hint: "If blank, 14.")}
              </div>
              {form.Slider("clean_hull", "Hull cleaning saves, %", 0, (0, 20, 0.5), "Of propulsion. For a docking, 5 if blank.")}
              {(trim is { } usual ? form.Slider("trim", "Trim, m", usual, (-3, 4, 0.1), "By the stern.") : null)}
              <div class="pair">
                {form.Select("fuel", "Main engine's fuel", grades.Prepend(("", "As now")))}
                {form.Input("fuel_share", "Its share, 0 to 1", hint: "If blank, all.")}
              </div>
              {DateInput(form, "fuel_from", "That fuel from", "If blank, at once.")}
              {form.Select("target", "Rating to earn", Enum.GetNames<Rating>()[..^1].Select(letter => (letter, letter)),
                form["target"] ?? $"{ship.Goals.TargetRating}")}
              <p class="actions"><button class="primary">Calculate</button>
                <a class="button" href="{Address("/plan", ("ship", ship.Id))}">Reset</a></p>
            </form>
            """);
    }
}
