using System.Text.Json.Nodes;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Service.Ingest;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Analysis.Reviews.NoonLog;

namespace CiiStream.Tests.Web.Api;

public sealed class DecisionTests(ApiFixture api) : IClassFixture<ApiFixture>, IDisposable
{
    private const string Aurora = "/api/v1/ships/aurora";

    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task Decisions_change_the_year_survive_a_restart_agree_with_replay_and_can_be_withdrawn()
    {
        var fleet = FleetIn(_scratch);
        var log = _scratch.Write("aurora.csv", Csv);
        await using var service = await ServiceProcess.ServeAsync(fleet, _scratch.PathOf("data"));
        await service.PostAsync("aurora", Csv).OkAsync();
        var list = await service.GetAsync($"{Aurora}/review");
        Assert.True(JsonNode.DeepEquals(CliRunner.Json("review", log, "--fleet", fleet), list));
        Assert.True(JsonNode.DeepEquals(CliRunner.Json("review", "--data", _scratch.PathOf("data"), "--fleet", fleet), list));

        await AssertRefusalsAsync(service);
        var corrected = await Decide(service, HighFuel, "correct", """, "fuel_t": 25, "note": "By the master" """).OkAsync();
        await Decide(service, ImpossibleMiles, "overrule").OkAsync();
        await Decide(service, Missing, "confirm").OkAsync();
        await service.KillAsync();
        await service.StartAsync();

        var year = (await service.WindowsAsync("aurora", "year"))[0];
        Assert.Equal(Cii(Tonnes - 35, Miles + 2592), year.Number("cii"), 1e-9);
        Assert.Equal(0, year.Number("days_to_review"));
        Assert.Single((await service.GetAsync($"{Aurora}/batches")).AsArray());
        Assert.Equal(5, (await service.GetAsync($"{Aurora}/report"))["decisions"]!.AsArray().Count);
        var decided = FleetIn(_scratch, $$"""
            decision = [
              { entry = {{HighFuel}}, action = "correct", fuel_t = 25, version = [60, 288] },
              { entry = {{ImpossibleMiles}}, action = "overrule" },
              { entry = {{Missing}}, last_day = 2024-02-04, action = "confirm" },
            ]
            """);
        var replayed = CliRunner.Json("replay", log, "--fleet", decided);
        Assert.True(JsonNode.DeepEquals(replayed, await service.WindowsAsync("aurora", "day")));

        await service.SendAsync($"DELETE {Aurora}/decisions/{corrected["decision"]}").OkAsync();
        Assert.Equal(Tonnes, await service.FuelOfYearAsync("aurora"));
        Assert.Equal(HighFuel, Assert.Single((await service.GetAsync($"{Aurora}/review")).AsArray()).Text("entry"));
        var onRecord = (await service.GetAsync($"{Aurora}/decisions"))[2];
        Assert.Equal(("By the master", 60), (onRecord.Text("note"), onRecord.Number("reported_fuel_t")));
        Assert.NotNull(onRecord.Text("withdrawn"));
    }

    [Fact]
    public async Task Loggers_day_can_be_confirmed_but_not_corrected()
    {
        var ship = api.NewShip();
        var rows = ApiFixture.Rows(0, 480) + ApiFixture.Rows(481, 504, tonnesAnHour: 3) + ApiFixture.Rows(505, 560);
        await api.Service.PostAsync(ship, ApiFixture.Header + rows).OkAsync();
        var entry = Assert.Single((await api.Service.GetAsync($"/api/v1/ships/{ship}/review")).AsArray()).Text("entry")!;

        var refusal = await Decide(api.Service, entry, "correct", """, "fuel_t": 24""", ship).ProblemAsync(400);
        await Decide(api.Service, entry, "confirm", ship: ship).OkAsync();

        Assert.Equal("2024-03-21", entry);
        Assert.Contains("Choose from: confirm.", refusal);
        Assert.Equal(0, (await api.Service.WindowsAsync(ship, "year"))[0].Number("days_to_review"));
    }

    [Fact]
    public async Task Decision_before_the_horizon_is_refused()
    {
        await using var service = await ServiceCore.StartAsync(_scratch.PathOf("data"), FleetIn(_scratch));
        var ship = service.Parts.Fleet.Ships[0];
        await service.Parts.Store.WriteAsync(db => db.Execute("UPDATE ship SET horizon = $1", new DateTime(2024, 2, 1)));
        var decision = new DecisionRecord(HighFuel, new(60, 288), [new Decision(new(2024, 1, 25))], Note: null);

        var refusal = await Assert.ThrowsAsync<InputException>(() => service.Get<DecisionRecorder>().RecordAsync(ship, decision));

        Assert.Contains("before 2024-02-01T00:00:00Z. The raw data of that time has expired", refusal.Message);
        Assert.Empty(service.Parts.Store.Read(db => db.Decisions(ship.Id)));
    }

    public void Dispose() => _scratch.Dispose();

    private static Task<HttpResponseMessage> Decide(
        ServiceProcess service, string entry, string action, string more = "", string ship = "aurora") =>
        service.SendAsync(
            $"POST /api/v1/ships/{ship}/decisions", $$"""{ "entry": "{{entry}}", "action": "{{action}}"{{more}} }""");

    private static async Task AssertRefusalsAsync(ServiceProcess service)
    {
        Assert.Contains("no entry", await Decide(service, "2024-01-02", "confirm").ProblemAsync(400));
        Assert.Contains("correct, confirm.", await Decide(service, HighFuel, "overrule").ProblemAsync(400));
        Assert.Contains("needs a figure", await Decide(service, HighFuel, "correct").ProblemAsync(400));
        Assert.Contains("$.fuel", await Decide(service, HighFuel, "correct", """, "fuel": 24""").ProblemAsync(400));
        Assert.Contains("burns fuel", await Decide(service, HighFuel, "correct", """, "fuel_t": 0""").ProblemAsync(400));
        Assert.Contains("cannot have", await Decide(service, HighFuel, "correct", """, "distance_nm": 2880""").ProblemAsync(400));
        Assert.Contains("no decision", await service.SendAsync($"DELETE {Aurora}/decisions/7").ProblemAsync(404));
    }
}
