using CiiStream.Tests.App;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Models;

public sealed class ReplayedDaysTests : IDisposable
{
    private const string DateWithoutReport = "2024-03-29T00:00:00Z";

    private readonly TempFolder _scratch = new();

    private static string Days => Paths.Shared("data/roro-days/days.csv");

    private static string[] Replay => ["replay", Days, "--fleet", Paths.Shared("data/roro-days/fleet.toml")];

    [Fact]
    public void Model_trained_on_a_logs_own_columns_gives_the_published_error_in_the_pipeline() =>
        Assert.Equal(0.4730, TestErrorInPipeline(Days, TrainCommandTests.RoroFeatures), 4);

    [Fact]
    public void Model_trained_on_the_output_of_replay_gives_the_published_error_in_the_pipeline()
    {
        const string Features = "co2_t,distance_nm,speed_kn,wind_speed_ms,pitch_deg,heel_deg,trim_m,draft_m";
        var table = _scratch.Write("days.csv", CliRunner.Run([.. Replay, "--format", "csv"]).Out);
        Assert.Equal(0.4730, TestErrorInPipeline(table, Features), 4);
    }

    public void Dispose() => _scratch.Dispose();

    private double TestErrorInPipeline(string table, string features)
    {
        var model = CliRunner.Json(
            "train", table, "--target", "cii", "--features", features, "--alpha", "1", "--out", _scratch.PathOf("m.onnx"));
        var days = CliRunner.Json([.. Replay, "--models", _scratch.Folder]).AsArray()
            .Where(day => day.Text("start") is not DateWithoutReport).ToList();
        Assert.Equal(92, days.Count);
        Assert.All(days, day => Assert.Equal(model.Text("model"), day.Text("model")));
        return days.Skip(73).Average(day => Math.Abs(day.Number("predicted_cii") - day.Number("cii")));
    }
}
