using System.ComponentModel;
using System.Globalization;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Service.Notifying;
using CiiStream.Service.Queries;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Web.Api;

internal static class AcknowledgementRoutes
{
    public static void MapAcknowledgements(this IEndpointRouteBuilder api) =>
        api.MapPost("/ships/{id}/alerts/{alert}/acknowledgement", PostAsync).TakesJson<AcknowledgementRequest>()
            .WithTags("Results").WithSummary("Put on record that an alert was seen. It stays open.");

    /// <param name="alert">The id as it stands in an address.</param>
    public static async Task<AlertRecord> AcknowledgeAsync(
        this AcknowledgementRecorder recorder, Ship ship, string? alert, string? note)
    {
        var record = long.TryParse(alert, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
            ? await recorder.RecordAsync(ship, id, note)
            : null;
        return record ?? throw new Problem(404, $"The ship has no alert {Vocabulary.Quote(alert ?? "")}. Look at its alerts.");
    }

    private static async Task<AlertView> PostAsync(
        string id, string alert, Fleet fleet, AcknowledgementRecorder recorder, HttpRequest request)
    {
        var ship = fleet.Named(id);
        var body = await request.ReadSmallJsonAsync<AcknowledgementRequest>("Send a JSON object with the text note, or {}.");
        return AlertView.Of(await recorder.AcknowledgeAsync(ship, alert, body.Note));
    }
}

internal sealed record AcknowledgementRequest([property: Description("Up to 500 characters.")] string? Note = null);
