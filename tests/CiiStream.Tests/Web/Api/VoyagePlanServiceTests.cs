using System.Text;
using System.Text.Json.Nodes;
using CiiStream.Tests.Analysis.Reviews;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Core.Forecasting.VoyagePlanTests;

namespace CiiStream.Tests.Web.Api;

public sealed class VoyagePlanServiceTests : IDisposable
{
    private const string Plan = "/api/v1/ships/aurora/voyage-plan";
    private const string Header = "depart,distance_nm,speed_kn,issued\n";

    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task A_plan_by_API_counts_from_the_latest_day_as_in_a_replay()
    {
        await using var service = await ServiceProcess.ServeAsync(NoonLog.FleetIn(_scratch), _scratch.PathOf("data"));
        await service.PostAsync("aurora", SteadyLog(0, 31)).OkAsync();

        var answer = await service.SendAsync($"PUT {Plan}", $"{Header}2024-02-01,24000,10,\n").OkAsync();
        var refusal = await service.SendAsync($"PUT {Plan}", $"{Header}2024-02-01,100,fast,\n").ProblemAsync(400);

        const string First = "2024-02-01,24000,10,2024-01-31\n";
        Assert.Equal("2024-05-11T00:00:00Z", answer[0].Text("arrive"));
        Assert.Contains("line 2, column speed_kn", refusal, StringComparison.Ordinal);
        Assert.True(JsonNode.DeepEquals(answer, await service.GetAsync(Plan)));
        await AssertSameAsReplayAsync(service, 31, First);

        // What is read can be sent back, and the days that follow learn how the ship kept to the plan.
        await service.SendAsync($"PUT {Plan}", await service.Http.GetStringAsync($"{Plan}?format=csv")).OkAsync();
        await service.PostAsync("aurora", SteadyLog(31, 45)).OkAsync();
        using var json = new StringContent(
            """[{"depart": "2024-02-01", "distance_nm": 29000, "speed_kn": 13}]""", Encoding.UTF8, "application/json");
        await service.Http.PutAsync(Plan, json).OkAsync();
        await service.KillAsync();
        await service.StartAsync();
        await service.PostAsync("aurora", SteadyLog(76, 3)).OkAsync();
        await service.PostAsync("aurora", SteadyLog(79, 11)).OkAsync();
        await AssertSameAsReplayAsync(service, 90, $"{First}2024-02-01,29000,13,2024-03-16\n");

        Assert.Empty((await service.SendAsync($"DELETE {Plan}").OkAsync()).AsArray());
        var days = await service.WindowsAsync("aurora", "day");
        Assert.Equal(["voyage_plan", "history"], days.TakeLast(2).Select(day => day.Text("projection_basis")));

        // A plan that says when it was issued replaces all that was known since.
        await service.SendAsync($"PUT {Plan}", $"{Header}2024-04-01,9000,14,2024-01-20\n").OkAsync();
        await AssertSameAsReplayAsync(service, 90, "2024-04-01,9000,14,2024-01-20\n");
    }

    [Fact]
    public async Task A_changed_file_counts_from_the_latest_day_also_across_restarts()
    {
        var file = _scratch.Write("live.csv", $"{Header}2024-03-01,9000,10,\n");
        await using var service =
            await ServiceProcess.ServeAsync(NoonLog.FleetIn(_scratch), _scratch.PathOf("data"), "--voyage-plan", file);
        await service.PostAsync("aurora", SteadyLog(0, 31)).OkAsync();

        _scratch.Write("live.csv", $"{Header}2024-03-01,far,10,\n");
        await Eventually.HoldsAsync(() => service.Error.Contains("line 2, column distance_nm", StringComparison.Ordinal));
        await AssertSameAsReplayAsync(service, 31, "2024-03-01,9000,10,\n");

        _scratch.Write("live.csv", $"{Header}2024-03-01,9000,14,\n");
        await Eventually.HoldsAsync(() => service.Error.Split("with a new voyage plan").Length > 2);
        await service.PostAsync("aurora", SteadyLog(31, 10)).OkAsync();
        await service.WindowsAsync("aurora", "year");
        await service.KillAsync();
        _scratch.Write("live.csv", $"{Header}2024-03-01,5000,11,\n");
        await service.StartAsync();

        await AssertSameAsReplayAsync(
            service, 41, "2024-03-01,9000,10,\n2024-03-01,9000,14,2024-01-31\n2024-03-01,5000,11,2024-02-10\n");
    }

    public void Dispose() => _scratch.Dispose();

    private async Task AssertSameAsReplayAsync(ServiceProcess service, int days, string planRows)
    {
        string[] logs =
        [
            _scratch.Write("aurora.csv", SteadyLog(0, days)), "--fleet", _scratch.PathOf("fleet.toml"),
            "--voyage-plan", _scratch.Write("replayed.csv", Header + planRows),
        ];
        foreach (var window in (string[])["day", "year"])
        {
            var served = await service.WindowsAsync("aurora", window);
            Assert.Equal("voyage_plan", served[^1].Text("projection_basis"));
            Assert.True(JsonNode.DeepEquals(CliRunner.Json(["replay", .. logs, "--window", window]), served), window);
        }

        Assert.True(JsonNode.DeepEquals(CliRunner.Json(["plan", .. logs]), await service.GetAsync("/api/v1/ships/aurora/plan")));
    }
}
