using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

public sealed class TrainCommandTests : IDisposable
{
    internal const string RoroFeatures =
        "CO2_Emission_g,Distance_NM,Avg_Speed,Avg_Wind_Speed,Avg_CppPitch,Avg_Heel,Avg_Trim,Avg_Draft";

    private readonly TempFolder _scratch = new();

    [Theory]
    [InlineData("--algorithm linear", null, 0.6123, 0.4815, 0.8913)]
    [InlineData("--algorithm ridge --alpha 1", 1.0, 0.6350, 0.4730, 0.8830)]
    [InlineData("--algorithm ridge", 0.1, 0.6073, 0.4779, 0.8930)]
    public void Published_figures_hold_to_four_decimals(string options, double? alpha, double rmse, double mae, double r2)
    {
        var outcome = CliRunner.Run([.. Roro("m.onnx"), .. options.Split(' '), "--format", "json"]);
        var result = outcome.Json;
        Assert.Equal((73, 19, alpha), (result.Number("train_rows"), result.Number("test_rows"), (double?)result["alpha"]));
        Assert.Equal(rmse, result.Number("test_rmse"), 4);
        Assert.Equal(mae, result.Number("test_mae"), 4);
        Assert.Equal(r2, result.Number("test_r2"), 4);
        Assert.Contains("CO2_Emission_g and Distance_NM give CII away", outcome.Error);
    }

    [Fact]
    public void Published_svr_holds()
    {
        var result = CliRunner.Json([.. Roro("m.onnx"), "--algorithm", "svr", "--c", "10", "--gamma", "0.1", "--epsilon", "0.1"]);
        Assert.Equal(0.7647, result.Number("test_rmse"), 1e-3);
    }

    [Fact]
    public void Best_gives_one_object_whose_leaderboard_has_every_algorithm_and_the_baseline()
    {
        var result = CliRunner.Json([.. Roro("m.onnx"), "--algorithm", "best"]);
        var board = result["leaderboard"]!.AsArray();
        Assert.Equal(
            ["ann", "boosted", "forest", "lasso", "linear", "mean", "ridge", "svr"],
            board.Select(row => row.Text("algorithm")).Order());
        Assert.Equal(board.MinBy(row => row.Number("cv_rmse")).Text("algorithm"), result.Text("algorithm"));
        Assert.All(["rmse", "mae", "r2"], figure => Assert.Equal(board[0].Number(figure), result.Number($"test_{figure}"), 1e-4));
    }

    [Fact]
    public void Feature_sets_compete_on_the_same_rows()
    {
        var withoutCo2 = RoroFeatures["CO2_Emission_g,".Length..];
        var board = CliRunner.Json([.. Roro("m.onnx"), "--alpha", "1", "--compare", withoutCo2])["leaderboard"]!.AsArray();
        var r2 = board.ToDictionary(row => row!["features"]!.AsArray().Count, row => row.Number("r2"));
        Assert.Equal(0.8830, r2[8], 4);
        Assert.Equal(0.25, r2[7], 2);
    }

    [Fact]
    public void Test_part_is_whole_voyages_and_a_model_that_loses_to_the_baseline_says_so()
    {
        var rows = Enumerable.Range(0, 20).Select(i => $"v{i / 7},{i},{(i < 14 ? i : i % 2)}\n");
        var outcome = CliRunner.Run(
            "train", _scratch.Write("t.csv", $"leg,x,y\n{string.Concat(rows)}"), "--target", "y", "--features", "x",
            "--voyage", "leg", "--out", _scratch.PathOf("m.onnx"), "--format", "json");
        Assert.Equal(6, outcome.Json.Number("test_rows"));
        Assert.Contains("no better than the training part's mean", outcome.Error);
    }

    [Fact]
    public void Without_co2_the_score_falls_and_there_is_no_warning()
    {
        var outcome = CliRunner.Run(
            [.. Roro("m.onnx", RoroFeatures["CO2_Emission_g,".Length..]), "--alpha", "1", "--format", "json"]);
        Assert.Equal(0.25, outcome.Json.Number("test_r2"), 2);
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public void Training_again_gives_the_same_bytes_and_leaves_no_other_file()
    {
        CliRunner.Json(Roro("a.onnx"));
        _scratch.Write("b.onnx", "an older model");
        CliRunner.Json(Roro("b.onnx"));
        Assert.Equal(File.ReadAllBytes(_scratch.PathOf("a.onnx")), File.ReadAllBytes(_scratch.PathOf("b.onnx")));
        Assert.Equal(2, Directory.GetFiles(_scratch.Folder).Length);
    }

    [Fact]
    public void Blank_cells_and_other_ships_are_left_out_and_counted()
    {
        var outcome = CliRunner.Run([.. Replayed("speed_kn"), "--ship", "a", "--algorithm", "linear", "--format", "json"]);
        var result = outcome.Json;
        Assert.Equal((8, 2, 2), (result.Number("train_rows"), result.Number("test_rows"), result.Number("skipped_rows")));
        Assert.Equal(0, result.Number("test_rmse"), 1e-4);
        Assert.Contains("line 22, column speed_kn: there is no value.", outcome.Error);
        Assert.Contains("line 23, column fuel_t: \"12 t\" is not a number.", outcome.Error);
        Assert.Contains("rows used: 10; skipped: 2; of other ships: 10.", outcome.Error);
    }

    [Theory]
    [InlineData("sped_kn", "", "Did you mean \"speed_kn\"?")]
    [InlineData("speed_kn,fuel_t", "", "keep the target out of the features")]
    [InlineData(",", "", "--features takes 1 to 256")]
    [InlineData("ship", "", "no row has a number")]
    [InlineData("speed_kn", "--ship c", "no row is of ship \"c\"")]
    [InlineData("speed_kn", "--algorithm linear --alpha 1", "has no penalty")]
    [InlineData("speed_kn", "--trees 5", "give --algorithm forest or boosted")]
    [InlineData("speed_kn", "--trials 5", "needs --search random")]
    [InlineData("speed_kn", "--compare sped_kn", "which --features does not")]
    [InlineData("speed_kn", "--alpha -1", "--alpha cannot be")]
    [InlineData("speed_kn", "--test-fraction 0.9", "2 are left to train on")]
    public void Bad_input_is_refused_and_the_old_model_stays(string features, string options, string cause)
    {
        var old = _scratch.Write("m.onnx", "an older model");
        string[] args = [.. Replayed(features), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        Assert.Contains(cause, CliRunner.Refusal(args));
        Assert.Equal("an older model", File.ReadAllText(old));
    }

    [Fact]
    public void Model_cannot_be_written_over_a_table() => Assert.Contains("ends in .onnx", CliRunner.Refusal(Roro("days.csv")));

    public void Dispose() => _scratch.Dispose();

    private string[] Roro(string model, string features = RoroFeatures) =>
    [
        "train", Paths.Shared("data/roro-days/days.csv"), "--target", "CII", "--features", features,
        "--out", _scratch.PathOf(model),
    ];

    private string[] Replayed(string features)
    {
        var rows = Enumerable.Range(10, 10).Select(speed => $"a,{speed},{2 * speed}\nb,{speed},{100 - speed}\n");
        var table = _scratch.Write("days.csv", $"ship,speed_kn,fuel_t\n{string.Concat(rows)}a,,3\na,6,12 t\n");
        return ["train", table, "--target", "fuel_t", "--features", features, "--out", _scratch.PathOf("m.onnx")];
    }
}
