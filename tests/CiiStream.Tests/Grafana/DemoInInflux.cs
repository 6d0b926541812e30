using System.Text;
using System.Text.RegularExpressions;
using CiiStream.App;
using CiiStream.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace CiiStream.Tests.Grafana;

/// <summary>An InfluxDB that the demo has filled, on a day in the summer in which its drifting ship turns from C to D.</summary>
public sealed partial class DemoInInflux : IAsyncLifetime
{
    private readonly Lazy<Task<GrafanaQueryClient>> _demo;
    private readonly Lazy<GrafanaQueryClient> _noonReports;

    public DemoInInflux()
    {
        _demo = new(FillAsync);
        _noonReports = new(() => NoonReports.Replay(NewDatabase("2027-01-01T15:00:00Z")));
    }

    public InfluxServer Influx { get; } = new();

    internal GrafanaTables Tables { get; } = new();

    /// <summary>The ships of <see cref="NoonReports"/>, in the afternoon of 1 January.</summary>
    internal GrafanaQueryClient NewYear => _noonReports.Value;

    public ValueTask InitializeAsync() => Influx.InitializeAsync();

    public ValueTask DisposeAsync()
    {
        Tables.Dispose();
        return Influx.DisposeAsync();
    }

    internal Task<GrafanaQueryClient> ViewAsync() => _demo.Value;

    internal GrafanaQueryClient NewDatabase(string now) =>
        new(Influx, InfluxServer.NewDatabaseName(), GrafanaQueryClient.At(now));

    internal static string[] WritingTo(GrafanaQueryClient viewer) =>
        ["--influx-url", viewer.Influx.Url, "--influx-bucket", viewer.Database];

    /// <summary>Runs a service on this clock for as long as <paramref name="meanwhile"/>, which can read its log.</summary>
    internal static async Task RunAsync(string[] args, TimeProvider clock, Func<Func<string>, Task> meanwhile)
    {
        using StringWriter output = new(), error = new();
        using var stop = new CancellationTokenSource();
        var errorLock = TextWriter.Synchronized(error);
        var terminal = new Terminal(output, errorLock, _ => null) { Clock = clock };
        var run = Cli.RunAsync([.. args, "--urls", "http://127.0.0.1:0"], terminal, stop.Token);
        try
        {
            await meanwhile(Said);
        }
        finally
        {
            await stop.CancelAsync();
            Assert.True(await run == 0, error.ToString());
        }

        string Said()
        {
            lock (errorLock)
            {
                Assert.False(run.IsCompleted, error.ToString());
                return error.ToString();
            }
        }
    }

    /// <summary>Sends a log to the service, and waits until its results are in InfluxDB.</summary>
    internal static async Task DeliverAsync(Func<string> said, string ship, string csv)
    {
        await Eventually.HoldsAsync(() => Listening().IsMatch(said()));
        using var http = new HttpClient { BaseAddress = new(Listening().Match(said()).Groups[1].Value) };
        using var log = new StringContent(csv, Encoding.UTF8, "text/csv");
        (await http.PostAsync($"/api/v1/ships/{ship}/readings", log)).EnsureSuccessStatusCode();
        await SentAsync(http);
    }

    private static async Task SentAsync(HttpClient http)
    {
        await Eventually.HoldsAsync(() => http.GetStringAsync("/metrics").Result.Contains("ciistream_ships_behind 0\n"));
        await Eventually.HoldsAsync(() => http.GetStringAsync("/metrics").Result.Contains("ciistream_outbox_depth 0\n"));
    }

    [GeneratedRegex(@"Listening on (http://[\d.]+:\d+)")]
    private static partial Regex Listening();

    [GeneratedRegex(@"Open (\S+) in a browser")]
    private static partial Regex Address();

    private async Task<GrafanaQueryClient> FillAsync()
    {
        var viewer = NewDatabase("2026-07-20T09:30:00Z");
        var clock = new FakeTimeProvider(viewer.Now.AddMinutes(-1));
        await RunAsync(["demo", .. WritingTo(viewer)], clock, async said =>
        {
            await Eventually.HoldsAsync(() => Address().IsMatch(said()));
            using var http = new HttpClient { BaseAddress = new(Address().Match(said()).Groups[1].Value) };
            await SentAsync(http);

            // The first status was written before the history had been computed.
            clock.SetUtcNow(viewer.Now);
            await Eventually.HoldsAsync(() => viewer.QueryAsync("SELECT * FROM cii_status WHERE time >= now()").Result.Count > 0);
        });
        return viewer;
    }
}
