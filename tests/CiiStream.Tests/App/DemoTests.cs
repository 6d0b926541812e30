using System.Globalization;
using System.Text.Json.Nodes;
using CiiStream.App;
using CiiStream.Simulation;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using CiiStream.Tests.Web.Api;

namespace CiiStream.Tests.App;

public sealed class DemoTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task Demo_serves_a_scored_fleet_goes_on_live_and_leaves_nothing_behind()
    {
        var started = DateTime.UtcNow;
        await using var demo = new ServiceProcess("demo") { Environment = { ["TMPDIR"] = _scratch.Folder } };
        await demo.StartAsync();
        var history = await demo.MetricAsync("readings_total");
        await Eventually.HoldsAsync(() => demo.Error.Contains("Simulated data"));

        Assert.Equal(6, (await demo.GetAsync("/api/v1/fleet")).AsArray().Count);
        Assert.Contains(await demo.WindowsAsync("gannet", "day"), day => day!["predicted_cii"] is not null);
        Assert.True((DateTime)(await demo.WindowsAsync("gannet", "minute"))[^1]!["start"]! > started.AddMinutes(-2));
        await Eventually.HoldsAsync(() => demo.MetricAsync("readings_total").Result > history);
        Assert.Single(Directory.GetDirectories(_scratch.Folder, "ciistream-demo-*"));
        Assert.Equal(0, await demo.StopAsync());
        Assert.Contains("puffin", demo.Out);
        Assert.Empty(Directory.GetDirectories(_scratch.Folder, "ciistream-demo-*"));
    }

    [Fact]
    public async Task Kept_demo_starts_on_New_Year_and_carries_on_in_a_later_year_to_the_true_figures()
    {
        Assert.Equal(6, (await RunAtAsync("2027-01-01T00:00:03Z")).Count);
        Assert.All(await RunAtAsync("2027-01-01T09:41:27Z"), year => Assert.Equal("2027-01-01T00:00:00Z", year.Text("start")));
        var years = await RunAtAsync("2028-01-05T12:00:00Z");

        using var store = Store.Open(_scratch.Folder);
        foreach (var simulated in Scenarios.Fleet(2026).Select(scenario => scenario.Simulate()))
        {
            var (id, truth) = (simulated.Ship.Id, simulated.TruthOf(2027));
            var kept = store.Read(db => db.Rows(id, Series.Named("year")!, new(new(2027, 1, 1), new(2028, 1, 1))).Single());
            Assert.Equal(truth.FuelT, kept["fuel_t"].Number!.Value, truth.FuelT * 1e-4);
            Assert.Equal(truth.DistanceNm, kept["distance_nm"].Number!.Value, truth.DistanceNm * 1e-4);
            Assert.Equal(1, years.Single(year => year.Text("ship") == id).Number("coverage"), 1e-9);
            Assert.Empty(store.Read(db => db.Notices(id, new(DateTime.MinValue, DateTime.MaxValue))
                .Where(notice => notice.Kind is "duplicate" or "conflict").ToList()));
        }
    }

    [Fact]
    public async Task Demo_will_not_mix_into_a_real_store()
    {
        await (await ServiceCore.StartAsync(_scratch.Folder, ApiFixture.FleetIn(_scratch))).DisposeAsync();

        Assert.Contains("not the demo's", CliRunner.Refusal("demo", "--data", _scratch.Folder, "--urls", "http://127.0.0.1:0"));
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>The fleet that the demo prints while the clock stands at a time.</summary>
    private async Task<JsonArray> RunAtAsync(string time)
    {
        using StringWriter output = new(), error = new();
        using var stop = new CancellationTokenSource();
        var errorLock = TextWriter.Synchronized(error);
        var terminal = new Terminal(output, errorLock, _ => null)
        {
            Clock = new StoppedClock(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture)),
        };
        string[] args = ["demo", "--data", _scratch.Folder, "--urls", "http://127.0.0.1:0", "--format", "json"];
        var run = Cli.RunAsync(args, terminal, stop.Token);
        await Eventually.HoldsAsync(() =>
        {
            lock (errorLock)
            {
                return run.IsCompleted || error.ToString().Contains("Simulated data");
            }
        });
        await stop.CancelAsync();
        return new CliResult(await run, output.ToString(), error.ToString()).Json.AsArray();
    }

    private sealed class StoppedClock(DateTimeOffset now) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => now;
    }
}
