using System.Text.Json.Nodes;
using CiiStream.Models;
using CiiStream.Tests.Support;
using CiiStream.Training;

namespace CiiStream.Tests.Training;

public sealed class FuelModelTests : IDisposable
{
    private static readonly ModelCard Hours =
        new() { Features = ["speed_kn", "wind_speed_ms", "wave_height_m", "wind_angle_deg"], Target = "fuel_t" };

    private readonly TempFolder _scratch = new();

    [Fact]
    public void Daily_model_follows_the_cube_of_speed_beyond_what_it_has_seen()
    {
        Sample[] days =
        [
            .. from speed in Enumerable.Range(8, 5)
               from hours in (double[])[6, 12, 24]
               select new Sample([speed * hours, hours, speed], 4 + (hours * Math.Pow(speed, 3) / 1000)),
        ];
        var card = new ModelCard { Features = ["distance_nm", "hours_under_way", "speed_kn"], Target = "fuel_t" };
        using var model = OnnxModel.Load(SampleTables.Train(days, card, Unpenalised(Algorithm.Daily)).File, "m.onnx");
        Assert.Equal(4 + (24 * 8), model.Predict([480, 24, 20])!.Value, 0.01);
    }

    // The hours of each class burn its own number, from 1 for calm and following to 9 for rough and ahead.
    [Theory]
    [InlineData(4.9, 0.9, 180, 1)]
    [InlineData(4.9, 0.9, 150, 2)]
    [InlineData(4.9, 0.9, 331, 3)]
    [InlineData(5, 0.5, -170, 4)]
    [InlineData(2, 1, 30, 5)]
    [InlineData(11, 2.5, 29, 6)]
    [InlineData(11.1, 0.5, 209, 7)]
    [InlineData(2, 2.6, 270, 8)]
    [InlineData(15, 4, 0, 9)]
    public void Each_weather_has_the_model_of_its_published_class(double wind, double waves, double angle, double expected)
    {
        var trained = SampleTables.Train(NineClasses(), Hours, Unpenalised(Algorithm.Segments));
        using var model = OnnxModel.Load(trained.File, "m.onnx");
        Assert.Equal(expected, model.Predict([12, wind, waves, angle])!.Value, 1e-4);
        Assert.Equal(expected, trained.Leaderboard.Winner.Model!.Predict([12, wind, waves, angle]), 1e-4);
    }

    [Fact]
    public void Thin_class_takes_the_model_of_all_rows()
    {
        // Ten hours are left of the last class. A model of all rows knows no direction, and gives the mean of rough weather.
        var rows = NineClasses()[..^90];
        var trained = SampleTables.Train(rows, Hours, Unpenalised(Algorithm.Segments));
        using var model = OnnxModel.Load(trained.File, "m.onnx");
        Assert.Equal(1, trained.Card.Training!.Settings!["thin_classes"]);
        Assert.Equal(((100 * 7) + (100 * 8) + (10 * 9.0)) / 210, model.Predict(rows[^1].Features)!.Value, 1e-3);
    }

    [Fact]
    public void K_means_puts_the_limits_midway_between_the_kinds_of_weather()
    {
        var recipe = Unpenalised(Algorithm.Segments) with { ClassLimits = ClassLimits.Kmeans };
        var found = SampleTables.Train(NineClasses(), Hours, recipe).Card.Training!.Settings!;
        Assert.Equal((4.5, 10.5), (found["calm_wind_speed_ms"], found["rough_wind_speed_ms"]));
        Assert.Equal((1.25, 3), (found["calm_wave_height_m"], found["rough_wave_height_m"]));
    }

    [Theory]
    [InlineData("published")]
    [InlineData("kmeans")]
    public void Segments_give_the_last_quarter_of_the_LPG_carrier_to_3_per_cent(string limits)
    {
        var result = Train(
            Paths.Shared("data/lpg-hourly/log.csv"), Paths.Shared("data/lpg-hourly/fleet.toml"),
            "--algorithm", "segments", "--class-limits", limits, "--test-fraction", "0.25");
        Assert.InRange(result.Number("test_total_error_pct"), -3, 3);
    }

