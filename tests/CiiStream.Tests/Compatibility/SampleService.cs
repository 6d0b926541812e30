using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Compatibility;

/// <summary>The real service with InfluxDB and every input turned on, after it has taken in the sample logs.</summary>
public sealed class SampleService : IAsyncLifetime
{
    public const string Token = "a-token-for-this-test";

    private readonly TempFolder _scratch = new();

    // Stands for a broker and an NMEA server that say nothing.
    private readonly TcpListener _silent = new(IPAddress.Loopback, 0);
    private ServiceProcess? _process;

    public SampleLogs Logs { get; } = new();

    /// <summary>It sends the token, and follows no redirection.</summary>
    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });

    /// <summary>It refuses the alerts, so that some points are set aside.</summary>
    internal ScriptedServer Influx { get; } = new(request =>
        request.Body.StartsWith("cii_alert", StringComparison.Ordinal) ? new(400, """{"message":"refused"}""") : new(204));

    public async ValueTask InitializeAsync()
    {
        _silent.Start();
        _process = new(
            "serve", "--fleet", SampleLogs.Fleet, "--data", _scratch.PathOf("data"), "--models", SampleLogs.Models,
            "--bunkers", Logs.Bunkers, "--keep-journal-days", "36500", "--keep-minutes-days", "36500",
            "--influx-url", Influx.Url, "--influx-bucket", "cii", "--influx-org", "acme",
            "--mqtt-url", $"mqtt://{_silent.LocalEndpoint}", "--nmea-connect", $"tanker={_silent.LocalEndpoint}",
            "--watch", Directory.CreateDirectory(_scratch.PathOf("inbox")).FullName);
        _process.Environment["CIISTREAM_API_TOKEN"] = Token;
        await _process.StartAsync();
        Http.BaseAddress = _process.Http.BaseAddress;
        Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);

        string[] log =
        [
            File.ReadLines(Logs.WholeYear).First(), .. File.ReadLines(Logs.WholeYear).TakeLast(48),
            .. File.ReadLines(Logs.Hours).Skip(1), .. File.ReadLines(Logs.Minutes).Skip(1),
        ];
        await SendAsync(HttpMethod.Post, "/api/v1/ships/puffin/readings", string.Join('\n', log) + '\n');
        await UntilAsync("/metrics", "\nciistream_ships_behind 0\n");
        await UntilAsync("/metrics", "\nciistream_outbox_depth 0\n");
        await UntilAsync("/api/v1/set-aside", "cii_alert");
    }

    /// <summary>The answer to a request that must succeed.</summary>
    public async Task<JsonNode?> SendAsync(HttpMethod method, string path, string? csv = null)
    {
        using var request = new HttpRequestMessage(method, path);
        request.Content = csv is null ? null : new StringContent(csv, null, "text/csv");
        using var answer = await Http.SendAsync(request);
        var body = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.IsSuccessStatusCode, $"{method} {path}: {body}");
        return JsonNode.Parse(body);
    }

    public async ValueTask DisposeAsync()
    {
        await (_process?.DisposeAsync() ?? ValueTask.CompletedTask);
        Http.Dispose();
        Influx.Dispose();
        Logs.Dispose();
        _silent.Dispose();
        _scratch.Dispose();
    }

    // The deadline only ends a test that would hang.
    private async Task UntilAsync(string path, string text)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!(await Http.GetStringAsync(path)).Contains(text, StringComparison.Ordinal))
        {
            Assert.False(deadline.IsCancellationRequested, $"{path} never showed {text.Trim()}.");
            await Task.Delay(50);
        }
    }
}
