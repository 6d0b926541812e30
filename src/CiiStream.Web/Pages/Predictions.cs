using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Models;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>The rows that <c>predict</c> would print, and how its page shows them.</summary>
internal sealed record Predictions(Ship Ship, DayModel Model, List<Field[]> Rows, string[] Remarks, bool IsTyped)
{
    private const int MaxShown = 400;

    private static readonly (string Ending, string Unit)[] Units =
    [
        ("_t_per_nm", "t/nm"), ("_kn", "kn"), ("_nm", "nm"), ("_ms", "m/s"), ("_m", "m"), ("_deg", "°"), ("_t", "t"),
        ("_kw", "kW"), ("_g", "g"), ("_kg", "kg"), ("_s", "s"), ("_c", "°C"),
    ];

    public static Html Placeholder() => EmptyCard("awaited", "No prediction yet", "Type in a day or drop a file to get one.");

    /// <summary>A field's name in words, with the unit that ends it. Another name stays as it is.</summary>
    public static string Label(string name) =>
        Array.Find(Units, each => name.Length > each.Ending.Length && name.EndsWith(each.Ending, StringComparison.Ordinal))
            is ({ } ending, var unit)
            ? $"{SentenceCase(name[..^ending.Length]).Replace("Co2", "CO₂", StringComparison.Ordinal)}, {unit}"
            : SentenceCase(name);

    public static string Subject(DayModel model) =>
        model.Result switch { FeatureBinding.Cii => "CII", FeatureBinding.Fuel => "Fuel", _ => "Year's CII" };

    public Html Draw() => Html.Of($"""
        {(IsTyped ? OneDay(Rows[0]) : ManyDays())}
        {Notes(Remarks)}
        <p class="actions" id="download">
          <button form="{(IsTyped ? "day" : "days")}" name="download" value="csv" data-plain>Download as CSV</button>
          <span class="quiet">By {Model.Model.Id}</span></p>
        """);

    private static FieldValue Value(Field[] row, string name) => Array.Find(row, field => field.Name == name).Value;

    private static string List(Field[] row, string name) => string.Join(", ", Value(row, name).Items ?? []);

    private static string Day(Field[] row) => $"{Value(row, "date")}".Replace("T00:00:00Z", "", StringComparison.Ordinal);

    private static string Advice(Field[] row) => List(row, "advice") is [_, ..] ids ? $"Advice: {ids}" : "No advice for this day";

    private Html OneDay(Field[] row) =>
        Tile("prediction", $"Predicted: {Subject(Model)}", Figure(row), Html.Of($"{Advice(row)}"));

    private Html ManyDays()
    {
        string[] headings = ["Line", "Date", Subject(Model), "Advice", "Far out of range"];
        return Html.Of($"""
            <section class="card" id="predictions">
              <h2>{Number(Rows.Count, 0)} rows{(Rows.Count > MaxShown ? $", of which {MaxShown} are shown" : null)}</h2>
              {Table("Predictions", headings, Rows.Take(MaxShown).Select(Cells))}
            </section>
            """);
    }

    private object?[] Cells(Field[] row) =>
        [Value(row, "line"), Day(row), Figure(row), List(row, "advice"), List(row, "out_of_range")];

    private Html Figure(Field[] row)
    {
        var target = Model.Model.Card.Target!;
        var unit = Model.Result is not FeatureBinding.Fuel ? Ship.CiiUnit() : Label(target).Split(", ")[^1];
        return Html.Of($"{Badge(Value(row, "rating").Text)} {Amount(Value(row, "prediction").Number, 3, unit)}");
    }
}
