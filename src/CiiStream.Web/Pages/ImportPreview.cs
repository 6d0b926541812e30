using System.Reactive.Concurrency;
using System.Reactive.Linq;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Layouts;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>What a log would bring, shown before it is stored.</summary>
internal static class ImportPreview
{
    private const int MaxReadings = 20_000;
    private const int MaxDays = 7;

    public static Html Columns(Layout layout)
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

    public static Html Of(Delivery delivery, Intake intake)
    {
        List<Reading> readings = [];
        var receipt = intake.Preview(delivery, (in Reading reading) =>
        {
            if (readings.Count < MaxReadings)
            {
                readings.Add(reading);
            }
        });

        var (rows, (_, first, last)) = receipt;
        string?[] notes =
        [
            rows.FirstUnreadableCell is { } cell ? $"{rows.UnreadableCells} cells are taken as missing. The first: {cell}" : null,
            rows.PassedOver > 0 ? $"{rows.PassedOver} messages are passed over: of other ships or kinds, or untimed." : null,
            rows.AbsentColumns is [_, ..] absent ? $"No row has {string.Join(", ", absent)}." : null,
            receipt.Superseded > 0 ? $"{receipt.Superseded} rows lie in a range that was replaced, and will not count." : null,
        ];
        return Html.Of($"""
            <div class="tiles" id="counts">
              {Tile("understood", "Understood", Count(rows.Used, "row"), Html.Of($"{DateAndTime(first)} to {DateAndTime(last)}"))}
              {Tile("refused", "Refused", Count(rows.Skipped, "row"), Html.Of($"In {delivery.Source}"))}
            </div>
            {Notes(notes.OfType<string>())}
            {(rows.Used == 0 ? null : Html.Of($"""
              <section class="card" id="days">
                <h2>Its first days, taken alone</h2>{Days(delivery, readings)}
                <button class="primary" form="log" name="store" value="yes">Store {Number(rows.Used, 0)} rows</button>
              </section>
              """))}
            {(rows.Skipped == 0 ? null : Html.Of($"""
              <section class="card" id="refusals">
                <h2>Why rows were refused{(rows.Skipped > rows.Refusals.Count ? $": the first {rows.Refusals.Count}" : null)}</h2>
                <div class="scroll" tabindex="0">{Notes(rows.Refusals)}</div>
              </section>
              """))}
            """);
    }

    private static Html Days(Delivery delivery, List<Reading> readings)
    {
        var ship = delivery.Ship;
        List<Window> days = [];
        readings.OrderBy(reading => reading.Time).ToObservable(Scheduler.CurrentThread)
            .ToWindows(ship, new() { Periods = [Period.Day] }).Take(MaxDays).Subscribe(days.Add);
        return days.Count == 0
            ? Html.Of($"<p class=\"quiet\">There are too few rows for a figure of their own.</p>")
            : Table("The first days", ["Day", "CII", "Fuel", "Distance", "Speed", "Data"], days.Select(day => new object?[]
            {
                Date(day.Start), day.HoursUnderWay > 0 ? Html.Of($"{Badge(day.Rating)} {ship.Cii(day.Cii)}") : "In port",
                Amount(day.FuelTonnes, 1, "t"), Amount(day.DistanceNm, 0, "nm"),
                Amount(day.Mean(Signal.Speed), 1, "kn"), Percent(day.Coverage),
            }));
    }
}
