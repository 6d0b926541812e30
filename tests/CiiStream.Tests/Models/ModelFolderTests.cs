using System.Security.Cryptography;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Tests.Support;
using CiiStream.Training;
using Google.Protobuf;

namespace CiiStream.Tests.Models;

public sealed class ModelFolderTests : IDisposable
{
    private static readonly DateTime Midnight = new(2024, 3, 5, 0, 0, 0, DateTimeKind.Utc);

    private static readonly Ship Roro = new("roro", new(ShipType.RoroCargo, gt: 14_052))
    {
        Meters = [new("flow", MeterKind.Rate, new("oil", Cf: 3))],
    };

    private readonly TempFolder _scratch = new();
    private readonly List<Notice> _notices = [];

    [Fact]
    public void Targets_decide_which_result_a_model_gives_and_each_is_named_by_its_hash()
    {
        var cii = Save("a", "CII", 2, [("Speed_KN", 1)]);
        var fuel = Save("b", "fuel_kg", 0, [("distance_nm", 100)]);
        var score = Score(Day())!;
        Assert.Equal((17, 36, $"a@{cii} b@{fuel}"), (score.PredictedCii, score.ExpectedFuelTonnes, score.Model));
        Assert.Empty(_notices);
    }

    [Fact]
    public void Ships_own_model_beats_a_general_one_and_another_ships_is_not_used()
    {
        Save("z-other", "cii", 3, [("speed_kn", 0)], ship: "other");
        Assert.Null(Score(Day()));
        Save("m-general", "cii", 1, [("speed_kn", 0)]);
        Assert.Equal(1, Score(Day())!.PredictedCii);
        Save("n-general", "cii", 4, [("speed_kn", 0)]);
        Assert.Equal(4, Score(Day())!.PredictedCii);
        Save("a-own", "cii", 2, [("speed_kn", 0)], ship: "roro");
        Assert.Equal(2, Score(Day())!.PredictedCii);
    }

    [Fact]
    public void Log_columns_and_aliases_find_their_fields()
    {
        Save("m", "CII", 0, [("Avg_Speed", 1), ("CO2_Emission_g", 1e-6), ("co2_kg", 1e-2)]);
        using var folder = ModelFolder.Open(_scratch.Folder, (_, column) => column == "Avg_Speed" ? "speed_kn" : null);
        Assert.Equal(15 + 72 + 720, folder.Score(Day(), _notices.Add)!.PredictedCii!.Value, 1e-3);
    }

    [Theory]
    [InlineData(6, 6)]
    [InlineData(24, 6)]
    [InlineData(12, 6)]
    public void Part_of_a_day_gives_the_cii_of_its_pace_and_the_fuel_of_its_hours(double elapsed, double covered)
    {
        Save("a", "cii", 20, [("co2_t", 0.25), ("distance_nm", -0.0625)]);
        Save("b", "fuel_t", 2, [("speed_kn", 2)]);
        var score = Score(Day(elapsed, covered))!;
        Assert.Equal(20 + 18 - 22.5, score.PredictedCii!.Value, 1e-5);
        Assert.Equal(32.0 / 4, score.ExpectedFuelTonnes!.Value, 1e-5);
    }

    [Theory]
    [InlineData("cii", "wind_speed_ms", 1, "the day has no wind_speed_ms")]
    [InlineData("cii", "Moon", 1, "feature \"Moon\" is no field")]
    [InlineData("profit", "speed_kn", 1, "neither cii nor fuel_t")]
    [InlineData("cii", "speed_kn", -1, "cii cannot be -15")]
    public void Model_that_cannot_answer_says_why(string target, string feature, double weight, string reason)
    {
        Save("m", target, 0, [(feature, weight)]);
        Assert.Null(Score(Day()));
        var notice = Assert.Single(_notices);
        Assert.Equal((NoticeKind.NoPrediction, Midnight), (notice.Kind, notice.Time));
        Assert.Contains(reason, notice.Subject);
    }

