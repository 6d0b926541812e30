using CiiStream.Analysis.Markup;
using CiiStream.Core;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Service.Queries;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>The part of the Plan page that costs one voyage.</summary>
internal static class ProposedVoyagePanel
{
    private static readonly (string, string)[] Loads = [("", "As usual"), ("laden", "Laden"), ("ballast", "In ballast")];

    /// <summary>Whether a field is one of this panel's form.</summary>
    public static bool Owns(string field) => field.StartsWith("voyage_", StringComparison.Ordinal);

    public static async Task<Html> OfAsync(Ship ship, Form form, PlanService plans)
    {
        var result = Empty("No voyage yet", "Give a distance, to see the voyage's fuel and what it does to the rating.");
        try
        {
            if (Read(form) is { } voyage)
            {
                result = Result(ship, await plans.EvaluateRouteAsync(ship, voyage));
            }
        }
        catch (InputException refusal)
        {
            result = Empty("This voyage cannot be estimated", refusal.Message);
        }

        return Html.Of($"""
            <div class="workbench" id="voyage">
              <form class="card" id="voyage-controls" action="/plan">
                <h2>A proposed voyage</h2>
                <input type="hidden" name="ship" value="{ship.Id}">{form.Keep(name => name != "ship" && !Owns(name))}
                <div class="pair">
                  {form.Input("voyage_distance", "Distance, nm")}
                  {form.Input("voyage_speed", "Speed, kn", hint: "If blank, as lately.")}
                  {form.Select("voyage_load", "Load", Loads)}
                  {form.Input("voyage_draft", "Or draft, m")}
                  {form.Input("voyage_depart", "Departure", hint: "Such as 2026-03-05. If blank, where the data ends.")}
                  {form.Input("voyage_port_days", "Days in port", hint: "After the arrival.")}
                </div>
                <p class="actions"><button class="primary">Estimate</button></p>
              </form>
              <section class="card" id="voyage-result" aria-live="polite"><h2>What the voyage takes</h2>{result}</section>
            </div>
            """);
    }

    // Null without a distance.
    private static Itinerary? Read(Form form)
    {
        var distance = form.Number("voyage_distance", Itinerary.MinDistanceNm, Itinerary.MaxDistanceNm);
        var voyage = new Itinerary([new(distance ?? 0)])
        {
            Departure = IsoTime.Time(form["voyage_depart"] ?? ""),
            SpeedKn = form.Number("voyage_speed", Plan.MinSpeedKn, Signals.MaxSpeedKn),
            DraftM = form.Number("voyage_draft", Signals.MinDraftM, Signals.MaxDraftM),
            Load = Vocabulary.Parse<Load>(form["voyage_load"] ?? ""),
            PortDays = form.Number("voyage_port_days", 0, Itinerary.MaxDays),
        };
        if (form["voyage_depart"] is not null && voyage.Departure is null)
        {
            form.Refuse("voyage_depart", "Give a date as 2026-03-05, or a time as 2026-03-05T12:00Z.");
        }

        if (form["voyage_load"] is not null && voyage.Load is null)
        {
            form.Refuse("voyage_load", "Choose laden or ballast.");
        }

        if (form.Refused.Any(Owns) && form["voyage_distance"] is not null)
        {
            throw new InputException("Correct what is marked on the form.");
        }

        return distance is null ? null : voyage;
    }

    private static Html Result(Ship ship, RouteOutcome outcome)
    {
        var (whole, soFar) = (outcome.Whole, outcome.Forecast.Year);
        var mark = ship.ReviewMark(soFar.Start, soFar.DaysToReview);
        var years = outcome.Years.Select(year => new object?[]
        {
            $"{year.Year}", Number(year.Days, 1), Rated(year.Projected), Html.Of(
                $"{Rated(year.Planned)}{(year.Year == soFar.Start.Year ? mark : null)}"),
        });
        return Html.Of($"""
            {Facts(
                ("Dates", Html.Of($"{Date(whole.Start)} to {Date(whole.End)}")),
                ("Speed", Amount(whole.SpeedKn, 1, "kn")),
                ("Draft", outcome.Route.DraftM is { } draft ? Amount(draft, 1, "m") : Html.Of($"As usual")),
                ("Fuel", Amount(outcome.FuelTonnes, 1, "t")),
                ("CO₂", Amount(whole.Sum.Co2Tonnes, 0, "t")),
                ("Its own CII", ship.Cii(outcome.Cii)))}
            {Table("The CII at the end of each year", ["Year", "Days", "CII without it", "CII with it"], years)}
            {Notes(outcome.Warnings)}
            """);

        static Html Rated(Projection? projection) => Html.Of($"{Badge(projection?.Rating)} {Number(projection?.Cii, 3)}");
    }
}
