using System.Globalization;
using System.Text.Json.Nodes;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

public sealed class PredictCommandTests : IDisposable
{
    // The ship's limits for 2024 are 13.535, 15.850, 19.233 and 22.617.
    private const string Fleet = """
        [[ship]]
        id = "roro"
        type = "roro_cargo"
        gt = 14052
        layout = "daily"
        advice = { min_speed_kn = 17 }

        [layout.daily]
        time = "Day"
        speed = "V"
        heel = "List"
        fuel = [{ column = "Fuel", kind = "amount", unit = "t", grade = "hfo" }]
        """;

    private readonly TempFolder _scratch = new();

    [Fact]
    public void Last_days_of_the_training_table_give_the_published_error()
    {
        var (days, model) = (Paths.Shared("data/roro-days/days.csv"), _scratch.PathOf("m.onnx"));
        CliRunner.Json(
            "train", days, "--target", "CII", "--features", TrainCommandTests.RoroFeatures, "--alpha", "1", "--out", model,
            "--fleet", Paths.Shared("data/roro-days/fleet.toml"));
        var rows = CliRunner.Json("predict", days, "--model", model).AsArray();
        var truth = File.ReadLines(days).Skip(1).Select(line => double.Parse(line.Split(',')[11], CultureInfo.InvariantCulture));
        Assert.Equal(0.4730, rows.Zip(truth, (row, cii) => Math.Abs(row.Number("prediction") - cii)).Skip(73).Average(), 4);
        Assert.Equal(("2024-03-06", "E", "wind"), (rows[1].Text("date"), rows[1].Text("rating"), Advice(rows[1])));
    }

    [Fact]
    public void Model_that_knows_its_ship_rates_and_advises_one_typed_day()
    {
        var outcome = CliRunner.Run("predict", "--model", Train("--fleet", FleetFile(), "--note", "Simulated data."),
            "--set", "V=15", "--set", "List=-0.8", "--set", "date=05.03.2024", "--format", "json");
        var day = Assert.Single(outcome.Json.AsArray());
        Assert.Equal(15.8, day.Number("prediction"), 1e-4);
        Assert.Equal(("roro", "B", "heel speed"), (day.Text("ship"), day.Text("rating"), Advice(day)));
        Assert.Contains("Simulated data.", outcome.Error);
        Assert.Contains("Level the ship", outcome.Error);
    }

    [Theory]
    [InlineData(false, "2024", null, "name the ship with --fleet")]
    [InlineData(true, null, null, "give --year")]
    [InlineData(true, "2031", null, "2019 to 2030 only")]
    [InlineData(true, "2024", "D", "")]
    public void Rating_needs_a_ship_and_a_year_with_limits(bool hasFleet, string? year, string? rating, string note)
    {
        var outcome = CliRunner.Run(
        [
            "predict", "--model", Train(), "--set", "V=20", "--set", "List=0", "--format", "json",
            .. hasFleet ? new[] { "--fleet", FleetFile() } : [],
            .. year is null ? [] : new[] { "--year", year },
        ]);
        Assert.Equal(rating, outcome.Json[0].Text("rating"));
        Assert.Contains(note, outcome.Error);
    }

    [Fact]
    public void Row_that_lacks_a_feature_keeps_its_place_and_has_no_prediction()
    {
        var table = _scratch.Write("new.csv", "List,V\n0,10\n0,\n0\n0,1e99\n0,12\n");
        var outcome = CliRunner.Run("predict", table, "--model", Train(), "--format", "json");
        Assert.Equal([10, null, null, null, 12], Predictions(outcome.Json));
        Assert.Contains("line 3, column V: there is no value.", outcome.Error);
    }

    [Theory]
    [InlineData("Knots,Heel", 8)]
    [InlineData("List,V", 9)]
    public void Features_option_renames_columns_and_never_swaps_the_models_own(string features, double expected)
    {
        var table = _scratch.Write("new.csv", "Heel,Knots,List,V\n2,10,1,10\n");
        Assert.Equal([expected], Predictions(CliRunner.Json("predict", table, "--model", Train(), "--features", features)));
    }

    [Fact]
    public void File_from_scikit_learn_is_scored_once_its_features_are_named()
    {
        var forest = Paths.Shared("data/onnx/extra_trees_regressor.onnx");
        string[] args = ["predict", _scratch.Write("x.csv", "a,b,c,d\n0.2,4,2,6\n"), "--model", forest];
        Assert.Contains("takes 4 features and does not name them", CliRunner.Refusal(args));
        Assert.Equal([114.416], Predictions(CliRunner.Json([.. args, "--features", "a,b,c,d"])));
    }

    [Theory]
    [InlineData("", "Give either a table")]
    [InlineData("--set V=1", "also needs List")]
    [InlineData("--set V", "--set cannot be \"V\"")]
    [InlineData("--set V=fast --set List=0", "\"fast\" is not a number")]
    [InlineData("--set V=1 --set V=2 --set List=0", "several columns are called \"V\"")]
    [InlineData("--set V=1 --features V", "takes 2 features (V, List)")]
    public void Bad_day_is_refused(string options, string cause) => Assert.Contains(
        cause, CliRunner.Refusal(["predict", "--model", Train(), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]));

    public void Dispose() => _scratch.Dispose();

    private static string Advice(JsonNode? row) => string.Join(' ', row!["advice"]!.AsArray().Select(id => (string?)id));

    private static double?[] Predictions(JsonNode rows) =>
        [.. rows.AsArray().Select(row => (double?)row!["prediction"] is { } value ? Math.Round(value, 3) : (double?)null)];

    private string FleetFile() => _scratch.Write("fleet.toml", Fleet);

    // cii = V − List
    private string Train(params string[] options)
    {
        var rows = Enumerable.Range(10, 10).Select(speed => $"{speed},{speed % 3},{speed - (speed % 3)}\n");
        var (table, model) = (_scratch.Write("days.csv", $"V,List,cii\n{string.Concat(rows)}"), _scratch.PathOf("m.onnx"));
        CliRunner.Json(
            ["train", table, "--target", "cii", "--features", "V,List", "--algorithm", "linear", "--out", model, .. options]);
        return model;
    }
}
