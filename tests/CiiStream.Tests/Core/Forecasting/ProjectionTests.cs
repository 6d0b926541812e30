using System.Globalization;
using System.Text.Json.Nodes;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Simulation;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Core.Forecasting.SimulatedDays;

namespace CiiStream.Tests.Core.Forecasting;

public sealed class ProjectionTests(ITestOutputHelper output)
{
    private static readonly string[] Projected = ["projected_cii", "projected_low", "projected_high", "projection_basis"];

    [Fact]
    public void On_real_years_it_beats_carrying_forward_and_its_band_is_honest()
    {
        var (bulk, lpg) = (Run("replay", "bulk-noon"), Run("replay", "lpg-hourly"));
        var trials = (from year in new (JsonArray Days, int Name, double Truth)[] { (bulk, 2015, 2.4859), (bulk, 2016, 2.6263),
            (lpg, 2018, 5.296) }
                      from month in Enumerable.Range(1, 11)
                      let day = year.Days.Last(
                          day => day.Text("start")!.StartsWith($"{year.Name}-{month:00}", StringComparison.Ordinal))
                      let truth = year.Truth
                      select (Month: month, Error: Math.Abs((day.Number("projected_cii") / truth) - 1),
                          Carried: Math.Abs((day.Number("ytd_cii") / truth) - 1),
                          IsHeld: day.Number("projected_low") <= truth && truth <= day.Number("projected_high"),
                          Width: (day.Number("projected_high") - day.Number("projected_low")) / truth)).ToList();

        output.WriteLine($"error {trials.Average(t => t.Error):P1} "
            + $"({string.Join(' ', trials.Chunk(11).Select(year => $"{year.Average(t => t.Error):P1}"))}), "
            + $"held {trials.Count(t => t.IsHeld)} of 33, width {trials.Average(t => t.Width):P1}");
        Assert.Equal(0.093, trials.Average(t => t.Carried), 0.001);
        Assert.InRange(trials.Average(t => t.Error), 0, 0.082);
        Assert.InRange(trials.Count(t => t.IsHeld) / 33.0, 0.8, 1);
        Assert.InRange(trials.Average(t => t.Width), 0, 0.30);
        var widths = trials.GroupBy(t => t.Month / 4, (_, all) => all.Average(t => t.Width)).ToList();
        Assert.Equal(widths.OrderDescending(), widths);
    }

    [Fact]
    public void On_200_simulated_years_the_band_holds_the_truth_nine_times_in_ten()
    {
        var trials = ParallelEnumerable.Range(1, 100).SelectMany(seed =>
        {
            var scenario = RandomScenario.Of(Year, seed);
            var ship = scenario.Simulate();
            return Backtest.Points(scenario.Days()).Select(trial => trial with { TrueCii = ship.TruthOf(trial.Year).Cii!.Value });
        }).ToList();

        output.WriteLine(string.Join(", ", Backtest.Summary(trials).Select(field => $"{field.Name} {field.Value}")));
        Assert.Equal(200, trials.DistinctBy(trial => (trial.Ship, trial.Year)).Count());
        Assert.InRange((double)trials.Count(trial => trial.IsInRange) / trials.Count, 0.85, 0.95);
        var widths = trials.GroupBy(trial => trial.Month).OrderBy(month => month.Key)
            .Select(month => month.Average(trial => trial.Width)).ToList();
        Assert.Equal(widths.OrderDescending(), widths);
    }

    [Fact]
    public void A_long_steady_history_narrows_the_band()
    {
        var widths = Backtest.Points(Scenarios.Steady(Year).Days()).Where(trial => trial.Month == 2).Select(trial => trial.Width)
            .ToList();

        Assert.True(widths[1] < widths[0] / 2, $"{widths[0]} in its first February, {widths[1]} in its second");
    }

    [Theory]
    [InlineData("bulk-noon", "2015-08-17")]
    [InlineData("bulk-noon", "2016-03-01")]
    [InlineData("lpg-hourly", "2018-06-10")]
    public void No_projection_uses_data_from_after_its_day(string log, string until)
    {
        var (whole, cut) = (Run("replay", log), Run("replay", log, "--until", until));

        // A timed log's last day lacks the reading at midnight that closes it.
        var days = log == "bulk-noon" ? cut.Count : cut.Count - 1;
        Assert.Contains(cut, day => day!["projected_cii"] is not null);
        Assert.Equal(whole.Take(days).Select(Projection), cut.Take(days).Select(Projection));

        static string Projection(JsonNode? day) => string.Join(' ', Projected.Select(field => day![field]));
    }

