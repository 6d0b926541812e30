using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Analysis.Reviews;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Service.Importing;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Logs;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>Shows an <see cref="ImportPreview"/>, with a button for each way to store the file.</summary>
internal static class ImportPanels
{
    private const int MaxListed = 400;

    public static Html Of(Delivery delivery, ImportPreview preview)
    {
        var (rows, (_, first, last)) = preview.Receipt;
        var span = first is null ? Html.Of($"No readings")
            : first == first.Value.Date && last == last?.Date ? Html.Of($"{Date(first)} to {Date(last)}")
            : Html.Of($"{DateAndTime(first)} to {DateAndTime(last)}");
        string?[] notes =
        [
            rows.FirstUnreadableCell is { } cell ? $"{rows.UnreadableCells} cells are taken as missing. The first: {cell}" : null,
            rows.PassedOver > 0 ? $"{rows.PassedOver} messages are passed over: of other ships or kinds, or untimed." : null,
            .. rows.Warnings,
            rows.AbsentColumns is [_, ..] absent ? $"No row has {string.Join(", ", absent)}." : null,
            rows.AwaitingNotes is [] ? null : "Rows that lack only their Bunker Report are stored, and count once it comes.",
            rows.DeliveryNotes is null ? null : "This is a Bunker Report. Rows that name its notes count once it is stored.",
        ];
        return Html.Of($"""
            <input type="hidden" id="previewed" form="log" name="previewed" value="{delivery.Ship.Id}">
            {ShipWarnings(delivery.Ship, preview.ShipWarnings)}
            <div class="tiles" id="counts">
              {Tile("understood", "Understood", Count(rows.Used, "row"), span)}
              {Tile("refused", "Refused", Count(rows.Skipped, "row"), Html.Of($"In {delivery.Source}"))}
            </div>
            {Notes(notes.OfType<string>())}
            {Refusals(rows)}
            {(rows.HasAnyToKeep ? Choices(delivery.Ship, preview) : null)}
            """);
    }

    private static Html? ShipWarnings(Ship ship, IReadOnlyList<string> warnings) => warnings is [] ? null : Html.Of($"""
        <section class="card" id="other-ship" role="alert">
          <h2>This file may not be of {ship.Title()}</h2>
          {Notes(warnings)}
          <p class="quiet">If it is of another ship, choose that ship at the top of the page.</p>
        </section>
        """);

    private static Html? Refusals(RowCounts rows) => rows.Skipped == 0 ? null : Html.Of($"""
        <section class="card" id="refusals">
          <h2>Why rows were refused{(rows.Skipped > rows.Refusals.Count ? $": the first {rows.Refusals.Count}" : null)}</h2>
          <div class="scroll" tabindex="0">{Notes(rows.Refusals)}</div>
        </section>
        """);

    private static Html Choices(Ship ship, ImportPreview preview)
    {
        var rows = preview.Receipt.Rows;
        if (preview is not { Added: { } added, Replaced: { } replaced })
        {
            return Html.Of($"""
                <section class="card" id="add">
                  <h2>What the file changes</h2>
                  {(preview.Added is { } outcome ? Outcome(ship, outcome, isOpen: true) : null)}
                  <button class="primary" form="log" name="store" value="add">Store for {ship.Title()}</button>
                </section>
                """);
        }

        var erased = rows.Skipped > 0 ? "A refused row can leave a hole in its day. Check the changed days." : null;
        var (doubled, superseded) = (preview.DoubledDays, preview.Receipt.Superseded);
        string?[] addNotes =
        [
            doubled > 0 ? $"Days on which both the stored rows and the file's rows would count: {Number(doubled, 0)}." : null,
            superseded > 0 ? $"Rows that would not count, because their time was replaced: {Number(superseded, 0)}." : null,
        ];
        return Html.Of($"""
            <h2 id="question">The file overlaps stored days. Replace them, or add to them?</h2>
            <section class="card" id="replace">
              <h2>Replace</h2>
              <p class="quiet">The file's rows become the only ones on the days that it holds. Other days are kept.</p>
              {Notes(erased is null ? [] : [erased])}
              {Outcome(ship, replaced, isOpen: true)}
              <button class="primary" form="log" name="store" value="replace">Replace days of {ship.Title()}</button>
            </section>
            <section class="card" id="add">
              <h2>Add</h2>
              <p class="quiet">The file's rows join the stored ones. A row that is there already counts once, and a later
                version of a report counts in place of the earlier.</p>
              {Notes(addNotes.OfType<string>())}
              {Outcome(ship, added, isOpen: false)}
              <button form="log" name="store" value="add">Add to {ship.Title()}</button>
            </section>
            """);
    }

