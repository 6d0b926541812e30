using System.ComponentModel;
using System.Text.Json.Serialization;
using CiiStream.Service;
using CiiStream.Service.Compute;
using CiiStream.Service.Publish;
using CiiStream.Service.Queries;

namespace CiiStream.Web.Api;

/// <summary>The answer needs no token, so it names the failing parts, and only the log gives the cause.</summary>
internal sealed record HealthReport(string Status, IReadOnlyList<string> Failing)
{
    [Description("How many ships are being recomputed after an upgrade or a changed fleet file. Absent when none is.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Recomputing { get; init; }
}

internal static class Health
{
    public static IServiceCollection AddHealth(this IServiceCollection services) => services
        .AddSingleton(all => new HealthCheck("store", () => all.GetRequiredService<StoreReader>().IsUp, IsCritical: true))
        .AddSingleton(all => new HealthCheck("results", () => !all.GetRequiredService<Processor>().Stuck.Any()))
        .AddSingleton(all => new HealthCheck("influxdb", () => all.GetService<InfluxFeed>()?.Trouble is null));

    public static void MapHealth(this IEndpointRouteBuilder app) => app.MapGet("/healthz", Report)
        .Needs(Right.None).WithSummary("ok, degraded, or 503 while no reading can be stored.").WithTags("Operation");

    private static HealthReport Report(HttpContext http)
    {
        var failing = http.RequestServices.GetServices<HealthCheck>().Where(check => !check.IsHealthy()).ToList();
        var names = failing.ConvertAll(check => check.Name);
        if (failing.Exists(check => check.IsCritical))
        {
            throw new Problem(503, "Readings cannot be stored. See the service's log.") { Extensions = { ["failing"] = names } };
        }

        var recomputing = http.RequestServices.GetRequiredService<WindowQueries>().Recomputing();
        return new(failing.Count == 0 ? "ok" : "degraded", names) { Recomputing = recomputing.Count };
    }
}
