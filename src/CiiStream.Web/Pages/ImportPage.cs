using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>A log is sent twice: to be looked at, and then to be stored. The service keeps nothing in between.</summary>
internal sealed class ImportPage(Intake intake, UploadLimiter limiter, Fleet fleet) : IPage
{
    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.ChooseShip();
        var form = visit.Form;
        const string Remedy = "This token only reads. Sign out, and sign in with a write token.";
        if (form.IsPosted && !visit.MayWrite)
        {
            throw new Problem(403, Remedy);
        }

        var result = form.IsPosted ? await ActAsync(ship, form) : null;
        var content = visit.MayWrite ? Workbench(ship, form, result) : EmptyCard("barred", "You cannot import", Remedy);

        return new View($"Import for {ship.Title()}", Menu.Import, Html.Of($"""
            {visit.Heading("Import", ship, Html.Of($"Add a log to a ship's readings. Rows that are there already count once."))}
            {content}
            """))
        {
            Ship = ship.Id,
        };
    }

    private static string Action(Ship ship) => Address("/import", ("ship", ship.Id));

    private static Html Stored(Ship ship, Receipt receipt) => Html.Of($"""
        <form class="card" id="stored" method="post" action="{Action(ship)}">
          <h2>{(receipt.IsRepeat ? "This file was stored before" : "Stored")}</h2>
          <p>Batch {receipt.Batch} of {ship.Title()} holds {Count(receipt.Rows.Used, "row")}.</p>
          <p class="actions">
            <a class="button primary" href="{Address(ship.Address(), ("year", receipt.Contents.Last?.Year))}">See the ship</a>
            <button name="withdraw" value="{receipt.Batch}">Withdraw this import</button></p>
        </form>
        """);

    private Html Workbench(Ship ship, Form form, Html? result)
    {
        var hint = $"CSV, XLSX, JSON or NMEA, up to {Delivery.MaxBytes >> 20} MB. You see it before it is stored.";
        result ??= EmptyCard("awaited", "No file yet", "You will see what is understood before it is stored.");
        return Html.Of($"""
            <div class="workbench">
              <div class="stack" id="inputs">
                <form class="card" id="log" method="post" action="{Action(ship)}" enctype="multipart/form-data">
                  <h2>A log of {ship.Title()}</h2>
                  {form.Upload("The file", hint, Delivery.MaxBytes)}
                  <button>Check the file</button>
                </form>
                {fleet.LayoutsOf(ship).Where(layout => !layout.IsBroadcast).Select(ImportPreview.Columns)}
              </div>
              <div class="stack" id="result" aria-live="polite">{result}</div>
            </div>
            """);
    }

    /// <summary>Null if the form has been refused.</summary>
    private async Task<Html?> ActAsync(Ship ship, Form form)
    {
        try
        {
            if (form.Number("withdraw", 1, long.MaxValue) is { } id && await intake.WithdrawAsync(ship, (long)id) is { } batch)
            {
                return EmptyCard("withdrawn", "Withdrawn", $"Batch {batch.Id} counts no more.");
            }

            using var slot = limiter.Enter(ship);
            var (name, bytes) = await Upload.OfAsync(form, Delivery.MaxBytes, fleet.LayoutsOf(ship));
            slot.Reserve(bytes.Length);
            var delivery = new Delivery(ship, BatchFormats.Detect(new MemoryStream(bytes), name), bytes, name);
            return form["store"] is not null && await intake.AcceptAsync(delivery) is { Batch: not null } receipt
                ? Stored(ship, receipt)
                : ImportPreview.Of(delivery, intake);
        }
        catch (Exception error) when (error is InputException or IOException or Problem)
        {
            form.Refuse("file", error.Message);
            return null;
        }
    }
}