    [Theory]
    [InlineData("daily")]
    [InlineData("segments")]
    public void Ship_with_AIS_alone_gets_its_year_from_a_simulated_sister(string algorithm)
    {
        CliRunner.Json("simulate", "--out", _scratch.PathOf("metered"));
        var truth = CliRunner.Json("simulate", "--out", _scratch.PathOf("sister"), "--seed", "2").AsArray()
            .Single(ship => ship.Text("ship") == "gannet");
        var (log, meteredFleet) = (_scratch.PathOf("metered/gannet.csv"), _scratch.PathOf("metered/fleet.toml"));
        Train(log, meteredFleet, "--algorithm", algorithm, "--group", "g1", "--test-fraction", "0");
        var inPort = CliRunner.Json("replay", log, "--fleet", meteredFleet).AsArray()
            .Where(day => day.Number("hours_under_way") == 0).Average(day => day.Number("fuel_t"));
        var fleet = _scratch.Write("fleet.toml", FormattableString.Invariant($"""
            [[ship]]
            id = "sister"
            type = "container"
            dwt = 62000
            group = "g1"
            estimate.port_t_day = {inPort:0.0}

            [layout.ais]
            time = "time"
            latitude = "latitude"
            longitude = "longitude"
            draft = "draft_m"
            wind_speed = "wind_speed_ms"
            wind_direction = "wind_direction_deg"
            wave_height = "wave_height_m"
            """));

        var year = CliRunner.Json(
            "replay", _scratch.PathOf("sister/gannet.csv"), "--fleet", fleet, "--models", _scratch.Folder, "--window", "year")[0];

        TestContext.Current.TestOutputHelper!.WriteLine($"{year.Number("fuel_t")} t of {truth.Number("fuel_t")}; port {inPort}");
        Assert.Equal("estimated", year.Text("fuel_basis"));
        Assert.InRange(year.Number("fuel_t") / truth.Number("fuel_t"), 0.97, 1.03);
    }

    [Theory]
    [InlineData("--algorithm segments", "needs wind_speed_ms")]
    [InlineData("--algorithm daily --select pca", "Leave out --select")]
    [InlineData("--algorithm daily --class-limits kmeans", "needs --algorithm segments")]
    [InlineData("--algorithm daily --test-from 2030-01-01", "rows on both sides")]
    [InlineData("--algorithm daily --test-from 2026-01-05 --test-fraction 0.5", "Give one")]
    public void What_cannot_be_fitted_is_refused(string options, string remedy)
    {
        var table = _scratch.Write("days.csv", "date,speed_kn,fuel_t\n"
            + string.Concat(Enumerable.Range(1, 9).Select(i => $"2026-01-0{i},{i},{i * i}\n")));
        var refusal = CliRunner.Refusal(["train", table, "--out", _scratch.PathOf("m.onnx"), .. options.Split(' ')]);
        Assert.Contains(remedy, refusal, StringComparison.Ordinal);
    }

    public void Dispose() => _scratch.Dispose();

    private static TrainingOptions Unpenalised(Algorithm algorithm) =>
        new(algorithm) { TestFraction = 0, Settings = new TrainingOptions(algorithm).Settings.Add(Setting.Alpha, 0) };

    private static Sample[] NineClasses()
    {
        var classes = from weather in new (double Wind, double Waves)[] { (2, 0.5), (7, 2), (14, 4) }
                      from angle in new double[] { 180, 90, 0 }
                      select new[] { 12, weather.Wind, weather.Waves, angle };
        return [.. classes.SelectMany((features, i) => Enumerable.Repeat(new Sample(features, i + 1), 100))];
    }

    private JsonNode Train(string log, string fleet, params string[] options) =>
        CliRunner.Json(["train", log, "--logs", "--fleet", fleet, "--out", _scratch.PathOf("m.onnx"), .. options]);
}
