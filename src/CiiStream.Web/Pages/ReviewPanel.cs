using CiiStream.Analysis.Markup;
using CiiStream.Analysis.Reviews;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>A year's review list and its decisions, with the forms for a user who may write.</summary>
internal sealed class ReviewPanel(ShipYear year, PageRequest visit)
{
    private const int MaxOnShipPage = 3;

    private readonly List<ReviewEntry> _entries = ReviewService.List(year.Db, year.Ship, [year.Total]);
    private readonly DateTime _horizon = year.Db.Horizon(year.Ship);

    // A report of 1 January can cover a part of the year before.
    private readonly List<DecisionRecord> _decisions = year.Db.Decisions(year.Ship)
        .FindAll(each => each.First.Time >= year.Range.From && each.First.Time < year.Range.To.AddDays(1));

    /// <summary>Why the posted decision was refused. Its entry shows this, with what was typed.</summary>
    public string? Refusal { get; init; }

    private string ListAddress => year.Ship.ReviewAddress(year.Total.Start.Year);

    /// <summary>The largest entries and the latest decisions, for the ship's page. Null if there are none.</summary>
    public Html? Summary()
    {
        var more = _entries.Count > MaxOnShipPage || _decisions.Count > MaxOnShipPage
            ? Html.Of($"<a class=\"button\" href=\"{ListAddress}\">See the whole list</a>")
            : null;
        return _entries is [] && _decisions is []
            ? null
            : Card([.. _entries.Take(MaxOnShipPage)], [.. _decisions.Take(MaxOnShipPage)], $"{ListAddress}&back=ship", more);
    }

    /// <summary>Every entry and decision, or only the entries that mark one day.</summary>
    public Html Whole(DateTime? day) => day is { } date
        ? Card(_entries.FindAll(entry => entry.Marks(date)), [], ListAddress,
            Html.Of($"<a class=\"button\" href=\"{ListAddress}\">See the whole list</a>"))
        : Card(_entries, _decisions, ListAddress, more: null);

    private static string Words(DecisionRecord record) => record.First.Action switch
    {
        DecisionAction.Confirm when record.Reported == default => "Confirmed.",
        DecisionAction.Confirm => $"Confirmed what counts. Reported: {record.Reported.Words()}.",
        DecisionAction.Overrule => $"{record.Reported.Words()} count as reported.",
        _ => $"Corrected from {record.Reported.Words()} to {string.Join(" and ", Corrections(record.First))}.",
    };

    private static IEnumerable<string> Corrections(Decision decision) => new[]
    {
        decision.FuelTonnes is { } tonnes ? ReviewText.Tonnes(tonnes) : null,
        decision.DistanceNm is { } miles ? ReviewText.Miles(miles) : null,
    }.OfType<string>();

    private static string Label(ReviewEntry entry, DecisionAction action) => action switch
    {
        DecisionAction.Correct => "Correct",
        DecisionAction.Overrule => "Count as reported",
        _ when entry.State is ReviewState.Replaced => "Confirm the replacement",
        _ => "Confirm",
    };

    private Html Card(List<ReviewEntry> entries, List<DecisionRecord> decisions, string postTo, Html? more)
    {
        var days = year.Total.DaysToReview();
        var lead = entries is [] ? "Nothing here needs review." : "The largest error of the year's CII comes first.";
        var unplaced = entries.Exists(IsPosted) ? null : Refusal;
        return Html.Of($"""
            <section class="card" id="review">
              <h2>{(days == 0 ? "Review" : ReviewText.DaysToReview(days))}</h2>
              <p class="quiet">{lead} {(visit.MayWrite || entries is [] ? null : "A write token can correct or confirm.")}</p>
              {(unplaced is null ? null : Html.Of($"<p class=\"error\" role=\"alert\">{unplaced}</p>"))}
              <ul class="events" id="entries">{entries.Select(entry => Entry(entry, postTo))}</ul>
              {(decisions is [] ? null : Html.Of($"""
                  <h3>Decisions</h3><ul class="events" id="decisions">{decisions.Select(each => Decided(each, postTo))}</ul>
                  """))}
              {more}
            </section>
            """);
    }

    private bool IsPosted(ReviewEntry entry) => Refusal is not null && visit.Form["entry"] == entry.Id;

    private Html Entry(ReviewEntry entry, string postTo)
    {
        var tone = entry.State is ReviewState.Counted ? "warn" : "";
        var decide = (entry.ReportTime ?? entry.Day) < _horizon
            ? Html.Of($"<p class=\"hint\">The readings of this day have expired, so it takes no decision.</p>")
            : DecisionForm(entry, postTo);
        return Html.Of($"""
            <li id="entry-{entry.Id}">
              <p><b>{entry.When()}</b>
                <span class="chip {tone}">{SentenceCase(entry.State.Name())}</span></p>
              <p>{entry.ReasonText()}</p>
              <p class="quiet">{entry.EffectText()}</p>
              {(visit.MayWrite ? decide : null)}
            </li>
            """);
    }

    private Html DecisionForm(ReviewEntry entry, string postTo)
    {
        var isPosted = IsPosted(entry);
        var takesFigures = entry.Actions.Contains(DecisionAction.Correct);
        var buttons = entry.Actions.Select(action =>
            Html.Of($"<button name=\"decide\" value=\"{action.Name()}\">{Label(entry, action)}</button>"));
        var hint = takesFigures
            ? "To correct the report, give one figure or both. A blank figure stays as it counts."
            : "To change the figures of this time, send or import its readings.";
        return Html.Of($"""
            <details {(isPosted ? "open" : "")}><summary>{(takesFigures ? "Correct or confirm" : "Confirm")}</summary>
              <form class="decide" method="post" action="{postTo}" data-plain>
                <input type="hidden" name="entry" value="{entry.Id}">
                {(takesFigures ? Html.Of($"{Input("fuel_t", "Fuel, t")}{Input("distance_nm", "Distance, nm")}") : null)}
                {Input("note", "Note, optional")}
                <p class="hint">{hint}</p>
                {(isPosted ? Html.Of($"<p class=\"error\" role=\"alert\">{Refusal}</p>") : null)}
                <p class="actions">{buttons}</p>
              </form>
            </details>
            """);

        Html Input(string name, string label) => Html.Of($"""
            <label>{label} <input name="{name}" value="{(isPosted ? visit.Form[name] : null)}" autocomplete="off"
              maxlength="{DecisionRequest.MaxNoteLength}" inputmode="{(name is "note" ? "text" : "decimal")}"></label>
            """);
    }

    private Html Decided(DecisionRecord record, string postTo)
    {
        var withdraw = visit.MayWrite && record.Withdrawn is null && record.First.Time >= _horizon
            ? Html.Of($"""
                <form method="post" action="{postTo}" data-plain>
                  <button name="withdraw" value="{record.Id}">Withdraw</button></form>
                """)
            : null;
        var withdrawn = record.Withdrawn is { } time
            ? Html.Of($"<span class=\"chip\">Withdrawn {DateAndTime(time)}</span>")
            : null;
        return Html.Of($"""
            <li id="decision-{record.Id}">
              <p><b>{ReviewText.When(record.First.Time, record.Decisions[^1].Time.Date)}</b> {Words(record)} {withdrawn}</p>
              <p class="quiet">Decided {DateAndTime(record.Made)}. {record.Note}</p>
              {withdraw}
            </li>
            """);
    }
}