    [Fact]
    public void Model_that_fails_only_when_run_gives_a_notice()
    {
        Save("m", "cii", 0, [("speed_kn", 1)]);
        var file = Onnx.ModelProto.Parser.ParseFrom(File.ReadAllBytes(_scratch.PathOf("m.onnx")));

        // Takes the speed for an index into a tensor of one number.
        var toInteger = new Onnx.AttributeProto { Name = "to", Type = Onnx.AttributeProto.Types.AttributeType.Int, I = 7 };
        file.Graph.Node.Clear();
        file.Graph.Node.Add(
        [
            new() { OpType = "Cast", Input = { "features" }, Output = { "index" }, Attribute = { toInteger } },
            new() { OpType = "Gather", Input = { file.Graph.Initializer[0].Name, "index" }, Output = { "prediction" } },
        ]);
        File.WriteAllBytes(_scratch.PathOf("m.onnx"), file.ToByteArray());
        Assert.Null(Score(Day()));
        Assert.Contains("Copy or export it again", Assert.Single(_notices).Subject);
    }

    [Fact]
    public void Day_in_port_gives_no_prediction_and_no_notice()
    {
        Save("a", "cii", 5, [("co2_t", 1)]);
        Save("b", "fuel_t", 5, [("speed_kn", 1)]);
        Assert.Null(Score(Day(speed: 0)));
        Assert.Empty(_notices);
    }

    [Fact]
    public void Threads_get_the_answers_of_their_own_days()
    {
        Save("m", "cii", 0, [("speed_kn", 2)]);
        using var folder = ModelFolder.Open(_scratch.Folder);
        Parallel.For(1, 2_000, i => Assert.Equal(2.0 * i, folder.Score(Day(speed: i), _notices.Add)!.PredictedCii));
    }

    [Fact]
    public void Folder_without_a_usable_model_is_refused_with_the_cause()
    {
        Assert.Contains("no such folder", Refusal(_scratch.PathOf("absent")));
        Assert.Contains("no .onnx file", Refusal(_scratch.Folder));
        Save("m", null, 0, [("speed_kn", 1)]);
        Assert.Contains("m.onnx: the model does not name", Refusal(_scratch.Folder));
        _scratch.Write("m.onnx", "half a file");
        Assert.Contains("m.onnx: this is not an ONNX model", Refusal(_scratch.Folder));

        static string Refusal(string folder) => Assert.Throws<InputException>(() => ModelFolder.Open(folder)).Message;
    }

    public void Dispose() => _scratch.Dispose();

    // One tonne of fuel and three of CO2 an hour.
    private static Window Day(double elapsed = 24, double covered = 24, double speed = 15)
    {
        var day = new Interval { Start = Midnight, End = Midnight.AddHours(elapsed), Grain = Period.Day };
        day.Totals.AddFuel(0, covered, cf: 3);
        day.Totals.CoveredSeconds = covered * 3600;
        day.Totals.DistanceNm = speed * covered;
        day.Totals.UnderWaySeconds = speed > 0 ? covered * 3600 : 0;
        day.Totals.Observe(Signal.Speed, speed, day.Totals.UnderWaySeconds);
        return new(Roro, day, null);
    }

    private DayScore? Score(Window day)
    {
        using var folder = ModelFolder.Open(_scratch.Folder);
        return folder.Score(day, _notices.Add);
    }

    private string Save(string name, string? target, double intercept, (string Name, double Weight)[] terms, string? ship = null)
    {
        var unscaled = new Scaler(new double[terms.Length], [.. terms.Select(_ => 1.0)]);
        var file = OnnxGraph.Export(
            new LinearRegressor(unscaled, [.. terms.Select(term => term.Weight)], intercept),
            new() { Features = [.. terms.Select(term => term.Name)], Target = target, Ship = ship is null ? null : new(ship) });
        File.WriteAllBytes(_scratch.PathOf($"{name}.onnx"), file);
        return Convert.ToHexStringLower(SHA256.HashData(file))[..8];
    }
}
