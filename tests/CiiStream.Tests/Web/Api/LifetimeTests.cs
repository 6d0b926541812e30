using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Web.Api.ApiFixture;

namespace CiiStream.Tests.Web.Api;

public sealed class LifetimeTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Upload_under_way_at_SIGTERM_is_finished_and_gives_the_days_of_replay_after_a_restart()
    {
        CliRunner.Json("simulate", "--out", _scratch.Folder, "--from", "2025-03-01", "--until", "2025-03-04");
        var (fleet, log) = (_scratch.PathOf("fleet.toml"), _scratch.PathOf("tern.csv"));
        await using var service = await ServiceProcess.ServeAsync(fleet, _scratch.PathOf("data"));
        var (bytes, rest) = (File.ReadAllBytes(log), new TaskCompletionSource());
        var upload = service.Http.PostAsync(
            "/api/v1/ships/tern/readings", new PausedUpload(bytes[..^10], rest.Task, bytes[^10..]), Cancel);
        await Eventually.HoldsAsync(() => service.MetricAsync("http_queue_depth").Result == 1);

        var exit = service.StopAsync();
        await Eventually.HoldsAsync(() => service.Error.Contains("Stopping"));
        rest.SetResult();

        await upload.OkAsync();
        Assert.Equal(0, await exit);
        await service.StartAsync();
        Assert.True(JsonNode.DeepEquals(CliRunner.Json("replay", log, "--fleet", fleet),
            await service.WindowsAsync("tern", "day")));
    }

    [Fact]
    public async Task Folder_or_port_in_use_is_refused_with_the_remedy()
    {
        var fleet = FleetIn(_scratch);
        await using var first = await ServiceProcess.ServeAsync(fleet, _scratch.Folder);
        string[] again = ["serve", "--fleet", fleet, "--urls", first.Http.BaseAddress!.ToString(), "--data"];

        Assert.Contains("in use by another CiiStream", CliRunner.Refusal([.. again, _scratch.Folder]));
        Assert.Contains("Give --urls another", CliRunner.Refusal([.. again, _scratch.PathOf("other")]));
    }

    [Fact]
    public async Task Absent_InfluxDB_degrades_health_while_readings_come_in_and_the_log_stays_short()
    {
        var absent = $"http://127.0.0.1:{Server.FreePort()}";
        await using var service = await ServiceProcess.ServeAsync(
            FleetIn(_scratch), _scratch.Folder, "--influx-url", absent, "--influx-bucket", "cii");

        for (var hour = 0; hour <= 40; hour++)
        {
            await service.PostAsync("s1", $"{Header}{Rows(hour, hour)}noon,12,1\n").OkAsync();
        }

        await Eventually.HoldsAsync(() => service.MetricAsync("influx_up").Result == 0);
        Assert.Equal(40, await service.FuelOfYearAsync("s1"));
        Assert.Equal("""{"status":"degraded","failing":["influxdb"]}""", (await service.GetAsync("/healthz")).ToJsonString());
        Assert.True(await service.MetricAsync("outbox_depth") >= 40);
        Assert.Equal(0, await service.StopAsync());
        var log = service.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line));
        Assert.InRange(log.Count(line => line.Text("ship") == "s1" && line.Number("count") == 1), 10, 20);
    }

    public void Dispose() => _scratch.Dispose();
}
