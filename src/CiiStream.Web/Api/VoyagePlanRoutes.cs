using System.ComponentModel;
using System.Globalization;
using CiiStream.Analysis.Formats;
using CiiStream.Core.Ships;
using CiiStream.Service.Ingest;
using CiiStream.Service.Queries;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Planning;

namespace CiiStream.Web.Api;

/// <summary>The routes of a ship's voyage plan. Each answers with the passages that are then in force.</summary>
internal static class VoyagePlanRoutes
{
    private const string Path = "/ships/{id}/voyage-plan";

    public static void MapVoyagePlans(this IEndpointRouteBuilder api)
    {
        var routes = api.MapGroup("").WithTags("Voyage plan");
        routes.MapGet(Path, Get).Produces<List<PassageView>>(200, "application/json", "text/csv")
            .WithSummary("The planned passages, in order.");
        routes.MapPut(Path, PutAsync).TakesJson<List<PassageRequest>>(orCsv: true)
            .WithSummary("Replace the plan. Without issued, it is known from the ship's latest day on.");
        routes.MapDelete(Path, DeleteAsync).WithSummary("Remove the plan from the ship's latest day on.");
    }

    private static IResult Get(
        string id, [Description("json or csv. Default: json.")] string? format, Fleet fleet, StoreReader store)
    {
        var passages = InForce(store, fleet.Named(id));
        return format switch
        {
            null or "json" => Results.Ok(passages),
            "csv" => Results.Text(ToCsv(passages), "text/csv; charset=utf-8"),
            _ => throw new Problem(400, "format must be json or csv."),
        };
    }

    private static async Task<List<PassageView>> PutAsync(
        string id, Fleet fleet, VoyagePlanRecorder recorder, StoreReader store, UploadLimiter uploads, HttpRequest request)
    {
        var ship = fleet.Named(id);
        using var slot = uploads.Enter(ship);
        var (format, bytes) = await BatchBody.ReadAsync(request, slot, VoyagePlanTable.Layouts);
        using var table = VoyagePlanTable.Open(format, new MemoryStream(bytes), "voyage plan");
        await recorder.ReplaceAsync(ship, VoyagePlanTable.Read(table, fleet, ship));
        return InForce(store, ship);
    }

    private static async Task<List<PassageView>> DeleteAsync(
        string id, Fleet fleet, VoyagePlanRecorder recorder, StoreReader store)
    {
        var ship = fleet.Named(id);
        await recorder.ReplaceAsync(ship, VoyagePlan.None);
        return InForce(store, ship);
    }

    private static List<PassageView> InForce(StoreReader store, Ship ship) =>
    [
        .. from each in store.Read(db => db.VoyagePlan(ship)).Plan.LatestWithArrivals()
           let passage = each.Passage
           select new PassageView(ship.Id, passage.Departure, passage.DistanceNm, passage.SpeedKn, passage.DraftM, each.Arrival),
    ];

    private static string ToCsv(List<PassageView> passages)
    {
        if (passages is [])
        {
            return "ship,depart,distance_nm,speed_kn,draft_m,arrive\n";
        }

        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var csv = new CsvWriter(text);
        passages.ForEach(each => csv.Write(
        [
            new("ship", each.Ship), new("depart", each.Depart), new("distance_nm", each.DistanceNm),
            new("speed_kn", each.SpeedKn), new("draft_m", each.DraftM), new("arrive", each.Arrive),
        ]));
        return text.ToString();
    }
}

[Description("A planned passage. Other keys are ignored.")]
internal sealed record PassageRequest(
    [property: Description("A date or a time, in UTC unless it has an offset.")] string Depart,
    double DistanceNm,
    [property: Description("Over ground.")] double SpeedKn,
    double? DraftM = null,
    [property: Description("The date or time from which the passage was known.")] string? Issued = null);

[Description("A passage of the plan in force.")]
internal sealed record PassageView(
    string Ship,
    DateTime Depart,
    double DistanceNm,
    double SpeedKn,
    double? DraftM,
    [property: Description("A passage leaves no earlier than the one before it arrives.")] DateTime Arrive);
