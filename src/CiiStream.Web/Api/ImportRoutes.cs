using System.ComponentModel;
using System.Globalization;
using CiiStream.Core.Text;
using CiiStream.Service.Ingest;
using CiiStream.Service.Queries;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Web.Api;

[Description("A file from the Import page or the watched folder, with all of its batches for one ship.")]
internal sealed record ImportRecord(
    [property: Description("The id, which is that of its first batch.")] long Import,
    string File,
    DateTime Received,
    int Readings,
    DateTime? First,
    DateTime? Last,
    [property: Description("\"replace\" if its rows are the only ones on their days, else \"add\".")] string Mode,
    [property: Description("When it was withdrawn; null while it counts.")] DateTime? Withdrawn)
{
    public static ImportRecord Of(Import import) => new(
        import.Id, import.File, import.Received, import.Contents.Readings, import.Contents.First, import.Contents.Last,
        import.Replaces ? "replace" : "add", import.Withdrawn);
}

/// <summary>The routes that list imported files, and withdraw them.</summary>
internal static class ImportRoutes
{
    public static void MapImports(this IEndpointRouteBuilder api)
    {
        var imports = api.MapGroup("/ships/{id}").WithTags("Readings");
        imports.MapGet("/imports", List).WithSummary("The imported files, newest first.");
        imports.MapDelete("/imports/{import}", WithdrawAsync)
            .WithSummary("Withdraw all batches of an import. Rows that it replaced count again. It stays on record.");
    }

    private static IEnumerable<ImportRecord> List(
        string id, [Description("Only imports with a lower id.")] string? before, [Description(Parameters.Limit)] string? limit,
        Fleet fleet, StoreReader store, HttpContext http)
    {
        var ship = fleet.Named(id);
        return http.PageBefore(before, limit, (end, count) => store.Read(db => db.ImportsBefore(ship, end, count)), each => each.Id)
            .Select(ImportRecord.Of);
    }

    private static async Task<ImportRecord> WithdrawAsync(string id, string import, Fleet fleet, Intake intake)
    {
        var ship = fleet.Named(id);
        return long.TryParse(import, CultureInfo.InvariantCulture, out var number)
            && await intake.WithdrawImportAsync(ship, number) is { } withdrawn
            ? ImportRecord.Of(withdrawn)
            : throw new Problem(404, $"{ship.Id} has no import {Vocabulary.Quote(import)}. See /api/v1/ships/{ship.Id}/imports.");
    }
}
