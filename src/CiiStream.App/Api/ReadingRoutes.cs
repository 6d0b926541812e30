using CiiStream.App.Service;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;

namespace CiiStream.App.Api;

/// <summary>The routes that take readings in.</summary>
internal static class ReadingRoutes
{
    public static void MapReadings(this IEndpointRouteBuilder api) => api.MapPost("/ships/{id}/readings", AddAsync);

    private static async Task<IResult> AddAsync(string id, Fleet fleet, Intake intake, HttpRequest request)
    {
        var ship = fleet.Named(id);
        var format = request.GetTypedHeaders().ContentType?.MediaType.Value?.ToLowerInvariant() switch
        {
            "text/csv" => BatchFormat.Csv,
            "application/json" => BatchFormat.Json,
            "application/x-ndjson" => BatchFormat.Ndjson,
            _ => throw new Problem(415, "Set Content-Type to text/csv, application/json or application/x-ndjson."),
        };
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        var receipt = await intake.AcceptAsync(new(ship, format, body.ToArray(), "http"));
        return Results.Json(
            new { receipt.Batch, Accepted = receipt.Rows.Used, Rejected = receipt.Rows.Skipped, Errors = receipt.Rows.Refusals },
            statusCode: receipt.Batch is null ? 400 : 200);
    }
}
