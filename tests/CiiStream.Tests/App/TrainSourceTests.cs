using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Tests.Service;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.App;

/// <summary><c>train</c> on logs and stores, and its cleaning.</summary>
public sealed class TrainSourceTests : IDisposable
{
    // Twenty days at 10 to 14 kn and 100 L a mile, which are 0.09 t. Every fifth day is in port.
    private static readonly SampleLog Voyages = SampleLog.Steady(hours: 0) with
    {
        Rows =
        [
            .. from hour in Enumerable.Range(0, (20 * 24) + 1)
               let speed = hour / 24 % 5 == 4 ? 0 : 10 + (hour / 24 % 5) + (hour / 240)
               select Invariant($"{SampleLog.Start.AddHours(hour):s}Z,{speed},{100 * speed},{8 + (hour / 24 % 3)}"),
        ],
    };

    private readonly TempFolder _scratch = new();

    private string Model => _scratch.PathOf("m.onnx");

    [Theory]
    [InlineData("day", "fuel_t", 0.09 * 250)]
    [InlineData("day", "fuel_t_per_nm", 0.09)]
    [InlineData("hour", "fuel_t", 0.09 * 250)]
    [InlineData("hour", "cii", 0.09 * 3.114e6 / 60_000)]
    [InlineData("day", "ytd_cii", 0.09 * 3.114e6 / 60_000)]
    public async Task Log_and_store_give_the_same_model_and_it_is_right(string window, string target, double expected)
    {
        string[] options = ["--window", window, "--target", target, "--features", "distance_nm", "--algorithm", "linear"];
        CliRunner.Json([.. FromLog(), .. options]);
        var fromLog = File.ReadAllBytes(Model);

        await using var service = await Voyages.ServeAsync(_scratch);
        await service.SendAsync(Voyages.Csv);
        await service.WindowsAsync(Period.Day);
        CliRunner.Json(
            ["train", "--data", _scratch.PathOf("data"), "--fleet", Voyages.FleetIn(_scratch), "--out", Model, .. options]);

        Assert.Equal(fromLog, File.ReadAllBytes(Model));
        using var model = OnnxModel.Load(Model);
        Assert.Equal(expected, model.Predict([250])!.Value, 1e-3);
        Assert.Equal(("aurora", window), (model.Card.Ship!.Id, $"{model.Card.Period}".ToLowerInvariant()));
    }

    [Fact]
    public void Usual_features_are_those_that_the_log_has_and_never_fuel() => Assert.Equal(
        ["speed_kn", "draft_m"],
        CliRunner.Json([.. FromLog(), "--window", "hour"])["features"]!.AsArray().Select(name => (string?)name));

    [Fact]
    public void Dates_bound_the_rows_and_days_in_port_have_no_cii()
    {
        var result = CliRunner.Json([.. FromLog(), "--from", "2024-03-09", "--until", "2024-03-19", "--features", "speed_kn"]);
        Assert.Equal(8, result.Number("train_rows") + result.Number("test_rows"));
    }

    [Fact]
    public void Test_part_can_be_whole_legs()
    {
        var result = CliRunner.Json([.. FromLog(), "--features", "speed_kn", "--voyage", "leg", "--test-fraction", "0.3"]);
        Assert.Equal((12, 4), (result.Number("train_rows"), result.Number("test_rows")));
    }

    [Fact]
    public void Cumulative_cii_of_a_real_year_stands_beside_its_last_known_value()
    {
        var outcome = CliRunner.Run(
            "train", Paths.Shared("data/lpg-hourly/log.csv"), "--logs", "--fleet", Paths.Shared("data/lpg-hourly/fleet.toml"),
            "--window", "hour", "--target", "ytd_cii", "--from", "2018-01-01", "--until", "2019-01-01", "--test-fraction", "0.25",
            "--algorithm", "boosted", "--trees", "300", "--depth", "4", "--out", Model, "--format", "json");
        var result = outcome.Json;

        // The year's CII and the baseline's figures were computed from the log, apart from the product.
        Assert.Equal(5.296, result.Number("last_actual"), 5.296 * 0.005);
        Assert.Equal(5.163, result.Number("last_baseline"), 5.163 * 0.005);
        Assert.Equal(0.093, result.Number("baseline_rmse"), 0.005);
        Assert.Equal(5.296, result.Number("last_predicted"), 5.296 * 0.03);
        Assert.Contains("no better than the training part's last value", outcome.Error);
    }

