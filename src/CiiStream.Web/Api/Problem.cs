using CiiStream.Core;
using CiiStream.Service.Compute;
using CiiStream.Sources.Batches;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Web.Api;

/// <summary>A request that cannot be met. Throw it from any route, and the caller gets RFC 9457 problem details.</summary>
internal sealed partial class Problem(int status, string detail) : Exception(detail)
{
    public int Status => status;

    /// <summary>Further members of the answer.</summary>
    public Dictionary<string, object?> Extensions { get; } = [];

    public static async Task AnswerFailuresAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
            if (http.Response is { StatusCode: 404 or 405, HasStarted: false })
            {
                throw new Problem(http.Response.StatusCode, "There is no such route and method. See /openapi/v1.json.");
            }
        }
        catch (Exception error) when (!http.Response.HasStarted)
        {
            if (!http.RequestAborted.IsCancellationRequested)
            {
                await Of(error).AnswerAsync(http, error);
            }
        }
    }

    public static Problem Of(Exception error) => error switch
    {
        Problem problem => problem,
        InputException => new(400, error.Message),
        TooLargeException => new(413, error.Message),
        BadHttpRequestException bad => new(bad.StatusCode, bad.Message),
        StoreException => new(503, $"{error.Message} Nothing of this request was stored."),
        LostStateException => new(503, error.Message),
        _ => new(500, "CiiStream failed. The service's log has the details: please report them."),
    };

    private Task AnswerAsync(HttpContext http, Exception cause)
    {
        var log = http.RequestServices.GetRequiredService<ILogger<Problem>>();

        // The route's pattern stands in for the address, into which a caller may have put a token.
        var route = (http.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText ?? "a request";
        http.RequestServices.GetRequiredService<ServiceMetrics>().CountProblem(status);
        switch (status)
        {
            case 500:
                LogDefect(log, cause, route);
                break;
            case 429 or 503:
                http.Response.Headers.RetryAfter = status == 429 ? "1" : "10";
                LogUnable(log, route, status, Message);
                break;
            default:
                LogRefused(log, route, status);
                break;
        }

        return TypedResults.Problem(Message, statusCode: status, extensions: Extensions).ExecuteAsync(http);
    }

    [LoggerMessage(LogLevel.Error, "A defect stopped {Route}. Please report this.")]
    private static partial void LogDefect(ILogger log, Exception defect, string route);

    [LoggerMessage(LogLevel.Warning, "Put off {Route} with {Status}: {Reason}")]
    private static partial void LogUnable(ILogger log, string route, int status, string reason);

    [LoggerMessage(LogLevel.Information, "Refused {Route} with {Status}.")]
    private static partial void LogRefused(ILogger log, string route, int status);
}
