using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Learning;
using CiiStream.Analysis.Markup;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Service.Queries;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Tables;
using CiiStream.Storage;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>The <c>predict</c> command, with the models that serve a ship now.</summary>
internal sealed class PredictPage(StoreReader store, Fleet fleet, TimeProvider clock) : IPage
{
    private const int MaxBytes = 8 * 1024 * 1024;
    private const int MaxRows = 50_000;

    private int ThisYear => clock.GetUtcNow().Year;

    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.ChooseShip();
        var form = visit.Form;
        Upload? upload = null;
        try
        {
            upload = form["source"] is "file" ? await Upload.OfAsync(form, MaxBytes, []) : null;
        }
        catch (Exception error) when (error is InputException or TooLargeException)
        {
            form.Refuse("file", error.Message);
        }

        return store.Read(db =>
        {
            using var loan = db.LeaseModels(ship);
            var models = loan.At(DateTime.MaxValue) is { } lineup ? lineup.Live.Concat(lineup.Shadow).ToList() : [];
            var model = models.Find(each => each.Model.Id == form["model"]) ?? models.FirstOrDefault();
            var result = model is null || !form.IsPosted ? null : Predict(ship, model, form, upload);
            return result is not null && form["download"] is not null
                ? Download($"{ship.Id}-predictions.csv", result.Rows)
                : new View($"Predict for {ship.Title()}", Menu.Predict, Html.Of($"""
                    {visit.Heading("Predict", ship, Html.Of($"What a model makes of one day, or of a file of days."))}
                    {(model is null ? NoModel() : Html.Of($"""
                      <div class="workbench">
                        <div class="stack" id="inputs">{Forms(db, ship, models, model, form)}</div>
                        <div class="stack" id="result" aria-live="polite">{result?.Draw() ?? Predictions.Placeholder()}</div>
                      </div>
                      """))}
                    """))
                {
                    Ship = ship.Id,
                };
        });
    }

    private static Html NoModel() => EmptyCard("no-model", "No model serves this ship", Html.Of($"""
        Make one with <code>ciistream train</code>, and put it in the folder that <code>--models</code> names.
        """));

    // Features are numbered, because their names could clash with the form's other fields.
    private static string FieldOf(int feature) => $"x{Number(feature, 0)}";

    private Html Forms(StoreView db, Ship ship, List<DayModel> models, DayModel chosen, Form form)
    {
        var card = chosen.Model.Card;
        var action = Address("/predict", ("ship", ship.Id), ("model", chosen.Model.Id));
        var example = db.LatestRows(ship, Period.Day).Take(120)
            .FirstOrDefault(day => day.Number("hours_under_way") > 23);
        var fields = card.Features.Select((name, i) =>
        {
            var meaning = card.BindingOf(name, ship, fleet.FieldOf);
            var usual = meaning is null ? null : example?.Number(meaning.Field.Name) * meaning.Scale;
            var range = card.Ranges.GetValueOrDefault(name) is var (min, max) ? $"{Number(min, 1)} to {Number(max, 1)}" : null;
            return form.Input(FieldOf(i), Predictions.Label(name), FormattableString.Invariant($"{usual:0.##}"), range);
        });
        var years = Enumerable.Range(Requirement.FirstYear, Requirement.LastYear - Requirement.FirstYear + 1)
            .Select(year => ($"{year}", $"{year}"));
        var origin = example is null ? null : $"The values start as those of {Date(example.Start)}, a whole day at sea.";
        var ranges = card.Ranges.Count == 0 ? null : "Under each field stands the range that the model learned from.";
        var columns = $"One day to a row, with the columns date, {string.Join(", ", card.Features)}.";

        return Html.Of($"""
            <form class="card" id="day" method="post" action="{action}">
              <h2>One day</h2>
              <nav class="tabs" aria-label="Model">{models.Select(each => Html.Of($"""
                <a href="{Address("/predict", ("ship", ship.Id), ("model", each.Model.Id))}" title="{each.Model.Id}"
                   aria-current="{(each == chosen ? "true" : "false")}">{Predictions.Subject(each)}{(models.Find(
                     first => first.Result == each.Result) == each ? "" : " (shadow)")}</a>
                """))}</nav>
              <p class="hint">{origin} {ranges}</p>
              <div class="pair">
                {fields}
                {form.Select("year", "Limits of the year", years, form["year"] ?? $"{ThisYear}")}
              </div>
              <button class="primary">Predict this day</button>
            </form>
            <form class="card" id="days" method="post" action="{action}" enctype="multipart/form-data">
              <h2>Many days</h2>
              <input type="hidden" name="source" value="file">
              {form.Upload("A CSV or XLSX file", columns, MaxBytes)}
              <button class="primary">Predict each row</button>
            </form>
            """);
    }

    /// <summary>Null if the form has been refused.</summary>
    private Predictions? Predict(Ship ship, DayModel model, Form form, Upload? upload)
    {
        var features = model.Model.Card.Features;
        foreach (var field in form["source"] is "file" ? [] : features.Select((_, i) => FieldOf(i)))
        {
            if (!Numbers.TryParse(form[field], out var number) || !float.IsFinite((float)number))
            {
                form.Refuse(field, "Give a number, with a point for decimals.");
            }
        }

        var year = (int?)form.Number("year", Requirement.FirstYear, Requirement.LastYear);
        if (form.HasErrors)
        {
            return null;
        }

        try
        {
            using TableReader table = upload is null
                ? new TypedRow([.. features.Select((name, i) => (name, form[FieldOf(i)]!))])
                : new CsvReader(new MemoryStream(upload.Bytes), upload.Name);
            return Predict(ship, model, table, year);
        }
        catch (InputException refusal)
        {
            form.Refuse(upload is null ? FieldOf(0) : "file", refusal.Message);
            return null;
        }
    }

    private Predictions Predict(Ship ship, DayModel model, TableReader table, int? year)
    {
        using var skipped = new StringWriter();
        var days = new FeatureTable(table, model.Model.Card.Features, ModelShip.Of(ship), skipped);
        var predictor = new RowPredictor(table, days, model.Model, fleet, ModelShip.Of(ship))
        {
            Year = year,
            YearIfUndated = ThisYear,
        };
        var rows = days.Rows().Take(MaxRows + 1).Select(predictor.Predict).ToList();
        string[] notes = [.. predictor.Notes, .. skipped.ToString().Split(skipped.NewLine)[..^1], .. model.Model.Remarks];
        return rows.Count <= MaxRows
            ? new(ship, model, rows, notes, IsTyped: table is TypedRow)
            : throw new InputException($"{table.Name}: this page takes {MaxRows} rows. Give more to ciistream predict.");
    }
}
