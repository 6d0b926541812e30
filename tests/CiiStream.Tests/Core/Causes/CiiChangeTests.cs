using CiiStream.Core.Causes;
using CiiStream.Simulation;
using CiiStream.Tests.Core.Forecasting;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Core.Forecasting.SimulatedDays;

namespace CiiStream.Tests.Core.Causes;

public sealed class CiiChangeTests
{
    [Fact]
    public void Roro_is_worse_because_of_its_coating_and_its_speed()
    {
        var change = Scenarios.Drifting(Year).Days()[^1].Changes!.SinceLastYear!;

        Assert.Equal(
            [Cause.Rest, Cause.Speed], change.Parts.OrderByDescending(part => part.Cii).Take(2).Select(part => part.Cause));
        Assert.InRange((change.Of(Cause.Rest) + change.Of(Cause.Speed))!.Value / change.Total, 0.9, 1.1);
        Assert.Contains("(hull, propeller or meters) and higher speed", change.Sentence("in 2025"));
    }

    [Fact]
    public void General_cargo_ship_is_worse_because_it_waits()
    {
        var changes = Scenarios.LongPortStays(Year).Days()[^1].Changes!;

        Assert.Equal(Cause.Port, changes.MainCauseOfRise?.Cause);
        Assert.StartsWith("more time in port", changes.MainCauseOfRise?.Words);
    }

    [Fact]
    public void Gas_carrier_is_better_because_of_its_fuel()
    {
        var change = Scenarios.ChangingFuel(Year).Days()[^1].Changes!.SinceLastYear!;

        Assert.True(change.Total < 0);
        Assert.Equal(Cause.Fuel, change.MainCause?.Cause);
    }

    [Fact]
    public void In_the_first_year_recent_weeks_are_compared_with_earlier_ones()
    {
        var faster = Scenarios.Steady(Year) with { OrderedSpeed = new(Day(5, year: Year - 1), 19) };

        var changes = faster.Days(until: Day(7, year: Year - 1))[^1].Changes!;

        Assert.Null(changes.LastYearCii);
        Assert.Equal((Cause.Speed, "the earlier weeks"), (changes.MainCauseOfRise?.Cause, changes.MainCauseOfRise?.Against));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Parts_add_up_on_every_day_and_change_sign_when_the_periods_are_swapped(int seed)
    {
        var days = RandomScenario.Of(Year, seed).Days(until: Day(5));
        var lastYear = days.Last(day => day.Start.Year < Year).YearToDate!.Cii!.Value;
        var compared = days.FindAll(day => day.Start.Year == Year && day.YearToDate!.Cii is not null);

        Assert.True(compared.Count > 90);
        Assert.All(compared, day =>
        {
            var change = day.Changes!.SinceLastYear!;
            var swapped = CiiChange.Between(change.Period, change.Base, day.Ship, day.Forecast!.Profile!.Curve)!;
            var tolerance = 1e-9 * day.YearToDate!.Cii!.Value;
            Assert.Equal(day.YearToDate.Cii.Value - lastYear, change.Parts.Sum(part => part.Cii), tolerance);
            Assert.All(change.Parts, part => Assert.Equal(-part.Cii, swapped.Of(part.Cause)!.Value, tolerance));
        });
    }

    [Fact]
    public void Later_days_do_not_change_the_split_of_a_day()
    {
        var scenario = Scenarios.Drifting(Year);

        var early = scenario.Days(until: Day(2, 2)).Single(day => day.Start == Day(1, 31));
        var late = scenario.Days(until: Day(4)).Single(day => day.Start == Day(1, 31));

        Assert.Equal(early.Changes!.SinceLastYear!.Parts, late.Changes!.SinceLastYear!.Parts);
    }

    [Fact]
    public void Two_factors_of_a_product_share_their_joint_effect_equally()
    {
        // From 2 × 3 to 4 × 7: the first adds 2 × (3 + 7) / 2, and the second 4 × (2 + 4) / 2.
        double[] products = [2 * 3, 4 * 3, 2 * 7, 4 * 7];

        Assert.Equal([10, 12], Shapley.Values(2, changed => products[changed]));
    }
}
