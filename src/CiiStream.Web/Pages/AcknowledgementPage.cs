using CiiStream.Analysis.Markup;
using CiiStream.Core.Ships;
using CiiStream.Service.Notifying;
using CiiStream.Storage.Sqlite;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>Draws an alert's acknowledgement, and takes the form that makes one.</summary>
internal sealed class AcknowledgementPage(AcknowledgementRecorder recorder) : IPage
{
    /// <summary>The acknowledgement, or the form if the alert is open and the token may write.</summary>
    public static Html? Part(Ship ship, AlertRecord record, bool mayWrite) => record switch
    {
        { Acknowledgement: { } seen } => Html.Of($"""
            <p><span class="chip">Acknowledged {DateAndTime(seen.Time)}</span> {seen.Note}</p>
            """),
        { IsOpen: true } when mayWrite => Html.Of($"""
            <details id="acknowledge-{record.Id}"><summary>Acknowledge</summary>
              <form class="decide" method="post" action="{ship.Address("/acknowledgement")}" data-plain>
                <input type="hidden" name="alert" value="{record.Id}">
                <label>Note, optional
                  <input name="note" maxlength="{AcknowledgementRecorder.MaxNoteLength}" autocomplete="off"></label>
                <p class="actions"><button>Save</button></p>
              </form>
            </details>
            """),
        _ => null,
    };

    /// <summary>The quiet chip of an acknowledged alert; null for any other.</summary>
    public static Html? Chip(AlertRecord record) => record is { Acknowledgement: { } seen, Alert: var alert }
        ? Html.Of($"""
            <span class="chip acknowledged" title="{alert.Text} {seen.Note}">{alert.Kind.Title()}, acknowledged</span>
            """)
        : null;

    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.Ship;
        if (!visit.MayWrite)
        {
            throw new Problem(403, PageRequest.OnlyReads);
        }

        await recorder.AcknowledgeAsync(ship, visit.Form["alert"], visit.Form["note"]);
        return TypedResults.LocalRedirect(ship.Address("#alerts"));
    }
}
