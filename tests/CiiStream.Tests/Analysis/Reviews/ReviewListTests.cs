using System.Text.Json.Nodes;
using CiiStream.Analysis.Learning;
using CiiStream.App.Replays;
using CiiStream.Core.Windows;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Influx;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Analysis.Reviews.NoonLog;

namespace CiiStream.Tests.Analysis.Reviews;

public sealed class ReviewListTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public void Entries_come_largest_first_with_their_figures_and_effect()
    {
        var list = CliRunner.Json(Args("review")).AsArray();

        Assert.Equal([ImpossibleMiles, HighFuel, Missing], list.Select(entry => entry.Text("entry")));
        Assert.Equal(["replaced", "counted", "missing"], list.Select(entry => entry.Text("state")));
        Assert.Equal((2880, 288), (list[0].Number("reported_distance_nm"), list[0].Number("counted_distance_nm")));
        Assert.Equal(Cii(Tonnes, Miles + 2592) - Cii(Tonnes, Miles), list[0].Number("error_cii"), 1e-9);
        Assert.Contains("2,880 nm in 24 h is 120 kn", list[0].Text("reason_text"));
        Assert.Equal(24, list[1].Number("expected_fuel_t"), 0.1);
        Assert.Equal(Cii(Tonnes - 36, Miles), list[1].Number("expected_cii"), 1e-3);
        Assert.Equal(("2024-02-04", "No report covers 3 days."), (list[2].Text("last_day"), list[2].Text("reason_text")));
    }

    [Fact]
    public void Real_ship_that_reported_the_voyages_miles_has_those_days_listed_first()
    {
        var log = Paths.Shared("data/box-fleet/reports.csv");
        var wrong = File.ReadLines(log).Select(line => line.Split(','))
            .Where(cells => cells is ["S11", ['2', '0', '2', '2', ..], ..] && JsonNode.Parse(cells[3])!.GetValue<double>() > 620)
            .Select(cells => cells[1]).ToList();

        var list = CliRunner.Json(
            "review", log, "--fleet", Paths.Shared("data/box-fleet/fleet.toml"), "--ship", "S11", "--year", "2022").AsArray();

        Assert.Equal(23, wrong.Count);
        Assert.Equal(wrong, list.Take(wrong.Count).Select(entry => entry.Text("day")!).Order());
    }

    [Theory]
    [InlineData("replay", "--window", "month")]
    [InlineData("plan")]
    [InlineData("report")]
    public void Terminal_says_that_the_year_has_days_to_review(string command, params string[] more) =>
        Assert.Contains("2024 has 5 days to review", CliRunner.Run([.. Args(command), .. more]).Error);

    [Fact]
    public void Table_and_plan_carry_the_marks()
    {
        Assert.Matches("2024-01-25.* fuel_high +1\\s", CliRunner.Run(Args("replay")).Out);
        Assert.Equal(5, CliRunner.Json(Args("plan")).Number("days_to_review"));
    }

    [Fact]
    public void Report_has_the_mark_the_list_and_the_gap()
    {
        var report = CliRunner.Json(Args("report"));

        Assert.Equal(5, report.Number("days_to_review"));
        Assert.Equal([ImpossibleMiles, HighFuel, Missing], report["review_list"]!.AsArray().Select(row => row.Text("entry")));
        var gap = Assert.Single(report["gaps"]!.AsArray(), row => row.Number("missing_hours") > 0);
        Assert.Equal((Missing, "2024-02-04", 72), (gap.Text("first_day"), gap.Text("last_day"), gap.Number("missing_hours")));
    }

    [Fact]
    public void Influx_gets_the_marks_but_no_findings_and_training_gets_no_empty_days()
    {
        var fleet = FleetFile.Load(FleetIn(_scratch));
        var cancel = TestContext.Current.CancellationToken;
        var days = Replay.Open([_scratch.Write("aurora.csv", Csv)], fleet, null, null, cancel)
            .Play(new() { Periods = [Period.Day] }, cancel).ToList();

        var lines = new WindowPoints(fleet.Ships).Lines(days[24]);

        Assert.Contains("review=\"fuel_high\"", lines[0]);
        Assert.Equal(["cii_day", "cii_ytd", "cii_alert"], lines.Select(line => line.Split(',')[0]));
        Assert.All(lines.Take(2), line => Assert.Contains("days_to_review=1", line));
        Assert.All(lines, line => Assert.DoesNotContain("findings", line));
        Assert.Equal((40, 37), (days.Count, WindowHistory.Of(fleet.Ships[0], days).Days.Count));
    }

    [Fact]
    public void Cii_of_zero_is_never_rated()
    {
        var log = _scratch.Write("dry.csv", Csv.Replace(",24,", ",0,").Replace(",60,", ",0,"));

        var year = CliRunner.Json("replay", log, "--fleet", FleetIn(_scratch), "--window", "year")[0]!.AsObject();
        var rated = CliRunner.Json(
            "rate", "--type", "tanker", "--dwt", "80000", "--year", "2024", "--fuel", "hfo=0", "--distance", "5000");

        Assert.DoesNotContain(year, field => field.Value?.ToString() is "A");
        Assert.Null(rated["rating"]);
        Assert.Contains("fuel", CliRunner.Refusal("plan", log, "--fleet", FleetIn(_scratch)));
    }

    [Theory]
    [InlineData("entry = 2024-01-25, action = 'correct'", "A correction needs a figure")]
    [InlineData("entry = 2024-01-25, action = 'confirm', fuel_t = 3", "Only a correction takes figures")]
    [InlineData("entry = 2024-01-25, action = 'confirm', last_day = 2024-01-20", "Check both dates")]
    [InlineData("action = 'confirm'", "entry is missing")]
    public void Wrong_decision_in_the_fleet_file_is_refused(string keys, string message) =>
        Assert.Contains(message, CliRunner.Refusal(Args("review", $"decision = [{{ {keys} }}]")));

    public void Dispose() => _scratch.Dispose();

    private string[] Args(string command, string decisions = "") =>
        [command, _scratch.Write("aurora.csv", Csv), "--fleet", FleetIn(_scratch, decisions)];
}
