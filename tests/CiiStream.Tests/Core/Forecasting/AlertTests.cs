using CiiStream.Core.Alerts;
using CiiStream.Core.Imo;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Simulation;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Core.Forecasting.SimulatedDays;

namespace CiiStream.Tests.Core.Forecasting;

public sealed class AlertTests(ITestOutputHelper output) : IDisposable
{
    private readonly ModelFolder _models = ModelFolder.Open(Path.Combine(Paths.Repository, "models"));

    public void Dispose() => _models.Dispose();

    [Fact]
    public void The_drifting_ship_is_warned_of_before_its_rating_turns()
    {
        var days = Scenarios.Drifting(Year).Days(models: _models);

        var turned = days.Last(day => day.YearToDate!.Rating <= Rating.C).End;
        var alerts = Alerts(days).Where(alert => alert.Start.Year == Year).ToList();
        alerts.ForEach(alert => output.WriteLine($"{alert}; turned {turned}"));
        Assert.Equal(Rating.D, days[^1].YearToDate!.Rating);
        var offTarget = Assert.Single(alerts, alert => alert.Kind is AlertKind.OffTarget);
        Assert.True(offTarget.Start < turned.AddDays(-30));
        Assert.True(Assert.Single(alerts, alert => alert.Kind is AlertKind.Drift).Start < offTarget.Start);
        Assert.Contains(alerts, alert => alert.Kind is AlertKind.ExcessFuel && alert.Start > Day(3) && alert.Start < turned);
    }

    [Fact]
    public void An_open_alert_gives_each_days_figures_and_ends_with_its_year()
    {
        var days = Scenarios.Drifting(Year).Days(Day(1, 3, Year + 1));

        var day = days.Single(each => each.Start == Day(9));
        var open = day.Alerts.Single(IsOffTarget);
        var first = days.SelectMany(each => each.Alerts).First(alert => IsOffTarget(alert) && alert.Start == open.Start);
        Assert.Equal((AlertSeverity.Critical, first.Text), (open.Severity, open.Cause));
        Assert.StartsWith(
            FormattableString.Invariant($"2026 is heading for D (CII {day.Projection!.Cii:0.00})."), open.Text,
                StringComparison.Ordinal);
        Assert.Contains("Compared with last year", open.Text, StringComparison.Ordinal);
        Assert.EndsWith(day.Remedy!.Text, open.Text, StringComparison.Ordinal);

        var ended = days.Single(each => each.Start == Day(12, 31)).Alerts.Single(IsOffTarget);
        Assert.Equal(Day(1, 1, Year + 1), ended.End);
        Assert.StartsWith("2026 ended with D", ended.Text, StringComparison.Ordinal);
        Assert.DoesNotContain(days[^1].Alerts, alert => alert.IsAboutRating && alert.Start.Year == Year);

        static bool IsOffTarget(Alert alert) => alert.Kind is AlertKind.OffTarget;
    }

    [Fact]
    public void A_rise_far_from_the_target_raises_no_rating_alert()
    {
        var days = Scenarios.Drifting(Year).Attaining(0.75, Year).Days();

        Assert.Equal(Rating.A, days[^1].YearToDate!.Rating);
        Assert.Contains(days, day => day.Projection?.Drift > 0.015);
        Assert.DoesNotContain(Alerts(days), alert => alert.IsAboutRating);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    public void A_steady_ship_raises_none(int seed, bool hasModel) =>
        Assert.Empty(Alerts(Scenarios.Steady(Year, seed).Days(models: hasModel ? _models : null)));

    [Fact]
    public void An_alert_ends_once_the_ship_has_slowed_down()
    {
        var days = (Scenarios.Drifting(Year) with { OrderedSpeed = new(Day(9), 13) }).Days();

        var alert = Assert.Single(Alerts(days), alert => alert.Kind is AlertKind.OffTarget && alert.Start.Year == Year);
        Assert.InRange(alert.End!.Value, Day(9), Day(12));
    }

    [Theory]
    [InlineData(Rating.D, true)]
    [InlineData(Rating.C, false)]
    public void A_third_D_in_a_row_calls_for_an_action_plan(Rating twoYearsAgo, bool isDue)
    {
        var past = new Dictionary<int, Rating> { [Year - 2] = twoYearsAgo, [Year - 1] = Rating.D };

        var days = Scenarios.Drifting(Year).Days(alter: ship => ship with { Goals = new() { PastRatings = past } });

        Assert.Equal(isDue, Alerts(days).Exists(alert => alert.Kind is AlertKind.ActionPlan));
    }

    [Fact]
    public void An_E_ahead_calls_for_an_action_plan() =>
        Assert.Contains(
            Scenarios.LongPortStays(Year).Days(Day(7))[^1].Alerts, alert => alert is { Kind: AlertKind.ActionPlan, End: null });

    [Fact]
    public void No_action_plan_is_due_before_2023()
    {
        var last = Scenarios.LongPortStays(2022).Days(new(2022, 7, 1))[^1];

        Assert.Equal(Rating.E, last.Projection!.Rating);
        Assert.DoesNotContain(last.Alerts, alert => alert.Kind is AlertKind.ActionPlan);
    }

    [Fact]
    public void No_action_plan_is_due_for_a_ship_under_5000_GT()
    {
        var last = Scenarios.LongPortStays(Year).Days(
            Day(7), alter: ship => ship with { Particulars = new(ship.Particulars.Type, ship.Particulars.Dwt, gt: 4_000) })[^1];

        Assert.Equal(Rating.E, last.Projection!.Rating);
        Assert.DoesNotContain(last.Alerts, alert => alert.Kind is AlertKind.ActionPlan);
    }

    [Fact]
    public void A_stricter_target_is_missed_sooner()
    {
        var days = Scenarios.Steady(Year).Days(Day(7), alter: ship => ship with { Goals = new() { TargetRating = Rating.B } });

        Assert.Equal([AlertKind.OffTarget, AlertKind.Drift], days[^1].Alerts.Select(alert => alert.Kind));
        Assert.All(days[^1].Alerts, alert => Assert.Contains("worse than the target, B", alert.Cause, StringComparison.Ordinal));
    }

    [Fact]
    public void Failing_sensors_raise_alerts_that_end_again()
    {
        var faults = Alerts(Scenarios.Steady(Year).WithFaults().Days()).FindAll(alert => alert.Kind is AlertKind.SensorFault);

        Assert.NotEmpty(faults);
        Assert.All(faults.SkipLast(1), alert => Assert.True(alert.End > alert.Start));
    }

    private static List<Alert> Alerts(List<Window> days) =>
        [.. days.SelectMany(day => day.Alerts).GroupBy(alert => (alert.Kind, alert.Start), (_, states) => states.Last())];
}
