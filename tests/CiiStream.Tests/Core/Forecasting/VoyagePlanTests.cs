using System.Text.Json.Nodes;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Tests.Analysis.Reviews;
using CiiStream.Tests.Support;
using static System.FormattableString;
using static CiiStream.Tests.Core.Forecasting.SimulatedDays;

namespace CiiStream.Tests.Core.Forecasting;

public sealed class VoyagePlanTests(ITestOutputHelper output) : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public void From_history_alone_29_real_years_beat_carrying_forward()
    {
        var (june, all) = BacktestBoxFleet();

        Assert.InRange(all.Number("error_pct"), 0, 3.1);
        Assert.InRange(june.Number("error_pct"), 0, june.Number("carried_forward_error_pct"));
        Assert.InRange(all.Number("band_coverage_pct"), 85, 95);
        Assert.InRange(all.Number("band_width_pct"), 0, 16);
    }

    [Fact]
    public void The_more_of_the_plan_is_known_the_smaller_are_the_error_and_the_band()
    {
        var path = Paths.Shared("data/box-fleet/voyage-plan.csv");
        var rows = File.ReadAllLines(path)[1..];
        var monthly = from month in Enumerable.Range(0, 60)
                      let first = Day(1, 1, 2021).AddMonths(month)
                      from row in rows
                      where (IsoTime.Date(row.Split(',')[1])!.Value - first).Days is >= 0 and < 60
                      select Invariant($"{row},{first.AddDays(-1):yyyy-MM-dd}\n");
        var sixtyDays = _scratch.Write("plan.csv", $"ship,depart,distance_nm,speed_kn,issued\n{string.Concat(monthly)}");

        var (june, whole) = BacktestBoxFleet("--voyage-plan", path);
        var (_, part) = BacktestBoxFleet("--voyage-plan", sixtyDays);

        Assert.InRange(whole.Number("error_pct"), 0, 2.5);
        Assert.InRange(june.Number("error_pct"), 0, 2.1);
        Assert.InRange(part.Number("error_pct"), whole.Number("error_pct"), 2.9);
        Assert.InRange(part.Number("band_width_pct"), whole.Number("band_width_pct"), 15);
        Assert.All([whole, part], each => Assert.InRange(each.Number("band_coverage_pct"), 85, 95));
    }

    [Fact]
    public void On_40_simulated_years_an_exact_plan_halves_the_error_and_its_band_is_not_too_narrow()
    {
        var points = ParallelEnumerable.Range(1, 20).SelectMany(seed =>
        {
            var scenario = RandomScenario.Of(Year, seed);
            var ship = scenario.Simulate();
            var passages = from each in ship.Voyages(scenario.Start, Day(2, 1, Year + 1))
                           let miles = each.Truth.DistanceNm
                           let speed = miles / (each.Arrival - each.Voyage.Departure).TotalHours
                           select new PlannedPassage(each.Voyage.Departure, miles, speed) { DraftM = each.Voyage.DraftM };
            var plan = new VoyagePlan([new(DateTime.MinValue, DateTime.MinValue, [.. passages])]);
            return Backtest.Points(scenario.Days(alter: each => each with { VoyagePlan = plan }))
                .Select(point => point with { TrueCii = ship.TruthOf(point.Year).Cii!.Value });
        }).ToList();

        output.WriteLine(string.Join(", ", Backtest.Summary(points).Select(field => $"{field.Name} {field.Value}")));
        Assert.InRange(points.Average(point => point.Error), 0, points.Average(point => point.CarriedError) / 2);

        // The band is made for real ships, whose costs vary more than simulated ones. Here it is wider than needed.
        Assert.True(points.Count(point => point.IsInRange) >= 0.85 * points.Count);
    }

    [Fact]
    public void An_issue_replaces_the_passages_from_its_first_departure_once_it_is_known()
    {
        PlannedPassage march = new(Day(3), 100, 10), may = new(Day(5), 200, 10), april = new(Day(4), 300, 10);
        var plan = new VoyagePlan([new(DateTime.MinValue, Day(3), [march, may]), new(Day(2), Day(4), [april])]);

        Assert.Equal([march, may], plan.KnownBefore(Day(2)));
        Assert.Equal([march, april], plan.KnownBefore(Day(2, 2)));
        Assert.Empty(plan.KnownFrom(Day(2, 10)).KnownBefore(Day(2, 10)));
        Assert.Equal([march, april], plan.KnownFrom(Day(2, 10)).KnownBefore(Day(2, 11)));
    }

    [Fact]
    public void A_passage_leaves_no_earlier_than_the_one_before_it_arrives()
    {
        var schedule = Schedule.Of([new(Day(3, 1), 720, 10), new(Day(3, 2), 240, 10), new(Day(3, 9), 240, 10)], Day(3, 3));

        Assert.Equal(
            [(Day(3, 3), Day(3, 4)), (Day(3, 4), Day(3, 5)), (Day(3, 9), Day(3, 10))],
            schedule.Passages.Select(passage => (passage.Departure, passage.Arrival)));
    }

    [Fact]
    public void A_plan_changes_no_day_before_it_was_issued()
    {
        var without = SteadyDays("");
        var with = SteadyDays("2024-06-01,20000,15,2024-04-10\n");

        // 10 April is the 101st day of 2024.
        Assert.Equal(without.Take(100).Select(day => day!.ToJsonString()), with.Take(100).Select(day => day!.ToJsonString()));
        Assert.Equal("voyage_plan", with[100].Text("projection_basis"));
        Assert.True(with[100].Number("projected_cii") > without[100].Number("projected_cii") * 1.02);
    }

    [Fact]
    public void The_band_widens_for_a_ship_that_has_not_kept_to_its_plans()
    {
        // The ship sails at 12 kn throughout. Both plans are the same from 30 May, the day after its last.
        const string Rest = "2024-05-30,29000,12,\n2024-05-30,29000,12,\n2024-05-30,5000,12,\n";
        var kept = SteadyDays($"2024-01-01,21600,12,\n2024-01-01,21600,12,\n{Rest}")[^1];
        var broken = SteadyDays($"2024-01-01,27000,15,\n2024-01-01,27000,15,\n{Rest}")[^1];

        Assert.Equal(24 * 3.114e6 / (80_000 * 288), kept.Number("projected_cii"), 0.02);
        Assert.Equal(kept.Number("projected_cii"), broken.Number("projected_cii"), 1e-9);
        Assert.True(Width(kept) < Width(SteadyDays("")[^1]));
        Assert.True(Width(broken) > 2 * Width(kept));

        static double Width(JsonNode? day) => day.Number("projected_high") - day.Number("projected_low");
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>Daily reports of 24 t and 288 nm at 12 kn, for these days from 1 January 2024, which is day 0.</summary>
    internal static string SteadyLog(int from, int count) => NoonLog.Header + string.Concat(
        Enumerable.Range(from, count).Select(day => Invariant($"{Day(1, 1, 2024).AddDays(day):yyyy-MM-dd},288,24,12\n")));

    private JsonArray SteadyDays(string planRows) => CliRunner.Json(
        "replay", _scratch.Write("aurora.csv", SteadyLog(0, 150)), "--fleet", NoonLog.FleetIn(_scratch),
        "--voyage-plan", _scratch.Write("plan.csv", $"depart,distance_nm,speed_kn,issued\n{planRows}")).AsArray();

    private (JsonNode June, JsonNode All) BacktestBoxFleet(params string[] more)
    {
        var months = CliRunner.Json(
            ["backtest", Paths.Shared("data/box-fleet/mended.csv"), "--fleet", Paths.Shared("data/box-fleet/fleet.toml"),
                .. more]);
        output.WriteLine($"{months[5]!.ToJsonString()}\n{months[11]!.ToJsonString()}");
        return (months[5]!, months[11]!);
    }
}
