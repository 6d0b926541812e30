using CiiStream.Core.Advice;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Models;
using CiiStream.Simulation;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Core.Forecasting.SimulatedDays;

namespace CiiStream.Tests.Core.Forecasting;

public sealed class PlanTests(ITestOutputHelper output)
{
    private static readonly DateTime July = Day(7);

    [Theory]
    [InlineData("tern", Rating.A)]
    [InlineData("heron", Rating.C)]
    [InlineData("gannet", Rating.B)]
    [InlineData("puffin", Rating.C)]
    [InlineData("petrel", Rating.A)]
    [InlineData("skua", Rating.D)]
    public void Keeping_to_the_highest_speed_and_the_port_days_ends_within_two_per_cent_of_the_promise(string id, Rating target)
    {
        using var models = ModelFolder.Open(Path.Combine(Paths.Repository, "models"));
        var scenario = Scenarios.Fleet(Year).Single(ship => ship.Id == id);
        var today = scenario.Days(July, models)[^1];
        var (speed, isFastestSailed) = Planner.MaxSpeed(today.Forecast!, target)!;
        var sailed = (scenario with { OrderedSpeed = new(July, speed) }).Simulate();
        var portDays = 184 - (sailed.TruthOf(July, Day(1, 1, Year + 1)).Tally.HoursUnderWay / 24);

        var promise = Planner.Evaluate(today, new() { SpeedKn = speed, PortDays = portDays }, null).Planned;

        var truth = sailed.TruthOf(Year).Cii!.Value;
        output.WriteLine($"{id} at {speed} kn: {(truth / promise.Cii) - 1:P2}");
        Assert.Equal(target, Planner.Evaluate(today, new() { SpeedKn = speed }, null).Planned.Rating);
        Assert.Equal(
            isFastestSailed ? target : target + 1,
                Planner.Evaluate(today, new() { SpeedKn = speed + 0.01 }, null).Planned.Rating);
        Assert.Equal(promise.Cii, truth, promise.Cii * 0.02);
    }

    [Fact]
    public void Where_the_fastest_day_earns_the_target_the_verdict_says_that_speed_is_no_limit()
    {
        var days = Scenarios.ChangingFuel(Year).Days(July);

        var outcome = Planner.Evaluate(days[^1], new() { Target = Rating.D }, null);

        Assert.InRange(
            outcome.MaxSpeed!.Kn, 15, days.Where(day => day.HoursUnderWay > 0).Max(d => d.DistanceNm / d.HoursUnderWay));
        Assert.StartsWith("Speed is no limit", outcome.Verdict, StringComparison.Ordinal);
        Assert.Equal(outcome.MaxSpeed, Planner.MaxSpeed(days[^1].Forecast!, Rating.D));
    }

    [Fact]
    public void A_trim_that_the_advice_is_against_saves_nothing()
    {
        var today = Scenarios.Docking(Year).Days(Day(3), alter: ship => ship with { Advice = new() { BestTrimM = -1 } })[^1];

        var nearer = Planner.Evaluate(today, new() { TrimM = 0 }, null);

        Assert.Equal(today.Projection!.Cii, nearer.Planned.Cii);
        Assert.Contains(nearer.Warnings, warning => warning.Contains("burns least at -1.0 m", StringComparison.Ordinal));
        Assert.True(Planner.Evaluate(today, new() { TrimM = -1 }, null).Planned.Cii < nearer.Planned.Cii);
    }

    [Fact]
    public void A_change_of_fuel_is_costed_by_energy()
    {
        var (scenario, methanol) = (Scenarios.Steady(Year), FuelGrade.Standard["methanol"]);
        var today = scenario.Days(July)[^1];

        var gain = Planner.Evaluate(today, new() { Fuel = methanol }, null).Planned.Cii / today.Projection!.Cii;

        var truth = (scenario with { FuelChange = new(July, methanol) }).Simulate().TruthOf(Year).Cii / scenario.Simulate()
            .TruthOf(Year).Cii;
        Assert.Equal(truth!.Value, gain, 0.003);
    }

    [Fact]
    public void Port_and_auxiliary_fuel_do_not_fall_with_speed()
    {
        var scenario = Scenarios.Steady(Year);
        var (today, truth) = (scenario.Days(July)[^1], scenario.Design);

        var crawling = Planner.Evaluate(today, new() { SpeedKn = 3, PortDays = 0 }, null);
        var moored = Planner.Evaluate(today, new() { SpeedKn = 3, PortDays = 184 }, null);

        Assert.InRange(crawling.Rest.Co2Tonnes / (184 * 24 * truth.AuxiliaryTonnes(isUnderWay: true) * 3.206), 0.9, 1.2);
        Assert.InRange(
            moored.Rest.Co2Tonnes / (184 * 24 * (truth.AuxiliaryTonnes(false) + truth.BoilerTonnes(false)) * 3.206), 0.9, 1.1);
        Assert.Contains(crawling.Warnings, warning => warning.Contains("outside", StringComparison.Ordinal));
    }

    [Fact]
    public void A_clean_hull_and_the_best_trim_help_and_days_in_port_harm()
    {
        var today = Scenarios.Docking(Year).Days(Day(3))[^1];

        Assert.Equal(today.Projection!.Cii, Cii(new()));
        Assert.InRange(Cii(new() { HullGain = 0.1 }) / Cii(new()), 0.91, 0.94);
        Assert.True(Cii(new() { TrimM = 0.6 }) < Cii(new()));
        Assert.True(Cii(new() { PortDays = 200 }) > Cii(new()));

        double Cii(Plan plan) => Planner.Evaluate(today, plan, null).Planned.Cii;
    }

