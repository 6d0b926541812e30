using System.Text.Json.Nodes;
using CiiStream.Tests.Support;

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

    public void Dispose() => _scratch.Dispose();
}
