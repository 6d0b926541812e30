using System.Text.Json;
using System.Text.Json.Serialization;
using CiiStream.Core.Text;
using Microsoft.AspNetCore.Http.Features;

namespace CiiStream.Web.Api;

/// <summary>Reads a request that is one small JSON object.</summary>
internal static class JsonBody
{
    private const int MaxBytes = 16 * 1024;

    // A misspelt key must not turn a correction of two figures into a correction of one, or lose a note.
    private static readonly JsonSerializerOptions Strict = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    public static async Task<T> ReadSmallJsonAsync<T>(this HttpRequest request, string remedy)
    {
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MaxBytes;
        try
        {
            return await JsonSerializer.DeserializeAsync<T>(request.Body, Strict) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new Problem(400, $"The body cannot be read at {Vocabulary.Quote(error.Path ?? "$")}. {remedy}");
        }
    }
}
