using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using CiiStream.Analysis.Formats;
using CiiStream.Service.Ingest;
using CiiStream.Web.Api;

namespace CiiStream.Web.Wiring;

internal static class ApiWiring
{
    public static IServiceCollection AddApi(this IServiceCollection services) => services
        .AddRoutingCore()
        .AddSingleton<UploadLimiter>()
        .AddSingleton<ServiceMetrics>()
        .AddSingleton<ReviewService>()
        .AddHealth()
        .AddApiDocument()
        .ConfigureHttpJsonOptions(options =>
        {
            var json = options.SerializerOptions;
            json.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
            json.NumberHandling = JsonNumberHandling.Strict;
            json.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping; // Never taken for a page: see SiteGuard.
            json.Converters.Add(new FieldsConverter());
        });

    /// <summary>Whatever is mapped on <paramref name="app"/>, here or later, lies behind both guards.</summary>
    public static void UseApi(this WebApplication app, SiteGuard sites, Tokens tokens)
    {
        app.Use(Problem.AnswerFailuresAsync);
        app.Use(sites.CheckAsync);
        app.UseRouting();
        app.UsePages(tokens);
        app.Use(tokens.CheckAsync);

        var api = app.MapGroup("/api/v1");
        api.MapReadings();
        api.MapImports();
        api.MapResults();
        api.MapAcknowledgements();
        api.MapPlans();
        api.MapReview();
        api.MapWhy();
        api.MapVoyagePlans();

        var metrics = app.Services.GetRequiredService<ServiceMetrics>();
        app.Services.GetRequiredService<Intake>().Received += metrics.CountDelivery;
        app.MapHealth();
        app.MapGet("/metrics", metrics.Scrape)
            .WithSummary("Counters and gauges, in Prometheus's text format.").WithTags("Operation");
        app.MapOpenApi().Needs(Right.None);
    }
}
