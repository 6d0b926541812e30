using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Api.Harbour;

namespace CiiStream.Tests.Api;

public sealed class LifetimeTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task Posted_log_gives_the_days_of_replay_after_a_clean_stop_and_a_restart()
    {
        Tool.Json("simulate", "--out", _scratch.Folder, "--from", "2025-03-01", "--until", "2025-03-04");
        var (fleet, log) = (_scratch.PathOf("fleet.toml"), _scratch.PathOf("tern.csv"));
        await using var service = await ServiceProcess.ServeAsync(fleet, _scratch.PathOf("data"));

        (await service.PostAsync("tern", File.ReadAllText(log))).EnsureSuccessStatusCode();
        Assert.Equal(0, await service.StopAsync());
        await service.StartAsync();

        Assert.True(JsonNode.DeepEquals(Tool.Json("replay", log, "--fleet", fleet), await service.WindowsAsync("tern", "day")));
    }

    [Fact]
    public async Task Folder_or_port_in_use_is_refused_with_the_remedy()
    {
        var fleet = FleetIn(_scratch);
        await using var first = await ServiceProcess.ServeAsync(fleet, _scratch.Folder);
        string[] again = ["serve", "--fleet", fleet, "--urls", first.Http.BaseAddress!.ToString(), "--data"];

        Assert.Contains("in use by another CiiStream", Tool.Refusal([.. again, _scratch.Folder]));
        Assert.Contains("Give --urls another", Tool.Refusal([.. again, _scratch.PathOf("other")]));
    }

    [Fact]
    public async Task Absent_InfluxDB_degrades_health_while_readings_come_in_and_the_log_stays_short()
    {
        await using var service = await ServiceProcess.ServeAsync(
            FleetIn(_scratch), _scratch.Folder, "--influx-url", $"http://127.0.0.1:{Server.FreePort()}", "--influx-bucket", "cii");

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
