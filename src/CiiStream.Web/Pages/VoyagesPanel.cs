using CiiStream.Analysis.Markup;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>The voyages that began in a ship's year. A column that none of them fills is left out.</summary>
internal static class VoyagesPanel
{
    private const int RowsInTable = 60;

    public static Html Of(ShipYear year)
    {
        var ship = year.Ship;
        var voyages = year.Windows(Period.Voyage, year.Range.From).FindAll(each => each["kind"].Text is "voyage");
        var latest = voyages.TakeLast(RowsInTable).Reverse().ToList();
        List<(string Heading, string Field, Func<Row, object?> Cell)> columns =
        [
            ("Start", "kind", each => Date(each.Start, "d MMM, HH:mm")),
            ("Voyage", "voyage", each => each["voyage"].Text ?? MissingValue),
            ("CII", "cii", each => new[] { HeadlinePanel.Figure(ship, each), year.ReviewMark(each.Start, EndOf(each)) }),
            Figure("Fuel", "fuel_t", 1, "t"), Figure("Distance", "distance_nm", 0, "nm"), Figure("Speed", "speed_kn", 1, "kn"),
            Figure("EENI", "eeni", 2, "g/t·nm"), Figure("EEOI", "eeoi", 2, "g/t·nm"),
            ("OII", "oii", each => Number(each.Number("oii"), 4)),
            ("Schedule", "schedule", each => each["schedule"].Text ?? MissingValue),
        ];
        columns.RemoveAll(column => latest.TrueForAll(each => each[column.Field].IsMissing));
        var rows = latest.Select(each => columns.Select(column => column.Cell(each)).ToArray());
        var download = Address(ship.Address("/windows.csv"),
            ("view", Period.Voyage.Name()), ("from", FieldValue.Iso(year.Range.From)), ("to", FieldValue.Iso(year.Range.To)));
        var shown = voyages.Count > RowsInTable ? $", the latest {RowsInTable} shown" : "";
        var legend = columns.Exists(column => column.Field is "eeni")
            ? "EENI is CO₂ per mile and tonne of displacement, and EEOI of cargo. OII is EENI over the scheduled speed squared."
            : "EENI needs metered fuel, and a displacement column or a draft table.";

        return Html.Of($"""
            <section class="card" id="voyages">
              <h2>Voyages</h2>
              {(voyages.Count == 0
                ? Empty("No voyage yet in this year", "A voyage appears here when the ship has sailed.")
                : Html.Of($"""
                  <p class="quiet">{Number(voyages.Count, 0)} in {year.Range.From.Year}{shown}. {legend}</p>
                  {Table("Voyages, newest first", [.. columns.Select(column => column.Heading)], rows)}
                  <a class="button" href="{download}" download>Download the voyages</a>
                  """))}
            </section>
            """);
    }

    private static DateTime EndOf(Row voyage) => IsoTime.Time(voyage["end"].Text ?? "") ?? voyage.Start;

    private static (string, string, Func<Row, object?>) Figure(string heading, string field, int decimals, string unit) =>
        (heading, field, each => Amount(each.Number(field), decimals, unit));
}
