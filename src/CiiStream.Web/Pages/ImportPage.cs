using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Service.Importing;
using CiiStream.Service.Ingest;
using CiiStream.Service.Queries;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using CiiStream.Web.Wiring;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>A log is sent twice: to be looked at, and then to be stored. The service keeps nothing in between.</summary>
internal sealed class ImportPage(Intake intake, ImportPreviewer previewer, StoreReader store, UploadLimiter limiter, Fleet fleet)
    : IPage
{
    public async Task<IResult> AnswerAsync(PageRequest visit)
    {
        var ship = visit.ChooseShip();
        var form = visit.Form;
        if (form.IsPosted && !visit.MayWrite)
        {
            throw new Problem(403, PageRequest.OnlyReads);
        }

        Html? result = null;
        if (form.IsPosted)
        {
            result = form["withdraw"] is { } import ? await WithdrawAsync(ship, import) : await UploadAsync(ship, visit);
        }

        var content = visit.MayWrite
            ? Workbench(ship, form, result)
            : EmptyCard("barred", "You cannot import", PageRequest.OnlyReads);
        return new View($"Import for {ship.Title()}", Menu.Import, Html.Of($"""
            {visit.Heading("Import", ship, Html.Of($"Add a log to a ship's readings, or correct them with it."))}
            {content}
            {ImportList.Of(ship, visit, store)}
            """))
        {
            Ship = ship.Id,
        };
    }

    public static string Action(Ship ship) => Address("/import", ("ship", ship.Id));

    private static Html Stored(Delivery delivery, Receipt receipt)
    {
        var ship = delivery.Ship;
        var rows = receipt.Rows.Used + receipt.Rows.AwaitingNotes.Count;
        var withdraw = Html.Of($"<button name=\"withdraw\" value=\"{receipt.Import}\">Withdraw this import</button>");
        return Html.Of($"""
            <form class="card" id="stored" method="post" action="{Action(ship)}">
              <h2>{(receipt.IsRepeat ? "This file was stored before, and counts once" : "Stored")}</h2>
              <p>{ship.Title()} has {Count(rows, "row")} from {delivery.Source}.</p>
              <p class="actions">
                <a class="button primary" href="{Address(ship.Address(), ("year", receipt.Contents.Last?.Year))}">See the ship</a>
                {(receipt.Import is null ? null : withdraw)}
              </p>
            </form>
            """);
    }

    private static Html Columns(Layout layout)
    {
        (string Columns, string Meaning)[] columns =
        [
            (string.Join(", ", layout.TimeColumns), "Time"),
            .. layout.Fuel.Select(fuel => (fuel.Meter.Name, $"Fuel: {Grade(fuel.Meter.Grade.Name)}, {fuel.Meter.Kind.Name()}")),
            .. layout.Signals.Select(signal => (signal.Column, SentenceCase(signal.Signal.Name()))),
        ];
        return Html.Of($"""
            <details class="card"><summary>The columns of the layout “{layout.Name}”</summary>
              {Facts(columns.Select(each => (each.Meaning, Html.Of($"<code>{each.Columns}</code>"))))}</details>
            """);
    }

    private Html Workbench(Ship ship, Form form, Html? result)
    {
        var hint = $"CSV, XLSX, JSON or NMEA, up to {Delivery.MaxBytes >> 20} MB. You see it before it is stored.";
        result ??= EmptyCard("awaited", "No file yet", "You will see what a file changes before it is stored.");
        return Html.Of($"""
            <div class="workbench">
              <div class="stack" id="inputs">
                <form class="card" id="log" method="post" action="{Action(ship)}" enctype="multipart/form-data" data-chosen-ship>
                  <h2>A log of {ship.Title()}</h2>
                  {form.Upload("The file", hint, Delivery.MaxBytes)}
                  <button>Check the file</button>
                </form>
                {fleet.LayoutsOf(ship).Where(layout => !layout.IsBroadcast).Select(Columns)}
              </div>
              <div class="stack" id="result" aria-live="polite">{result}</div>
            </div>
            """);
    }

    /// <exception cref="InputException">The import is too old to be withdrawn.</exception>
    private async Task<Html> WithdrawAsync(Ship ship, string id)
    {
        var import = await intake.WithdrawImportAsync(ship, Parameters.PositiveInteger("withdraw", id)!.Value)
            ?? throw new Problem(404, $"{ship.Title()} has no import {id}. Load the page again.");
        var restored = import.Replaces ? " The rows that it replaced count again." : "";
        return EmptyCard("withdrawn", "Withdrawn", $"{import.File} counts no more.{restored}");
    }

    /// <summary>Null if the file has been refused.</summary>
    private async Task<Html?> UploadAsync(Ship ship, PageRequest visit)
    {
        var form = visit.Form;
        try
        {
            using var slot = limiter.Enter(ship);
            var (name, bytes) = await Upload.OfAsync(form, Delivery.MaxBytes, fleet.LayoutsOf(ship));
            slot.Reserve(bytes.Length);
            var delivery = new Delivery(ship, BatchFormats.Detect(new MemoryStream(bytes), name), bytes, name)
            {
                IsFile = true,
                ReplacesItsDays = form["store"] is "replace",
            };

            // If another ship was chosen after the preview, the user first sees what the file does to that ship.
            var isConfirmed = form["store"] is not null && (form["previewed"] ?? ship.Id) == ship.Id;
            return isConfirmed && await intake.AcceptAsync(delivery) is { Batch: not null } receipt
                ? Stored(delivery, receipt)
                : ImportPanels.Of(delivery, await previewer.PreviewAsync(delivery, visit.Ships));
        }
        catch (Exception error) when (error is InputException or IOException or Problem)
        {
            form.Refuse("file", error.Message);
            return null;
        }
    }
}
