using System.Text.Json;

namespace CiiStream.App.Api;

internal static class ApiWiring
{
    public static void AddApi(this IServiceCollection services) => services
        .AddRoutingCore()
        .ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
            json.SerializerOptions.Converters.Add(new FieldsConverter());
        });

    public static void UseApi(this WebApplication app)
    {
        app.Use(Problem.AnswerFailuresAsync);
        app.UseRouting();

        var api = app.MapGroup("/api/v1");
        api.MapReadings();
        api.MapResults();
    }
}
