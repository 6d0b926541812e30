using CiiStream.App.Service;
using CiiStream.Core;
using CiiStream.Sources.Batches;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Api;

/// <summary>A request that cannot be met. Throw it from any route, and the caller gets RFC 9457 problem details.</summary>
internal sealed class Problem(int status, string detail) : Exception(detail)
{
    public int Status => status;

    public static async Task AnswerFailuresAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (Exception error) when (!http.Response.HasStarted && Of(error) is { } problem)
        {
            await TypedResults.Problem(problem.Message, statusCode: problem.Status).ExecuteAsync(http);
        }
    }

    private static Problem? Of(Exception error) => error switch
    {
        Problem problem => problem,
        InputException => new(400, error.Message),
        TooLargeException => new(413, error.Message),
        StoreFailure => new(503, error.Message),
        _ => null,
    };
}
