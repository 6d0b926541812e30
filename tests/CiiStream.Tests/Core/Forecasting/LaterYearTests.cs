using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Windows;
using CiiStream.Simulation;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Core.Forecasting.SimulatedDays;

namespace CiiStream.Tests.Core.Forecasting;

public sealed class LaterYearTests
{
    private const int Next = Year + 1;

    private static readonly Scenario Liner = Scenarios.Steady(Year);
    private static readonly Window LinersLastDay = Liner.Days()[^1];
    private static readonly Window RorosDay = Scenarios.Drifting(Year).Days(Day(12, 24))[^1];
    private static readonly FuelGrade Fame = FuelGrade.Biofuel("fame", 20, 37, FuelGrade.Standard["mgo"]);

    [Fact]
    public void A_speed_from_a_date_next_year_ends_as_promised_and_goes_on_in_the_year_after()
    {
        var plan = new Plan { SpeedKn = 15, SpeedFrom = Day(7, 1, Next) };
        var sailed = (Liner with { OrderedSpeed = new(Day(7, 1, Next), 15) }).Simulate();

        foreach (var year in new[] { Next, Next + 1 })
        {
            var portDays = (DateTime.IsLeapYear(year) ? 366 : 365) - (sailed.TruthOf(year).Tally.HoursUnderWay / 24);
            var promise = Evaluate(plan with { Year = year, PortDays = portDays }).Planned.Cii;
            Assert.Equal(promise, sailed.TruthOf(year).Cii!.Value, promise * 0.03);
        }
    }

    [Fact]
    public void A_ship_that_has_sailed_at_an_E_for_weeks_has_an_E_next_year()
    {
        var fields = new WindowFields([RorosDay.Ship]).Row(RorosDay).ToDictionary(field => field.Name, field => field.Value.Text);

        Assert.Equal(("D", "D"), (fields["projected_rating"], fields["rating_in_2026"]));
        Assert.Equal(("E", "E"), (fields["next_year_rating"], fields["rating_in_2027"]));
    }

    [Fact]
    public void A_trend_of_the_last_weeks_is_not_continued_into_a_later_year()
    {
        var forecast = RorosDay.Forecast!;

        // The ro-ro's coating costs 0.09 % a day. A usual hull loses 1.5 % a year, which is continued for half a year.
        Assert.InRange(forecast.FoulingAt(Day(12, 31)), 1.003, 1.01);
        Assert.Equal(1.0075, forecast.FoulingAt(Day(12, 31, Next)), 1e-4);
    }

    [Fact]
    public void The_outlook_for_next_year_does_not_jump_at_New_Year()
    {
        var days = Scenarios.Drifting(Year).Days(Day(1, 2, Next));

        var outlook = days[^2].Forecast!.ProjectLater(Next)!.Cii;

        Assert.Equal(outlook, days[^1].Projection!.Cii, outlook * 0.01);
    }

    [Fact]
    public void A_date_alone_changes_nothing_even_for_a_hull_that_fouls_fast()
    {
        var dated = Planner.Evaluate(RorosDay, new() { Year = Next, SpeedFrom = Day(5, 1, Next) }, null);

        Assert.Equal(RorosDay.Forecast!.ProjectLater(Next)!.Cii, dated.Planned.Cii, 1e-9);
    }

    [Fact]
    public void A_docking_takes_its_days_from_each_year_that_it_touches_and_its_gain_stays()
    {
        var docking = new Plan { Docking = Day(12, 22, Next), DockingDays = 30, HullGain = 0.1 };

        Assert.Equal(355.0 / 365, Miles(Next), 1e-9);
        Assert.Equal(346.0 / 366, Miles(Next + 1), 1e-9);
        Assert.Equal(
            Evaluate(new() { Year = Next + 2, HullGain = 0.1 }).Planned.Cii,
                Evaluate(docking with { Year = Next + 2 }).Planned.Cii);
        Assert.Equal(265 * 24, Evaluate(docking with { Year = Next, PortDays = 100 }).Rest.SeaHours, 1e-6);

        double Miles(int year) =>
            Evaluate(docking with { Year = year }).Rest.DistanceNm / Evaluate(new() { Year = year }).Rest.DistanceNm;
    }

    [Fact]
    public void The_solved_share_of_biofuel_earns_the_target_and_a_per_cent_less_does_not()
    {
        var plan = new Plan { Year = Next, Fuel = Fame, FuelFrom = Day(4, 1, Next), Target = Rating.B };

        var share = Evaluate(plan with { Fuel = null, Biofuel = Fame }).MinFuelShare!.Value;

        Assert.Equal(Rating.B, Evaluate(plan with { FuelShare = share }).Planned.Rating);
        Assert.Equal(Rating.C, Evaluate(plan with { FuelShare = share - 0.01 }).Planned.Rating);
        Assert.Null(Evaluate(plan with { FuelFrom = Day(12, 20, Next) }).MinFuelShare);
    }

    [Fact]
    public void A_plan_states_its_start_and_warns_of_old_data()
    {
        var outcome = Evaluate(new() { Year = Next });

        Assert.Equal("2027-01-01T00:00:00Z", outcome.Fields.Single(field => field.Name == "start").Value.Text);
        Assert.Equal(outcome.Warnings, outcome.AskedAt(Day(1, 15, Next)).Warnings);
        Assert.StartsWith(
            "The data ends on 2026-12-31, 59 days ago.", outcome.AskedAt(Day(3, 1, Next)).Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void The_command_gives_three_years_each_under_its_own_limits()
    {
        var rows = CliRunner.Json(ProjectionTests.Arguments("plan", "bulk-noon", "--rules-year", "2026", "--three-years"))
            .AsArray();

        Assert.Equal([2017, 2018, 2019], rows.Select(row => row.Number("year")));
        Assert.Equal((100 - 18.875) / (100 - 13.625), rows[2].Number("required_cii") / rows[0].Number("required_cii"), 1e-9);
    }

    private static PlanOutcome Evaluate(Plan plan) => Planner.Evaluate(LinersLastDay, plan, null);
}