    [Theory]
    [InlineData("bulk-noon", "2016-12-31", 2.6263)]
    [InlineData("lpg-hourly", "2018-12-31", 5.296)]
    public void On_31_December_it_is_the_attained_CII(string log, string date, double attained)
    {
        var day = Run(
            "replay", log, "--until", $"{DateTime.Parse(date, CultureInfo.InvariantCulture).AddDays(1):yyyy-MM-dd}")[^1];

        Assert.StartsWith(date, day.Text("start"), StringComparison.Ordinal);
        Assert.Equal(attained, day.Number("ytd_cii"), attained * 0.005);
        Assert.All(Projected[..3], field => Assert.Equal(day.Number("ytd_cii"), day.Number(field)));
    }

    [Fact]
    public void With_too_little_history_it_says_so()
    {
        var day = Run("replay", "bulk-noon", "--until", "2015-01-08")[^1];

        Assert.Equal("too_little_history", day.Text("projection_basis"));
        Assert.Null(day!["projected_cii"]);
    }

    [Fact]
    public void The_budget_and_the_needed_CII_land_the_year_on_its_target()
    {
        var day = Scenarios.Drifting(Year).Days(Day(9))[^1];
        var (year, projection) = (day.YearToDate!, day.Projection!);

        var milesLeft = projection.Co2BudgetTonnes!.Value * 1e6 / 26_000 / projection.RestOfYearCii!.Value;
        var landed = (year.Co2Tonnes + projection.Co2BudgetTonnes) * 1e6 / 26_000 / (year.DistanceNm + milesLeft);
        Assert.Equal(day.Requirement!.Boundaries.Upper, landed!.Value, 1e-9);
        Assert.Equal(
            Scenarios.Drifting(Year).Simulate().TruthOf(Day(9), Day(1, 1, Year + 1)).DistanceNm, milesLeft, milesLeft * 0.05);
        Assert.Equal(1, projection.Chances.Sum(), 1e-12);
        Assert.Equal(projection.Chances.Max(), projection.Chances[(int)Rating.D]);
    }

    [Fact]
    public void The_same_performance_earns_worse_ratings_as_the_limits_tighten()
    {
        // 20.8251 against a reference line of 19.149: E begins at 1.27 times a requirement that is 13.625 % lower in 2027.
        var year = Run("replay", "roro-days", "--window", "year")[0];
        var (cii, reference) = (year.Number("projected_cii"), 17.8088 / 0.93);

        Assert.Null(year!["rating_in_2023"]);
        foreach (var (later, reduction) in new[] { (2024, 0.07), (2027, 0.13625), (2030, 0.215) })
        {
            var ratio = cii / (reference * (1 - reduction));
            Assert.Equal(ratio > 1.27 ? "E" : ratio > 1.08 ? "D" : "C", year.Text($"rating_in_{later}"));
        }
    }

    [Fact]
    public void A_fuel_model_is_used_where_there_is_one()
    {
        using var models = ModelFolder.Open(Path.Combine(Paths.Repository, "models"));
        var (plain, modelled) = (Trials(null), Trials(models));

        output.WriteLine(
            $"error {plain.Average(trial => trial.Error):P2} without, {modelled.Average(trial => trial.Error):P2} with");
        Assert.All(modelled, trial => Assert.True(trial.Projection.UsesModel));
        Assert.DoesNotContain(plain, trial => trial.Projection.UsesModel);
        Assert.NotEqual(plain[0].Projection.Cii, modelled[0].Projection.Cii);
        Assert.InRange(modelled.Average(trial => trial.Error), 0, modelled.Average(trial => trial.CarriedError));

        static List<BacktestPoint> Trials(IDayScorer? models) =>
            [.. Scenarios.Fleet(Year).SelectMany(ship => Backtest.Points(ship.Days(models: models)))
                .Where(trial => trial.Year == Year)];
    }

    [Fact]
    public void Backtest_gives_each_month_beside_carrying_forward()
    {
        var months = Run("backtest", "bulk-noon");

        Assert.Equal(12, months.Count);
        Assert.Equal(("all", 22), (months[^1].Text("month"), months[^1].Number("projections")));
        Assert.Equal((13.9 + 6.0) / 2, months[^1].Number("carried_forward_error_pct"), 0.1);
    }

    [Fact]
    public void Backtest_needs_a_year_that_has_ended() =>
        Assert.Contains("last week of December", CliRunner.Refusal(Arguments("backtest", "roro-days")), StringComparison.Ordinal);

    internal static string[] Arguments(string command, string log, params string[] more) =>
    [
        command, Directory.GetFiles(Paths.Shared($"data/{log}"), "*.csv")
            .Single(file => !file.EndsWith("under-way.csv", StringComparison.Ordinal)),
        "--fleet", Paths.Shared($"data/{log}/fleet.toml"), .. more,
    ];

    private static JsonArray Run(string command, string log, params string[] more) =>
        CliRunner.Json(Arguments(command, log, more)).AsArray();
}
