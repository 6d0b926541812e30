using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Ships;
using CiiStream.Service.Queries;
using CiiStream.Storage.Sqlite;
using CiiStream.Web.Api;
using CiiStream.Web.Site;
using static CiiStream.Analysis.Formats.TextFormat;
using static CiiStream.Web.Site.HtmlFormat;

namespace CiiStream.Web.Pages;

/// <summary>A ship's imports, newest first, each of which can be withdrawn.</summary>
internal static class ImportList
{
    private const int PageSize = 50;

    private static readonly string[] Headings = ["File", "Imported (UTC)", "Days covered", "Rows", "Stored by", "State"];

    public static Html? Of(Ship ship, PageRequest visit, StoreReader store)
    {
        var before = Parameters.PositiveInteger("before", visit.Form["before"]);
        var imports = store.Read(db => db.ImportsBefore(ship, before ?? long.MaxValue, PageSize + 1));
        if (imports is [])
        {
            return null;
        }

        var older = Address("/import", ("ship", ship.Id), ("before", imports.Take(PageSize).Last().Id));
        return Html.Of($"""
            <form class="card" id="imports" method="post" action="{Address("/import", ("ship", ship.Id), ("before", before))}">
              <h2>Imports of {ship.Title()}</h2>
              {Table("Imports", Headings, imports.Take(PageSize).Select(import => Cells(import, visit.MayWrite)))}
              {(imports.Count > PageSize ? Html.Of($"<p><a href=\"{older}#imports\">Older imports</a></p>") : null)}
            </form>
            """);
    }

    private static object?[] Cells(Import import, bool mayWrite) =>
    [
        import.File,
        DateAndTime(import.Received),
        DaysCovered(import),
        import.IsBunkerReport ? MissingValue : Number(import.Contents.Readings, 0),
        import.Replaces ? "Replacing" : "Adding",
        State(import, mayWrite),
    ];

    private static string DaysCovered(Import import) => import switch
    {
        { IsBunkerReport: true } => "Bunker Report",
        { Contents.First: null } => MissingValue,
        _ => $"{Date(import.Contents.First)} to {Date(import.Contents.Last)}",
    };

    // Withdrawing takes two presses, because only the file itself can undo it.
    private static Html State(Import import, bool mayWrite) => import.Withdrawn switch
    {
        { } time => Html.Of($"<span class=\"chip\">Withdrawn {DateAndTime(time)}</span>"),
        _ when mayWrite => Html.Of($"""
            <details id="import-{import.Id}"><summary>Withdraw…</summary>
              <button name="withdraw" value="{import.Id}">Withdraw {import.File}</button></details>
            """),
        _ => Html.Of($"Counts"),
    };
}
