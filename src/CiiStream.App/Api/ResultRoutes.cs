using CiiStream.App.Service;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Sources.Fleets;

namespace CiiStream.App.Api;

/// <summary>The routes that give out what was computed.</summary>
internal static class ResultRoutes
{
    public static void MapResults(this IEndpointRouteBuilder api)
    {
        api.MapGet("/fleet", (Readout readout) => readout.FleetAsync()).WithSummary("Each ship's latest year window.");
        api.MapGet("/ships/{id}/windows/{window}", WindowsAsync).WithSummary("A ship's windows, oldest first.");
    }

    private static async Task<List<Field[]>> WindowsAsync(
        string id, string window, string? from, string? to, string? limit, Fleet fleet, Readout readout, HttpContext http)
    {
        var ship = fleet.Named(id);
        var period = Vocabulary.Parse<Period>(window) ?? throw new Problem(
            400, $"There is no window {Vocabulary.Quote(window)}. {Vocabulary.Suggest(window, Vocabulary.Names<Period>())}");
        var (windows, next) = await readout.WindowsAsync(ship, period, Parameters.Range(from, to), Parameters.PageSize(limit));
        if (next is { } start)
        {
            http.LinkToNext("from", FieldValue.Iso(start));
        }

        return windows;
    }
}
