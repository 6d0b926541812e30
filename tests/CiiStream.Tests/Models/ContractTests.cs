using System.Text.Json.Nodes;
using CiiStream.Tests.Service;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Models;

public sealed class ContractTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    private string File => _scratch.PathOf("models/m.onnx");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Eleven_files_from_Python_give_their_expected_values()
    {
        var cases = JsonNode.Parse(System.IO.File.ReadAllText(Paths.Shared("data/onnx/expected.json")))!.AsObject();
        Assert.Equal(11, cases.Count);
        foreach (var (name, known) in cases)
        {
            var rows = known!["input"]!.AsArray().Select(row => string.Join(',', row!.AsArray())).ToList();
            var columns = string.Join(',', rows[0].Split(',').Select((_, i) => $"x{i}"));
            var table = _scratch.Write("rows.csv", string.Join('\n', [columns, .. rows, ""]));

            var answers = CliRunner.Json("predict", table, "--model", Paths.Shared($"data/onnx/{name}"), "--features", columns)
                .AsArray();

            var (expected, actual) = (Flat(known["expected"]), answers.SelectMany(row => Flat(row!["prediction"])));
            Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-3);
        }

        static IEnumerable<double> Flat(JsonNode? node) =>
            node is JsonArray items ? items.SelectMany(Flat) : [node!.GetValue<double>()];
    }

    [Fact]
    public void A_model_of_doubles_keeps_their_precision()
    {
        OnnxGraphBuilder.Times(1, OnnxGraphBuilder.Double).With("features", "[\"x\"]").SaveAs(File);

        Assert.Equal(1.000000000001, Predict("x=1.000000000001").Number("prediction"));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("[\"draft_m\", \"speed_kn\"]")]
    public void Separate_inputs_are_fed_by_name(string? features)
    {
        var model = OnnxGraphBuilder.Difference("speed_kn", "draft_m");
        (features is null ? model : model.With("features", features)).SaveAs(File);

        Assert.Equal(5, Predict("draft_m=9", "speed_kn=14").Number("prediction"));
    }

    [Theory]
    [InlineData("aurora", 24.0)]
    [InlineData("another", null)]
    public void A_sidecar_names_features_target_and_ships(string ship, double? expected)
    {
        OnnxGraphBuilder.Times(2).SaveAs(File);
        _scratch.Write("models/m.json", $$"""{ "features": ["speed_kn"], "target": "fuel_t", "ships": ["x", "{{ship}}"] }""");

        Assert.Equal(expected, FirstDay()["expected_fuel_t"]?.GetValue<double>());
    }

    [Theory]
    [InlineData("fuel_t_per_nm", "day", 0.01, 0.12 * 288)]
    [InlineData("fuel_t", "hour", 0.125, 1.5 * 24)]
    public void Fuel_by_the_mile_or_the_hour_becomes_the_days(string target, string period, double weight, double tonnes)
    {
        OnnxGraphBuilder.Times(weight).With("features", "[\"speed_kn\"]").With("target", target).With("period", period)
            .SaveAs(File);

        Assert.Equal(tonnes, FirstDay().Number("expected_fuel_t"), 1e-4);
    }

    [Fact]
    public void A_candidate_in_shadow_shows_its_error_beside_the_live_ones()
    {
        OnnxGraphBuilder.Fuel(2).SaveAs(File);
        OnnxGraphBuilder.Fuel(1.75).SaveAs(_scratch.PathOf("models/shadow/next.onnx"));

        var day = FirstDay();

        Assert.Equal(21.6 - 24, day.Number("fuel_error_t"), 1e-6);
        Assert.Equal(21.6 - 21, day.Number("shadow_fuel_error_t"), 1e-6);
        Assert.StartsWith("next@", day.Text("shadow_model"), StringComparison.Ordinal);

        // The option that is typed wins over the other one from the environment.
        Dictionary<string, string> environment = new() { ["CIISTREAM_DATA"] = "elsewhere" };
        var listed = CliRunner.Run(environment, "model", "list", "--models", _scratch.PathOf("models"), "--format", "json");
        Assert.Equal(["live", "shadow"], listed.Json.AsArray().Select(row => row.Text("state")));
    }

    [Theory]
    [InlineData(11.9, false)]
    [InlineData(10, true)]
    public void An_input_far_outside_the_training_range_is_flagged(double fastest, bool isFlagged)
    {
        OnnxGraphBuilder.Fuel(2).With("ranges", $$"""{ "speed_kn": { "min": 8, "max": {{fastest}} } }""").SaveAs(File);

        Assert.All(
            [FirstDay(), Predict("speed_kn=12")], row => Assert.Equal(isFlagged, row["out_of_range"]!.AsArray().Count == 1));
    }

    [Fact]
    public void A_learned_best_trim_reaches_the_advice()
    {
        OnnxGraphBuilder.Fuel(2).With("best_trim_m", "0.4").SaveAs(File);
        var log = SampleLog.Steady(hours: 24).WithFleet("draft = ", "trim = ").WithRows(",1000,9", ",1000,1.5");

        var day = log.Replay("--models", _scratch.PathOf("models")).Json[0];

        Assert.Contains("burns least at 0.4 m", day.Text("advice_text"), StringComparison.Ordinal);
    }

    [Fact]
    public void Weights_beside_the_model_are_read()
    {
        OnnxGraphBuilder.Fuel(0).WithWeightsIn("m.onnx.data").SaveAs(File);
        System.IO.File.WriteAllBytes($"{File}.data", BitConverter.GetBytes(3f));

        Assert.Equal(30, Predict("speed_kn=10").Number("prediction"));
    }

    [Theory]
    [InlineData("../outside.bin")]
    [InlineData("{scratch}/outside.bin")]
    [InlineData("link.bin")]
    public void Weights_outside_the_folder_are_refused(string location)
    {
        OnnxGraphBuilder.Fuel(0).WithWeightsIn(location.Replace("{scratch}", _scratch.Folder)).SaveAs(File);
        System.IO.File.WriteAllBytes(_scratch.PathOf("outside.bin"), BitConverter.GetBytes(3f));
        System.IO.File.CreateSymbolicLink(_scratch.PathOf("models/link.bin"), _scratch.PathOf("outside.bin"));

        Assert.Contains("no plain file in its own folder", CliRunner.Refusal("model", "check", File), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ir", "too new")]
    [InlineData("opset", "too new")]
    [InlineData("shape", "has the shape [-1, 3, 1]")]
    [InlineData("sidecar", "Did you mean \"features\"")]
    [InlineData("nameless", "m.json beside it")]
    public void Check_says_what_is_wrong(string fault, string message)
    {
        var model = fault == "nameless" ? OnnxGraphBuilder.Times(2) : OnnxGraphBuilder.Fuel(2);
        (model.IrVersion, model.OpsetImport[0].Version) = (fault == "ir" ? 99 : 8, fault == "opset" ? 99 : 17);
        if (fault == "shape")
        {
            (model.Graph.Input[0], model.Graph.Output[0]) =
                (OnnxGraphBuilder.Port("x", OnnxGraphBuilder.Float, -1, 3, 1),
                    OnnxGraphBuilder.Port("y", OnnxGraphBuilder.Float, -1, 3, 1));
        }

        model.SaveAs(File);
        _scratch.Write("models/m.json", fault == "sidecar" ? """{ "feature": ["a"] }""" : "{}");

        Assert.Contains(message, CliRunner.Refusal("model", "check", File), StringComparison.Ordinal);
    }

    [Fact]
    public void Check_explains_a_good_file()
    {
        var card = CliRunner.Json(
            "model", "check", OnnxGraphBuilder.Difference("speed", "draft_m").With("target", "fuel_t").SaveAs(File),
            "--fleet", SampleLog.Steady(1).FleetIn(_scratch));

        Assert.Equal("2 inputs, one for each feature", card.Text("input"));
        Assert.Equal("[\"speed_kn\",\"draft_m\"]", card["fields"]!.ToJsonString());
    }

    private JsonNode Predict(params string[] values) =>
        CliRunner.Json(["predict", "--model", File, .. values.Select(value => $"--set={value}")])[0]!;

    private JsonNode FirstDay() => SampleLog.Steady(hours: 24).Replay("--models", _scratch.PathOf("models")).Json[0]!;
}
