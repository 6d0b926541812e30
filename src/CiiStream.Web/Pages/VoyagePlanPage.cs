using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Service.Ingest;
using CiiStream.Service.Queries;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Planning;
using CiiStream.Sources.Tables;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>Takes the table that is edited on the Plan page, and shows it again if it is refused.</summary>
internal sealed class VoyagePlanPage(VoyagePlanRecorder recorder, StoreReader store, Fleet fleet) : IPage
{
    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.Ship;
        var planPage = Address("/plan", ("ship", ship.Id));
        if (!visit.Form.IsPosted)
        {
            return Results.LocalRedirect($"{planPage}#voyage-plan");
        }

        if (!visit.MayWrite)
        {
            throw new Problem(403, PageRequest.OnlyReads);
        }

        var stored = store.Read(db => db.VoyagePlan(ship));
        try
        {
            await recorder.ReplaceAsync(ship, Edited(ship, stored.Plan, visit.Form), Integer(visit.Form, "version"));
            return Results.LocalRedirect(planPage);
        }
        catch (InputException refusal)
        {
            return new View($"Plan for {ship.Title()}", Menu.Plan, Html.Of($"""
                <div class="heading"><div><h1>Plan</h1><p><a href="{planPage}">Back to the saved plan</a></p></div></div>
                {VoyagePlanPanel.Of(ship, stored, visit, refusal.Message)}
                """))
            {
                Ship = ship.Id,
            };
        }
    }

    private static int Integer(Form form, string name) => (int)(form.Number(name, 0, int.MaxValue)
        ?? throw new Problem(400, "This is not what the page's form sends. Load the page again."));

    // The typed rows take the place of those that were shown. A plan that has run out is dropped, so that the time since
    // its end does not count as planned time in port.
    private VoyagePlan Edited(Ship ship, VoyagePlan stored, Form form)
    {
        using var table = new TypedRows(form);
        var typed = VoyagePlanTable.Read(table, fleet, ship).KnownBefore(DateTime.MaxValue);
        var (first, count) = (Integer(form, "first"), Integer(form, "count"));
        var kept = count == 0 ? [] : stored.KnownBefore(DateTime.MaxValue).Where((_, i) => i < first || i - first >= count);
        return new([new(DateTime.MinValue, DateTime.MinValue, [.. kept.Concat(typed).OrderBy(passage => passage.Departure)])]);
    }

    /// <summary>The rows of the form that are not empty.</summary>
    private sealed class TypedRows(Form form) : TableReader("Voyage plan")
    {
        public override IReadOnlyList<string> Header => VoyagePlanPanel.Columns;

        protected override string RowPlace => $"row {Line}";

        public override ReadOnlySpan<char> this[int column] => form[VoyagePlanPanel.FieldName(Line, column)];

        public override bool MoveNext()
        {
            while (++Line <= VoyagePlanPanel.MaxRows)
            {
                if (Enumerable.Range(0, Header.Count).Any(column => !this[column].IsEmpty))
                {
                    return true;
                }
            }

            return false;
        }

        public override void Dispose()
        {
        }
    }
}
