using System.ComponentModel;
using System.Globalization;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Service.Ingest;
using CiiStream.Service.Queries;
using CiiStream.Sources.Fleets;
using CiiStream.Storage;

namespace CiiStream.Web.Api;

/// <summary>The routes that take readings in, and correct them.</summary>
internal static class ReadingRoutes
{
    public static void MapReadings(this IEndpointRouteBuilder api)
    {
        var ship = api.MapGroup("/ships/{id}").WithTags("Readings");
        ship.MapPost("/readings", AddAsync).TakesBatch().WithSummary("Add readings. Success means that they are on disk.");
        ship.MapPut("/readings", ReplaceAsync).TakesBatch().WithSummary("Make these the only readings of a time range.");
        ship.MapGet("/batches", List).WithSummary("The journal, newest first.");
        ship.MapDelete("/batches/{batch}", WithdrawAsync).WithSummary("Withdraw a batch or a replacement. It stays on record.");
    }

    private static Task<BatchReceipt> AddAsync(
        string id, Fleet fleet, UploadLimiter limiter, Intake intake, HttpRequest request) =>
        DeliverAsync(fleet.Named(id), null, fleet, limiter, intake, request);

    private static Task<BatchReceipt> ReplaceAsync(
        string id, [Description(Parameters.From)] string? from, [Description(Parameters.To)] string? to,
        Fleet fleet, UploadLimiter limiter, Intake intake, HttpRequest request)
    {
        var ship = fleet.Named(id);
        return string.IsNullOrEmpty(from) || string.IsNullOrEmpty(to)
            ? throw new Problem(400, "A replacement needs its range. Add ?from=2026-03-05&to=2026-03-06, or use POST to add.")
            : DeliverAsync(ship, Parameters.Range(from, to), fleet, limiter, intake, request);
    }

    private static async Task<BatchReceipt> DeliverAsync(
        Ship ship, TimeRange? replaces, Fleet fleet, UploadLimiter limiter, Intake intake, HttpRequest request)
    {
        using var slot = limiter.Enter(ship);
        var (format, body) = await BatchBody.ReadAsync(request, slot, fleet.LayoutsOf(ship));
        var receipt = BatchReceipt.Of(await intake.AcceptAsync(new(ship, format, body, "http") { Replaces = replaces }));
        if (receipt is { Batch: null, Errors: [var first, ..] })
        {
            var rule = replaces is null ? "No row could be used" : "A replacement must have no bad row";
            throw new Problem(400, $"{rule}, so nothing was stored. {first}")
            {
                Extensions = { ["accepted"] = 0, ["rejected"] = receipt.Rejected, ["errors"] = receipt.Errors },
            };
        }

        return receipt;
    }

    private static IEnumerable<BatchRecord> List(
        string id, [Description("Only batches with a lower id.")] string? before, [Description(Parameters.Limit)] string? limit,
        Fleet fleet, StoreReader store, HttpContext http)
    {
        var ship = fleet.Named(id);
        return http.PageBefore(before, limit, (end, count) => store.Read(db => db.BatchesBefore(ship, end, count)), each => each.Id)
            .Select(BatchRecord.Of);
    }

    private static async Task<BatchRecord> WithdrawAsync(string id, string batch, Fleet fleet, Intake intake)
    {
        var ship = fleet.Named(id);
        return long.TryParse(batch, CultureInfo.InvariantCulture, out var number)
            && await intake.WithdrawAsync(ship, number) is { } withdrawn
            ? BatchRecord.Of(withdrawn)
            : throw new Problem(404, $"{ship.Id} has no batch {Vocabulary.Quote(batch)}. See /api/v1/ships/{ship.Id}/batches.");
    }
}