    [Fact]
    public void Late_in_a_bad_year_no_speed_earns_the_target()
    {
        var outcome = Planner.Evaluate(Scenarios.LongPortStays(Year).Days(Day(12))[^1], new(), null);

        Assert.Null(outcome.MaxSpeed);
        Assert.StartsWith(
            "No speed earns C this year. Plan 2027, which is heading for E. Up to ", outcome.Verdict, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(16.4, 6, 12.349, 12.34, false)]
    [InlineData(16.409, 6, 20, 16.4, true)]
    [InlineData(16.4, 0, 3.005, 3.0, false)]
    [InlineData(16.4, 0, 2, null, null)]
    public void The_highest_speed_is_rounded_down_and_never_above_the_fastest_day(
        double fastest, double earnsFrom, double earnsTo, double? kn, bool? isFastest)
    {
        var limit = SpeedLimit.Find(fastest, speed => speed >= earnsFrom && speed <= earnsTo);

        Assert.Equal((kn, isFastest), (limit?.Kn, limit?.IsFastestSailed));
    }

    [Fact]
    public void Advice_gives_tonnes_a_day_and_the_effect_on_the_year()
    {
        var scenario = Scenarios.Steady(Year);
        var day = scenario.Days(July).Last(day => day.HoursUnderWay == 24 && day.Mean(Signal.WindSpeed) > 12);
        var speed = day.DistanceNm / 24;

        var advice = Savings.AddTo(Advisor.Advise(new(), day.Mean, null).Single(advice => advice.Id == "wind"), day, null);

        var halfYear = scenario.Simulate().TruthOf(Day(1), July).Tally;
        var perDay = (double kn) =>
            halfYear.MainT / halfYear.HoursUnderWay * 24 * Math.Pow(kn * halfYear.HoursUnderWay / halfYear.DistanceNm, 3);

        // The day's miles take longer, and the other engines run for that time too.
        var longer = speed / (speed - 1);
        var others = (day.FuelTonnesOf(use => !use.CanPropel) ?? 0) * (longer - 1);
        Assert.InRange(advice.SavingTonnesPerDay!.Value / (perDay(speed) - (longer * perDay(speed - 1)) - others), 0.9, 1.1);
        Assert.True(advice.YearCiiChange < 0);
        Assert.Contains("t a day", advice.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_saving_that_rounds_to_nothing_is_not_put_into_words()
    {
        var day = Scenarios.Steady(Year).Days(July).Last(day => day.HoursUnderWay == 24);
        var advice = new Recommendation("wind", "Slow down.") { Remedy = (Signal.Speed, day.Mean(Signal.Speed)!.Value - 1e-4) };

        var costed = Savings.AddTo(advice, day, null);

        Assert.InRange(costed.SavingTonnesPerDay!.Value, 1e-5, 0.005);
        Assert.Equal("Slow down.", costed.Text);
    }

    [Fact]
    public void Late_in_the_year_a_small_saving_is_given_in_tonnes_alone()
    {
        var day = Scenarios.Steady(Year).Days(Day(12).AddDays(25)).Last(day => day.HoursUnderWay == 24);
        var advice = new Recommendation("wind", "Slow down.") { Remedy = (Signal.Speed, day.Mean(Signal.Speed)!.Value - 0.005) };

        var costed = Savings.AddTo(advice, day, null);

        Assert.InRange(costed.YearCiiChange!.Value, -0.0005, 0);
        Assert.EndsWith(" t a day for the same miles.", costed.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_command_plans_from_a_real_log()
    {
        string[] args = ProjectionTests.Arguments("plan", "bulk-noon", "--until", "2016-07-01", "--rules-year", "2026");

        var (now, slower) = (CliRunner.Json(args), CliRunner.Json([.. args, "--speed", "9", "--clean-hull"]));

        Assert.Equal(184, now.Number("days_left"));
        Assert.Equal(now.Number("projected_cii"), now.Number("planned_cii"));
        Assert.True(slower.Number("planned_cii") < now.Number("planned_cii"));
    }

    [Theory]
    [InlineData("no days are left")]
    [InlineData("2015 is over", "--year", "2015")]
    [InlineData("--depart in place of --year", "--year", "2017", "--distance", "3000")]
    [InlineData("before the data ends", "--year", "2017", "--docking", "2016-05-01")]
    [InlineData("docking's date", "--year", "2017", "--docking-days", "10")]
    [InlineData("Check its date", "--three-years", "--docking", "9999-12-31")]
    [InlineData("too little history", "--until", "2015-01-05")]
    [InlineData("184 days left", "--until", "2016-07-01", "--port-days", "200")]
    [InlineData("Did you mean \"methanol\"", "--fuel", "metanol")]
    [InlineData("from A to D", "--until", "2016-07-01", "--target", "E")]
    public void A_plan_that_cannot_be_is_refused(string message, params string[] args) =>
        Assert.Contains(
            message, CliRunner.Refusal(ProjectionTests.Arguments("plan", "bulk-noon", args)), StringComparison.Ordinal);
}
