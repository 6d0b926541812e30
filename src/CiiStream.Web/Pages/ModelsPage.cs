using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Service.Queries;
using CiiStream.Service.Scoring;
using CiiStream.Storage;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

internal sealed class ModelsPage(ModelAssigner roster, StoreReader store) : IPage
{
    private const int DaysCompared = 120;
    private const int MaxFiles = 200;

    public Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.ChooseShip();
        var days = store.Read(db => db.LatestRows(ship, Period.Day).Take(DaysCompared).Reverse().ToList());
        var body = Html.Of($"""
            {visit.Heading("Models", ship,
                Html.Of($"What scores the days, and how well. A candidate in shadow changes no figure."))}
            {(visit.SeesFleet ? Refused() : null)}
            <div class="halves" id="fits">
              {Fit(ship, days, "Fuel", ("fuel_t", "expected_fuel_t"), "t")}
              {Fit(ship, days, "CII", ("cii", "predicted_cii"), ship.CiiUnit())}
            </div>
            {(visit.SeesFleet ? Files() : null)}
            """);
        var view = new View("Models", Menu.Models, body) { IsLive = true, HasCharts = true, Ship = ship.Id };
        return Task.FromResult<IResult>(view);
    }

    private static Html Fit(Ship ship, List<Row> days, string title, (string Actual, string Predicted) fields, string unit)
    {
        var live = Pairs(fields.Predicted);
        var shadow = Pairs($"shadow_{fields.Predicted}");
        (string Role, List<Pair> Days)[] models = [("Live", live), ("Shadow", shadow)];
        var errors = models.Where(each => each.Days.Count > 0).Select(each =>
            ($"{each.Role}: median error on {Number(each.Days.Count, 0)} days", Amount(MedianError(each.Days), 2, unit)));
        var chart = new { Unit = unit, Live = live, Shadow = shadow };
        return Html.Of($"""
            <section class="card" id="fit-{fields.Actual}">
              <h2>{title} of {ship.Title()}: predicted against actual</h2>
              {(live.Count + shadow.Count == 0
                ? Empty("Nothing to compare", $"No model has scored this in the ship's last {DaysCompared} days.")
                : Html.Of($"""
                  <p class="hint">Each dot is a day. Under the diagonal, the ship burns more than its model expects.</p>
                  {Chart("fit", $"{title}, predicted against actual, a dot for each day.", chart)}{Facts(errors)}
                  """))}
            </section>
            """);

        static double MedianError(List<Pair> pairs) =>
            pairs.Select(day => Math.Abs(day.Predicted - day.Actual)).Order().ElementAt(pairs.Count / 2);

        List<Pair> Pairs(string predicted) =>
        [
            .. from day in days
               let values = (RoundForChart(day.Number(fields.Actual)), RoundForChart(day.Number(predicted)))
               where values is (not null, not null)
               select new Pair(Date(day.Start), values.Item1!.Value, values.Item2!.Value),
        ];
    }

    private static Html Entry(ModelStatus file) => Html.Of($"""
        <li><details>
          <summary><span class="chip {(file.State is "live" ? "good" : "")}">{SentenceCase(file.State)}</span> <b>{file.File}</b>
            <span class="quiet">predicts {file.Target} for {Count(file.Ships, "ship")}</span></summary>
          <p class="quiet"><code>{file.Model}</code>, from {string.Join(", ", file.Features)}. {file.Remark}</p>
        </details></li>
        """);

    private Html? Refused()
    {
        var items = roster.Status.Where(file => file.Model is null).Take(MaxFiles).Select(file => Html.Of($"""
            <li><p><span class="chip warn">Refused</span> <b>{file.File}</b></p><p class="quiet">{file.Remark}</p></li>
            """)).ToList();
        return items.Count == 0 ? null : Html.Of($"""
            <section class="card" id="refused"><h2>Refused files</h2><ul class="events">{items}</ul></section>
            """);
    }

    private Html Files()
    {
        var files = roster.Status.Where(file => file.Model is not null)
            .OrderBy(file => file.File, StringComparer.Ordinal).ToList();
        var part = files.Count > MaxFiles ? $": the first {MaxFiles} of {Number(files.Count, 0)} files" : null;
        var list = Html.Of($"<ul class=\"events\">{files.Take(MaxFiles).Select(Entry)}</ul>");
        return Html.Of($"""
            <section class="card" id="files">
              <h2>The models folder{part}</h2>
              {(files.Count > 0 ? list : Empty("No models", Html.Of($"""
                Start the service with <code>--models FOLDER</code>. An ONNX file that is dropped there goes live by itself.
                """)))}
            </section>
            """);
    }

    private sealed record Pair(string Day, double Actual, double Predicted);
}
