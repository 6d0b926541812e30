using CiiStream.Storage.Influx;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

/// <summary>The ro-ro's 19 minutes, scored by a model of its 92 days, in real servers.</summary>
public sealed class ReplayInfluxTests(InfluxServer influx, VictoriaMetricsServer victoria)
    : IClassFixture<InfluxServer>, IClassFixture<VictoriaMetricsServer>, IDisposable
{
    private const double DayCii = 17.2276;
    private const double FirstMinuteCii = 17.7663;

    private static readonly DateTime Day = new(2024, 3, 5, 0, 0, 0, DateTimeKind.Utc);

    private readonly TempFolder _scratch = new();
    private readonly string _database = InfluxServer.NewDatabaseName();

    [Fact]
    public async Task Minutes_day_and_year_reach_influxdb_and_a_second_replay_changes_nothing()
    {
        var prediction = TrainAndPredict();

        Assert.Contains("points written", Replay(influx.Url, "--models", _scratch.Folder).Error);

        var minutes = await influx.QueryAsync(_database, "SELECT * FROM cii_minute");
        Assert.Equal(18, minutes.Count);
        Assert.Equal(("roro", "heel"), (minutes[0].Text("ship"), minutes[0].Text("advice")));
        Assert.Equal(FirstMinuteCii, minutes[0].Number("cii"), 4);
        var day = Assert.Single(await influx.QueryAsync(_database, "SELECT * FROM cii_day"));
        Assert.Equal(DayCii, day.Number("cii"), 4);
        Assert.Equal(prediction, day.Number("predicted_cii"), 1e-4);
        Assert.StartsWith("cii@", day.Text("model"));
        var year = Assert.Single(await influx.QueryAsync(_database, "SELECT * FROM cii_ytd"));
        Assert.Equal(("2024-03-05T00:00:00Z", "C"), (year.Text("time"), year.Text("rating")));
        Assert.Equal(DayCii, year.Number("cii"), 4);

        var before = await Everything();
        Assert.Equal(0, Replay(influx.Url, "--models", _scratch.Folder).ExitCode);
        Assert.Equal(before, await Everything());

        async Task<string> Everything() => string.Concat(await influx.QueryAsync(_database, "SELECT * FROM /^cii_/"));
    }

    [Fact]
    public async Task Minutes_day_and_year_go_through_the_version_2_api_and_a_second_replay_changes_nothing()
    {
        var prediction = TrainAndPredict();

        // VictoriaMetrics keeps a sample that is written twice, so the same points are the same distinct samples.
        foreach (var replays in new[] { 1, 2 })
        {
            Assert.Equal(0, Replay(victoria.Url, "--influx-org", "acme", "--models", _scratch.Folder).ExitCode);

            var minutes = (await victoria.ReadAsync("cii_minute", "cii", "roro", 18 * replays)).Distinct().ToList();
            Assert.Equal(Enumerable.Range(0, 18).Select(i => Day.AddMinutes(i)), minutes.Select(minute => minute.Time));
            Assert.Equal(FirstMinuteCii, minutes[0].Value, 4);
            Assert.Equal(DayCii, await OfTheDay("cii_day", "cii"), 4);
            Assert.Equal(DayCii, await OfTheDay("cii_ytd", "cii"), 4);
            Assert.Equal(prediction, await OfTheDay("cii_day", "predicted_cii"), 1e-4);

            async Task<double> OfTheDay(string measurement, string field) =>
                Assert.Single((await victoria.ReadAsync(measurement, field, "roro", replays)).Distinct()).Value;
        }
    }

    [Fact]
    public async Task Write_that_the_server_rejects_fails_the_command()
    {
        using (var connection = new InfluxConnection(new(influx.Url, _database)))
        {
            await connection.WriteAsync(["cii_day,ship=roro cii=\"text\" 1709596800"]);
        }

        var outcome = Replay(influx.Url);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("field type conflict", outcome.Error);
        Assert.DoesNotContain("   at ", outcome.Error);
    }

    public void Dispose() => _scratch.Dispose();

    // The 18 minutes make 5.405 nm, which gives their mean speed.
    private double TrainAndPredict()
    {
        var model = _scratch.PathOf("cii.onnx");
        CliRunner.Json("train", Paths.Shared("data/roro-days/days.csv"), "--target", "CII", "--features", "Avg_Speed",
            "--fleet", Paths.Shared("data/roro-days/fleet.toml"), "--out", model);
        return CliRunner.Json("predict", "--model", model, "--set", "Avg_Speed=18.016667")[0].Number("prediction");
    }

    private CliResult Replay(string url, params string[] options) => CliRunner.Run(
    [
        "replay", Paths.Shared("data/roro-minutes/log.csv"), "--fleet", Paths.Shared("data/roro-minutes/fleet.toml"),
        "--influx-url", url, "--influx-bucket", _database, .. options,
    ]);
}
