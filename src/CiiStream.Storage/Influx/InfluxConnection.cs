using System.Net;
using System.Text;
using System.Text.Json;
using CiiStream.Core.Text;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Core.Exceptions;

namespace CiiStream.Storage.Influx;

/// <summary>
/// A bucket of InfluxDB 1.x or 2.x, for one caller at a time. It makes no request until it is used, so the server may be down
/// at the start. Each call is one attempt, and fails with an <see cref="InfluxRequestException"/>.
/// </summary>
internal sealed class InfluxConnection : IDisposable
{
    /// <summary>The most lines for one write. Far larger bodies are cut off in a way that looks like an outage.</summary>
    public const int MaxBatchLines = 5_000;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(30);

    private readonly CompatibilityHandler _handler;
    private readonly HttpClient _http;
    private readonly InfluxDBClient _client;
    private bool _knowsVersion;
    private bool _hasWarned;

    public InfluxConnection(InfluxTarget target)
    {
        Target = target;
        _handler = new(target, new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !target.Url.IsLoopback,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5), // follows a server that moves to another address
            RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
        });
        _http = new(_handler) { BaseAddress = target.Url, Timeout = Timeout };
        if (target.Token is { } token)
        {
            _http.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", $"Token {token}");
        }

        _client = new(new InfluxDBClientOptions(target.Url.AbsoluteUri) { HttpClient = _http, Timeout = Timeout });
        if (target.Gzip)
        {
            _client.EnableGzip();
        }
    }

    public InfluxTarget Target { get; }

    /// <summary>Called once if the server is InfluxDB 3, which takes the writes but is not supported.</summary>
    public Action<string>? Warn { get; set; }

    // The client requires an organisation, though only 2.x reads it.
    private string Org => Target.Org ?? "-";

    /// <summary>Stores lines of <see cref="LineProtocol"/>. On 1.x it creates the database if that is missing.</summary>
    public Task WriteAsync(IReadOnlyList<string> lines, CancellationToken cancel = default) => AttemptAsync(async () =>
    {
        try
        {
            await PostAsync(lines, cancel);
        }
        catch (NotFoundException error) when (_handler.IsVersion1 && IsMissingDatabase(error.Message))
        {
            await CreateDatabaseAsync(cancel);
            await PostAsync(lines, cancel);
        }
    }, cancel);

    /// <summary>Removes a ship's points from <paramref name="start"/>, included, to <paramref name="end"/>, excluded.</summary>
    public Task DeleteAsync(string measurement, string ship, DateTime start, DateTime end, CancellationToken cancel = default) =>
        AttemptAsync(async () =>
        {
            // An empty tag would match the points that have none.
            LineProtocol.CheckName(ship);
            var refusal = _handler.IsVersion1
                ? await ExecuteAsync($"DELETE FROM {Quoted(measurement)} WHERE {WindowPoints.ShipTag} = {Quoted(ship, '\'')} "
                    + $"AND time >= '{Instant(start)}' AND time < '{Instant(end)}'", cancel)
                : await DeleteByPredicateAsync(
                    $"_measurement={Quoted(measurement)} AND {WindowPoints.ShipTag}={Quoted(ship)}", start, end, cancel);
            if (refusal is not null && !IsMissingDatabase(refusal))
            {
                throw new InfluxRequestException(InfluxFault.SetUpWrong,
                    $"{Target} did not delete old points ({refusal}). That takes InfluxDB 1.x or 2.x and the right to write.");
            }
        }, cancel);

    public void Dispose()
    {
        _client.Dispose();
        _http.Dispose();
    }

    private async Task AttemptAsync(Func<Task> request, CancellationToken cancel)
    {
        try
        {
            if (!_knowsVersion)
            {
                await FindVersionAsync(cancel);
            }

            await request();
        }
        catch (Exception error)
            when (error is InfluxRequestException or InfluxException or HttpRequestException or TaskCanceledException)
        {
            // The client reports a cancellation as it does a time-out.
            cancel.ThrowIfCancellationRequested();
            var failure = error as InfluxRequestException ?? (error is InfluxException { Status: > 0 } answer
                ? InfluxRequestException.FromResponse(Target, answer.Status, answer.Message)
                : InfluxRequestException.FromNoResponse(Target, error));

            // After an outage the server may run another version.
            _knowsVersion &= failure.Fault is InfluxFault.LinesRejected;
            throw failure;
        }
    }

    // Whatever does not call itself 1.x gets the 2.x API: InfluxDB 3, InfluxDB Cloud and VictoriaMetrics offer it too.
    private async Task FindVersionAsync(CancellationToken cancel)
    {
        using var response = await _http.GetAsync("ping", cancel);
        if (response.StatusCode is HttpStatusCode.BadRequest)
        {
            var words = InfluxRequestException.Quote(Target, await response.Content.ReadAsStringAsync(cancel));
            throw new InfluxRequestException(
                InfluxFault.SetUpWrong, $"{Target} refused a ping (HTTP 400: {words}). Check --influx-url.");
        }

        await ThrowIfBusyAsync(response, cancel);
        var version = response.Headers.TryGetValues("X-Influxdb-Version", out var versions) ? versions.First() : "";
        var major = version.TrimStart('v').Split('.')[0];
        _handler.IsVersion1 = major is "1";
        _knowsVersion = true;
        if (major is "3" && !_hasWarned)
        {
            _hasWarned = true;
            Warn?.Invoke($"{Target} is InfluxDB 3, which is not supported. It may show an old value of a point that was written "
                + "again, such as today's rating. It cannot delete corrected results, and its Core edition refuses queries over "
                + "more than about three days. Use InfluxDB 1.x or 2.x.");
        }
    }

    private async Task PostAsync(IReadOnlyList<string> lines, CancellationToken cancel)
    {
        var answer = await _client.GetWriteApiAsync()
            .WriteRecordsAsyncWithIRestResponse(lines, WritePrecision.S, Target.Bucket, Org, cancel);

        // The client takes a redirect or a log-in page for success.
        if (answer.StatusCode is not HttpStatusCode.NoContent)
        {
            throw InfluxRequestException.FromResponse(Target, (int)answer.StatusCode, null);
        }
    }

    private async Task CreateDatabaseAsync(CancellationToken cancel)
    {
        var statement = $"CREATE DATABASE {Quoted(Target.Bucket)}";
        if (await ExecuteAsync(statement, cancel) is { } refusal)
        {
            throw new InfluxRequestException(InfluxFault.SetUpWrong,
                $"{Target} has no database {Vocabulary.Quote(Target.Bucket)} and did not let CiiStream create it ({refusal}). "
                + $"Check --influx-bucket, or have an administrator run: {Vocabulary.Printable(statement)}");
        }
    }

    /// <summary>Runs InfluxQL on 1.x. Returns why it was refused, or null.</summary>
    private async Task<string?> ExecuteAsync(string statement, CancellationToken cancel)
    {
        using var form = new FormUrlEncodedContent([new("db", Target.Bucket), new("q", statement)]);
        using var answer = await _http.PostAsync("query", form, cancel);
        await ThrowIfBusyAsync(answer, cancel);
        var body = await answer.Content.ReadAsStringAsync(cancel);
        try
        {
            // A statement that fails is still answered with 200.
            using var json = JsonDocument.Parse(body);
            var result = json.RootElement.TryGetProperty("results", out var results) ? results[0] : json.RootElement;
            return result.TryGetProperty("error", out var error) ? InfluxRequestException.Quote(Target, error.ToString())
                : answer.IsSuccessStatusCode ? null
                : $"HTTP {(int)answer.StatusCode}";
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return $"HTTP {(int)answer.StatusCode}: {InfluxRequestException.Quote(Target, body)}";
        }
    }

    /// <summary>Deletes on 2.x. Returns why it was refused, or null.</summary>
    private async Task<string?> DeleteByPredicateAsync(string predicate, DateTime start, DateTime end, CancellationToken cancel)
    {
        // The server includes the stop.
        var range = new { start = Instant(start), stop = Instant(end.AddTicks(-1)), predicate };
        using var content = new StringContent(JsonSerializer.Serialize(range), Encoding.UTF8, "application/json");
        using var answer = await _http.PostAsync(
            $"api/v2/delete?org={Uri.EscapeDataString(Org)}&bucket={Uri.EscapeDataString(Target.Bucket)}", content, cancel);
        await ThrowIfBusyAsync(answer, cancel);
        return answer.StatusCode is HttpStatusCode.NoContent
            ? null
            : $"HTTP {(int)answer.StatusCode}: "
                + InfluxRequestException.Quote(Target, await answer.Content.ReadAsStringAsync(cancel));
    }

    private async Task ThrowIfBusyAsync(HttpResponseMessage answer, CancellationToken cancel)
    {
        var failure = InfluxRequestException.FromResponse(
            Target, (int)answer.StatusCode, await answer.Content.ReadAsStringAsync(cancel));
        if (failure.Fault is InfluxFault.RetryLater)
        {
            throw failure;
        }
    }

    private static bool IsMissingDatabase(string words) => words.StartsWith("database not found", StringComparison.Ordinal);

    private static string Instant(DateTime utc) => DateTime.SpecifyKind(utc, DateTimeKind.Utc).ToString("O");

    private static string Quoted(string text, char quote = '"') =>
        $"{quote}{text.Replace(@"\", @"\\").Replace($"{quote}", $@"\{quote}").Replace("\n", @"\n")}{quote}";
}