    [Theory]
    [InlineData("day")]
    [InlineData("hour")]
    public void Cumulative_cii_to_learn_from_has_the_opening_balance_and_the_claims(string window)
    {
        var log = Voyages.WithFleet("layout = \"aurora\"", """
            layout = "aurora"
            opening = { until = 2024-03-04, distance_nm = 10000, fuel_t = { hfo = 2000 } }
            correction = [{ kind = "safety", from = 2024-03-05, until = 2024-03-07 }]
            """);

        var result = CliRunner.Json(
            "train", _scratch.Write("log.csv", log.Csv), "--logs", "--fleet", log.FleetIn(_scratch), "--out", Model,
            "--window", window, "--target", "ytd_cii");

        // Four legs of days at 10, 11, 12 and 13 kn, the last two a knot faster, less the two days that are claimed.
        var miles = 24 * ((4 * 46) + (2 * 4) - 11 - 12);
        Assert.Equal(3.114e6 * (2000 + (0.09 * miles)) / 60_000 / (10_000 + miles), result.Number("last_actual"), 0.01);
    }

    [Fact]
    public void Last_cumulative_cii_is_rated_as_the_years()
    {
        // A bulk carrier of 60,000 DWT must reach 4.71 in 2024, and 4.67 is a C.
        var result = CliRunner.Json([.. FromLog(), "--target", "ytd_cii"]);
        Assert.Equal(("C", "C"), (result.Text("last_actual_rating"), result.Text("last_predicted_rating")));
    }

    [Theory]
    [InlineData("--three-sigma", "Removed 1 of 80 training rows")]
    [InlineData("--median-filter 3", "training values of fuel_t")]
    public void Cleaning_removes_a_spike_from_the_training_rows_and_leaves_the_test_rows(string option, string account)
    {
        var rows = Enumerable.Range(0, 100).Select(i => $"{i},{100 * i},{(2 * i) + (i is 40 or 90 ? 500 : 0)}\n");
        var outcome = CliRunner.Run(
        [
            "train", _scratch.Write("t.csv", $"speed_kn,shaft_power_kw,fuel_t\n{string.Concat(rows)}"), "--target", "fuel_t",
            "--algorithm", "linear", "--out", Model, "--format", "json", .. option.Split(' '),
        ]);

        Assert.Contains(account, outcome.Error);
        Assert.Equal(500.0 / 20, outcome.Json.Number("test_mae"), 0.1);
    }

    [Theory]
    [InlineData("--from 2025-01-01", "no day of ship \"aurora\" is left")]
    [InlineData("--target fuel", "Did you mean \"fuel_t\"?")]
    [InlineData("--median-filter 4", "Give an odd number")]
    [InlineData("--median-filter 3 --features speed_kn", "is for draft, trim and fuel")]
    [InlineData("--power rpm", "--power needs --three-sigma")]
    [InlineData("--three-sigma", "No line of fuel_t against shaft_power_kw")]
    public void Bad_options_are_refused_and_nothing_is_written(string options, string cause)
    {
        Assert.Contains(cause, CliRunner.Refusal([.. FromLog(), .. options.Split(' ')]));
        Assert.False(File.Exists(Model));
    }

    [Fact]
    public void Log_given_as_a_table_is_told_the_flag() =>
        Assert.Contains("add --logs", CliRunner.Refusal([.. FromLog().Where(word => word != "--logs")]));

    [Fact]
    public void Table_that_runs_backwards_is_pointed_out()
    {
        var rows = Enumerable.Range(0, 20).Select(i => $"2024-01-{30 - i},{i},{i % 7}\n");
        var table = _scratch.Write("t.csv", $"date,speed_kn,cii\n{string.Concat(rows)}");
        Assert.Contains("the test is on the oldest", CliRunner.Run("train", table, "--out", Model).Error);
    }

    public void Dispose() => _scratch.Dispose();

    private string[] FromLog() =>
        ["train", _scratch.Write("log.csv", Voyages.Csv), "--logs", "--fleet", Voyages.FleetIn(_scratch), "--out", Model];
}