    private static Html Outcome(Ship ship, ImportOutcome outcome, bool isOpen)
    {
        var counts = Enum.GetValues<ChangeKind>().Where(kind => kind is not ChangeKind.Removed || outcome.Count(kind) > 0)
            .Select(kind => $"{Number(outcome.Count(kind), 0)} {Word(kind).ToLowerInvariant()}");
        var years = outcome.Years.Select(year => new object?[]
        {
            year.Start.Year, Rated(ship, year.Before), Rated(ship, year.After),
            Change(year, window => window.FuelTonnes, 1), Change(year, window => window.DistanceNm, 0),
            Change(year, window => window.DaysToReview, 0),
        });
        var days = outcome.Days.OrderBy(day => day.Kind).Take(MaxListed).Select(day => new object?[]
        {
            Date(day.Start), Word(day.Kind),
            Change(day, window => window.FuelTonnes, 2), Change(day, window => window.DistanceNm, 1),
        });
        return Html.Of($"""
            {Table("The year before and after", ["Year", "CII before", "CII after", "Fuel, t", "Miles", "Days to review"], years)}
            <details {(isOpen ? "open" : "")}><summary>Days: {string.Join(", ", counts)}{FirstOnly(outcome.Days.Count)}</summary>
              {Table("Days", ["Day", "Change", "Fuel, t", "Miles"], days)}</details>
            {OddRows(Describe(ship, outcome.OddRows), isOpen)}
            """);
    }

    private static Html OddRows(List<string> rows, bool isOpen) => rows is []
        ? Html.Of($"<p class=\"quiet\">The checks mark none of the file's rows.</p>")
        : Html.Of($"""
            <details class="odd" {(isOpen ? "open" : "")}>
              <summary>Marked for review: {Number(rows.Count, 0)}{FirstOnly(rows.Count)}</summary>
              <div class="scroll" tabindex="0">{Notes(rows.Take(MaxListed))}</div>
            </details>
            """);

    /// <summary>In the words of the review list. The file's rows come first, and then the days that it lacks.</summary>
    private static List<string> Describe(Ship ship, List<OddRow> rows)
    {
        var byFinding = rows.ToDictionary(row => row.Finding);
        return
        [
            .. from year in rows.GroupBy(row => row.Year.Start)
               from entry in ReviewList.EntriesOf(ship, year.First().Year, year.Select(row => row.Finding))
               let lines = entry.State is ReviewState.Missing ? [] : byFinding[entry.Findings[0]].Lines
               let place = lines is [] ? "" : $"{SentenceCase(string.Join(" and ", lines))}, "
               orderby lines is []
               select $"{place}{entry.When()}: {entry.ReasonText()}",
        ];
    }

    private static string? FirstOnly(int count) => count > MaxListed ? $" (the first {MaxListed} are listed)" : null;

    private static string Word(ChangeKind kind) => kind is ChangeKind.Same ? "The same" : kind.ToString();

    private static Html Rated(Ship ship, Window? year) => Html.Of($"{Badge(year?.Rating)} {ship.Cii(year?.Cii)}");

    /// <summary>The old figure and the new; one figure if there is no other, or if both read the same.</summary>
    private static string Change(WindowChange change, Func<Window, double?> figure, int decimals)
    {
        var before = Number(change.Before is null ? null : figure(change.Before), decimals);
        var after = Number(change.After is null ? null : figure(change.After), decimals);
        return change.Before is null || before == after ? after : $"{before} → {after}";
    }
}
