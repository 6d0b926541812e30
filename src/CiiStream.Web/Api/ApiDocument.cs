using CiiStream.Core.Causes;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Sources.Batches;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace CiiStream.Web.Api;

/// <summary>The OpenAPI document. It is drawn from the routes; this adds what their signatures do not show.</summary>
internal static class ApiDocument
{
    private const string TokenScheme = "token";

    public static IServiceCollection AddApiDocument(this IServiceCollection services) => services.AddOpenApi(options =>
    {
        // Generated clients use the schema's name, so it must stay as it was released.
        options.CreateSchemaReferenceId = type =>
            type.Type == typeof(RejectedPoint) ? "SetAside" : OpenApiOptions.CreateDefaultSchemaReferenceId(type);
        options.AddDocumentTransformer(DescribeService);
        options.AddOperationTransformer(DescribeAccessAsync);
        options.AddSchemaTransformer(DescribeWindow);
    });

    public static RouteHandlerBuilder TakesBatch(this RouteHandlerBuilder route) =>
        route.AddOpenApiOperationTransformer(DescribeBatch);

    /// <summary>For a route that reads its body itself, so that it can say what is wrong with it.</summary>
    public static RouteHandlerBuilder TakesJson<T>(this RouteHandlerBuilder route, bool orCsv = false) =>
        route.AddOpenApiOperationTransformer(async (call, context, cancel) =>
        {
            var content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/json"] = new() { Schema = await context.GetOrCreateSchemaAsync(typeof(T), null, cancel) },
            };
            if (orCsv)
            {
                content["text/csv"] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String } };
            }

            call.RequestBody = new OpenApiRequestBody { Required = true, Content = content };
        });

    private static Task DescribeBatch(OpenApiOperation call, OpenApiOperationTransformerContext context, CancellationToken _)
    {
        call.RequestBody = new OpenApiRequestBody
        {
            Description = "Rows with the columns of the ship's layout. Content-Encoding: gzip is understood.",
            Required = true,
            Content = BatchBody.Formats.ToDictionary(format => format.Key, format => new OpenApiMediaType
            {
                Schema = new OpenApiSchema
                {
                    Type = format.Value is BatchFormat.Json
                        ? JsonSchemaType.Array | JsonSchemaType.Object
                        : JsonSchemaType.String,
                },
            }),
        };
        return Task.CompletedTask;
    }

    private static Task DescribeService(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken _)
    {
        document.Info = new()
        {
            Title = "CiiStream",
            Version = "1",
            Description = "Ships' carbon intensity. A long list has a Link header with rel=\"next\".",
        };
        document.Servers = [new() { Url = "/" }];
        document.AddComponent<IOpenApiSecurityScheme>(
            TokenScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        return Task.CompletedTask;
    }

    private static async Task DescribeAccessAsync(
        OpenApiOperation call, OpenApiOperationTransformerContext context, CancellationToken cancel)
    {
        var route = context.Description;
        if (Rights.Needed(route.ActionDescriptor.EndpointMetadata, route.HttpMethod!) is not Right.None)
        {
            call.Security = [new() { [new(TokenScheme, context.Document)] = [] }];
        }

        context.Document!.AddComponent<IOpenApiSchema>(
            "Problem", await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancel));
        call.Responses!["default"] = new OpenApiResponse
        {
            Description = "RFC 9457 problem details. After 429 or 503, send the same request again.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference("Problem", context.Document) },
            },
        };
    }

    // A window's fields depend on the grades that this fleet burns.
    private static Task DescribeWindow(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        if (context.JsonTypeInfo.Type == typeof(List<Field[]>))
        {
            var names = context.ApplicationServices.GetRequiredService<WindowRows>().Fields.Of(Period.Day)
                .Select(field => field.Name);
            schema.Items = new OpenApiSchema
            {
                Title = "Window",
                Type = JsonSchemaType.Object,
                Properties = ((string[])["ship", "start", .. names, "frozen_until", "state", "year_status", "last_year_rating"])
                    .ToDictionary(name => name, SchemaOf),
            };
        }
        else if (context.JsonTypeInfo.Type == typeof(Field[]))
        {
            schema.Type = JsonSchemaType.Object;
            schema.Items = null;
        }

        return Task.CompletedTask;
    }

    private static IOpenApiSchema SchemaOf(string field) => field switch
    {
        "ship" or "state" or "year_status" => new OpenApiSchema { Type = JsonSchemaType.String },
        "start" or "frozen_until" => new OpenApiSchema { Type = JsonSchemaType.String, Format = "date-time" },
        "advice" or "alerts" or "out_of_range" or "review" =>
            new OpenApiSchema { Type = JsonSchemaType.Array, Items = new OpenApiSchema { Type = JsonSchemaType.String } },
        _ when field is "model" or "shadow_model" or "projection_basis" or "fuel_basis" or "advice_text"
            || field is ChangeFields.MainCause or ChangeFields.Text
            || field.Contains("rating", StringComparison.Ordinal) =>
            new OpenApiSchema { Type = JsonSchemaType.String | JsonSchemaType.Null },
        _ => new OpenApiSchema { Type = JsonSchemaType.Number | JsonSchemaType.Null },
    };
}
