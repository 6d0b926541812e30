using CiiStream.Analysis.Markup;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Storage.Sqlite;
using CiiStream.Web.Site;
using static System.FormattableString;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>The passages that a ship has still to sail, as a table that a write token can edit.</summary>
internal static class VoyagePlanPanel
{
    public const int MaxRows = MaxPassages + BlankRows;

    // A form can hold 1,024 fields.
    private const int MaxPassages = 200;
    private const int BlankRows = 3;

    private static readonly string[] Headings = ["Departure, UTC", "Distance, nm", "Speed, kn", "Draft, m"];

    public static IReadOnlyList<string> Columns { get; } = ["depart", "distance_nm", "speed_kn", "draft_m"];

    /// <summary>Rows count from 1.</summary>
    public static string FieldName(int row, int column) => Invariant($"{Columns[column]}-{row}");

    /// <summary>Says until when the latest projection follows the plan; null if it does not.</summary>
    public static string? FollowedUntil(StoredVoyagePlan stored) =>
        stored is { Now: { } now, Ahead: { Passages: [_, ..] } ahead } && ahead.Start.Year == now.AddTicks(-1).Year
            ? $"until {Date(ahead.End, "d MMM yyyy")}"
            : null;

    public static Html Of(Ship ship, StoredVoyagePlan stored, PageRequest visit, string? refusal = null)
    {
        var all = stored.Plan.LatestWithArrivals();
        var first = all.Count(each => each.Arrival <= stored.Now);
        var shown = all.Skip(first).Take(MaxPassages).ToList();
        var status = (FollowedUntil(stored), shown) switch
        {
            ({ } until, _) => $"The projection follows the plan {until}, and after that the ship's recent pattern.",
            (_, []) => "No passage is planned, so the projection follows the ship's recent pattern.",
            _ => "This year's projection does not use these passages: they lie ahead of it, or were issued after its data ends.",
        };
        var hidden = all.Count - first - shown.Count;
        var table = visit.MayWrite
            ? Editor(ship, visit.Form, shown, (stored.Version, first), refusal)
            : ReadOnlyTable(shown);
        return Html.Of($"""
            <section class="card" id="voyage-plan">
              <h2>Voyage plan</h2>
              <p>{status}</p>
              {table}
              {(hidden > 0 ? Html.Of($"<p class=\"hint\">{Count(hidden, "later passage")} not shown.</p>") : null)}
            </section>
            """);
    }

    private static Html? ReadOnlyTable(List<(PlannedPassage Passage, DateTime Arrival)> passages) => passages is []
        ? null
        : Table("Planned passages", [.. Headings, "Arrival"],
            passages.Select(each => (object?[])[.. Cells(each.Passage), Minute(each.Arrival)]));

    private static Html Editor(
        Ship ship, Form form, List<(PlannedPassage Passage, DateTime Arrival)> passages, (long Version, int First) place,
        string? refusal)
    {
        // A refused form is shown as it was typed, for the plan that it was made from.
        var isTyped = refusal is not null;
        var count = isTyped && int.TryParse(form["count"], out var typed) ? Math.Clamp(typed, 0, MaxPassages) : passages.Count;
        var rows = Enumerable.Range(1, count + BlankRows).Select(Row);
        return Html.Of($"""
            <form class="stack" method="post" action="{ship.Address("/voyage-plan")}">
              {Hidden("version", place.Version)}{Hidden("first", place.First)}{Hidden("count", count)}
              {Table("Planned passages", ["Row", .. Headings, "Arrival"], rows)}
              {(isTyped ? Html.Of($"<p class=\"error\" role=\"alert\">{refusal} Nothing was saved.</p>") : null)}
              <p class="hint">Write a departure as 2026-03-05 or 2026-03-05 14:30. The draft is optional. Time between passages
                is in port. Empty a row to remove it. Saving gives more empty rows, and changes no earlier day.</p>
              <p class="actions"><button class="primary">Save the voyage plan</button></p>
            </form>
            """);

        Html Hidden(string name, long value) =>
            Html.Of($"<input type=\"hidden\" name=\"{name}\" value=\"{(isTyped ? form[name] : Invariant($"{value}"))}\">");

        object?[] Row(int row)
        {
            var isStored = !isTyped && row <= passages.Count;
            var cells = isStored ? Cells(passages[row - 1].Passage) : null;
            var inputs = Headings.Select((heading, column) => Html.Of($"""
                <input name="{FieldName(row, column)}" value="{(isTyped ? form[FieldName(row, column)] : cells?[column])}"
                  aria-label="{heading}, row {row}" autocomplete="off">
                """));
            return [row, .. inputs, isStored ? Minute(passages[row - 1].Arrival) : null];
        }
    }

    private static string[] Cells(PlannedPassage passage) =>
    [
        passage.Departure.Second == 0 ? Minute(passage.Departure) : FieldValue.Iso(passage.Departure),
        Invariant($"{passage.DistanceNm}"), Invariant($"{passage.SpeedKn}"), Invariant($"{passage.DraftM}"),
    ];

    private static string Minute(DateTime time) => Date(time, "yyyy-MM-dd HH:mm");
}
