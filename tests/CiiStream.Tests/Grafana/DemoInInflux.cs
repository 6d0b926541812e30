using System.Text.RegularExpressions;
using CiiStream.App;
using CiiStream.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace CiiStream.Tests.Grafana;

/// <summary>An InfluxDB that the demo has filled, on a day in the summer in which its drifting ship turns from C to D.</summary>
public sealed partial class DemoInInflux : IAsyncLifetime
{
    private readonly Lazy<Task<GrafanaQueryClient>> _demo;

    public DemoInInflux() => _demo = new(FillAsync);

    public InfluxServer Influx { get; } = new();

    public ValueTask InitializeAsync() => Influx.InitializeAsync();

    public ValueTask DisposeAsync() => Influx.DisposeAsync();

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

    [GeneratedRegex(@"Open (\S+) in a browser")]
    private static partial Regex Address();

    private async Task<GrafanaQueryClient> FillAsync()
    {
        var viewer = NewDatabase("2026-07-20T09:30:00Z");
        await RunAsync(["demo", .. WritingTo(viewer)], new FakeTimeProvider(viewer.Now), async said =>
        {
            await Eventually.HoldsAsync(() => Address().IsMatch(said()));
            using var http = new HttpClient { BaseAddress = new(Address().Match(said()).Groups[1].Value) };
            await Eventually.HoldsAsync(() => http.GetStringAsync("/metrics").Result.Contains("ciistream_outbox_depth 0\n"));
        });
        return viewer;
    }
}
