using System.ComponentModel;
using CiiStream.Core.Text;
using CiiStream.Service;
using CiiStream.Service.Queries;
using CiiStream.Service.Scoring;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Web.Api;

/// <summary>The routes that give out what was computed.</summary>
internal static class ResultRoutes
{
    public static void MapResults(this IEndpointRouteBuilder api)
    {
        var results = api.MapGroup("").WithTags("Results");
        results.MapGet("/fleet", (WindowQueries queries) => queries.FleetAsync())
            .WithSummary("Each ship's latest year window, and whether that year is running.");
        results.MapGet("/ships/{id}/windows/{window}", WindowsAsync).WithSummary("Windows that start in a range, oldest first.");
        results.MapGet("/ships/{id}/report", ReportAsync).WithSummary("One year, from its totals to its rating.");
        results.MapGet("/ships/{id}/notices", NoticesAsync).WithSummary("Faults in a ship's data, by day, newest first.");
        results.MapGet("/ships/{id}/alerts", AlertsAsync).WithSummary("A ship's alerts, open or not, newest first.");
        results.MapGet("/alerts", OpenAlertsAsync).WithSummary("The fleet's open alerts, newest first.");
        results.MapGet("/models", (ModelAssigner models) => models.Status)
            .WithSummary("The models, and the files that were refused.");
        results.MapGet("/set-aside", RejectedPoints).WithSummary("The points that InfluxDB refused, newest first.");
    }

    private static async Task<List<Field[]>> WindowsAsync(
        string id, [Description("minute, hour, day, week, month, year or voyage.")] string window,
        [Description(Parameters.From)] string? from, [Description(Parameters.To)] string? to,
        [Description(Parameters.Limit)] string? limit, Fleet fleet, WindowQueries queries, HttpContext http)
    {
        var ship = fleet.Named(id);
        var period = Parameters.Window(window);
        var (windows, next) = await queries.WindowsAsync(ship, period, Parameters.Range(from, to), Parameters.PageSize(limit));
        if (next is { } start)
        {
            http.LinkToNext("from", FieldValue.Iso(start));
        }

        return windows;
    }

    private static Task<IResult> ReportAsync(
        string id, [Description("Default: the latest.")] string? year, [Description("json, html or xlsx.")] string? format,
        Fleet fleet, ReportService reports) => reports.DownloadAsync(fleet.Named(id), year, format);

    private static async Task<List<NoticeTally>> NoticesAsync(
        string id, [Description(Parameters.From)] string? from, [Description(Parameters.To)] string? to,
        [Description(Parameters.Page)] string? page, [Description(Parameters.Limit)] string? limit,
        Fleet fleet, StoreReader store, Backlog backlog, HttpContext http)
    {
        var ship = fleet.Named(id);
        var days = Parameters.Range(from, to);
        await backlog.SettledAsync(ship);
        return store.Read(db => Parameters.PageOf(db.Notices(ship, days), page, limit, http));
    }

    private static async Task<List<AlertView>> AlertsAsync(
        string id, [Description(Parameters.Page)] string? page, [Description(Parameters.Limit)] string? limit,
        Fleet fleet, StoreReader store, Backlog backlog, HttpContext http)
    {
        var ship = fleet.Named(id);
        await backlog.SettledAsync(ship);
        return store.Read(db => Parameters.PageOf(db.Alerts(ship).Select(AlertView.Of), page, limit, http));
    }

    private static async Task<List<AlertView>> OpenAlertsAsync(
        [Description(Parameters.Page)] string? page, [Description(Parameters.Limit)] string? limit,
        Fleet fleet, StoreReader store, Backlog backlog, HttpContext http)
    {
        await backlog.SettledAsync();
        return store.Read(db => Parameters.PageOf(
            db.OpenAlerts().Where(alert => fleet.Find(alert.Ship) is not null).Select(AlertView.Of), page, limit, http));
    }

    private static List<RejectedPoint> RejectedPoints(
        [Description(Parameters.Page)] string? page, [Description(Parameters.Limit)] string? limit,
        StoreReader store, HttpContext http) =>
        store.Read(db => Parameters.PageOf(db.RejectedPoints(), page, limit, http));
}
