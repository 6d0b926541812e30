using System.Text.Json.Nodes;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Core.Forecasting;

public sealed class AlertScoreTests(ITestOutputHelper output)
{
    // G4: a container ship's B ends at 0.94 of its required CII.
    private const double EndOfB = 0.94;

    private static readonly string[] RatingKinds = ["drift", "off_target", "action_plan"];

    [Fact]
    public void Real_years_that_miss_their_target_are_warned_and_few_safe_ones()
    {
        string[] rulesYears = ["2023", "2024", "2025", "2026"];
        var years = rulesYears.SelectMany(Years).ToList();
        var safe = years.FindAll(year => year.Margin >= 0.05);
        var missed = years.FindAll(year => year.Margin < 0);
        var leads = missed.Select(year => (year.OffTarget - year.Drift)?.Days).OfType<int>().Order().ToList();

        output.WriteLine($"False: {safe.Count(year => year.Any is not null)} of {safe.Count}.");
        var narrow = years.FindAll(year => year.Margin is >= 0 and < 0.05);
        output.WriteLine($"Narrowly safe, and warned: {narrow.Count(year => year.Any is not null)} of {narrow.Count}.");
        output.WriteLine($"Warned by September: {missed.Count(year => year.Any?.Month <= 9)} of {missed.Count}.");
        output.WriteLine($"By off_target alone: {missed.Count(year => year.OffTarget?.Month <= 9)}.");
        output.WriteLine($"First warnings, day of year: {string.Join(' ', missed.Select(year => year.Any?.DayOfYear).Order())}.");
        output.WriteLine($"Days from drift to off_target: {string.Join(' ', leads)}.");
        Assert.InRange(safe.Average(year => year.Any is null ? 0 : 1), 0, 0.15);
        Assert.InRange(missed.Average(year => year.Any?.Month <= 9 ? 1 : 0), 0.9, 1);
        Assert.All(missed, year => Assert.False(year.Drift >= year.OffTarget));
        Assert.InRange(leads[leads.Count / 2], 30, 365);
    }

    [Fact]
    public void Backtest_scores_the_alerts_that_replay_shows()
    {
        var years = Years("2025");
        var missed = years.FindAll(year => year.Margin < 0);
        var daysLeft = missed.Select(year => year.Any!.Value).Select(day => (new DateTime(day.Year, 12, 31) - day).Days).Order()
            .ToList();

        var months = Run("backtest", "2025");

        Assert.Equal(years.Count(year => year.Margin >= 0.05), months[^1].Number("safe_years"));
        Assert.Equal(years.Count(year => year is { Margin: >= 0.05, Any: not null }), months[^1].Number("false_alerts"));
        Assert.Equal(missed.Count, months[^1].Number("missed_years"));
        Assert.Equal(missed.Count(year => year.Any?.Month > 3), months[2].Number("missed_alerts"));
        Assert.InRange(months[^1].Number("warning_days"), daysLeft[(missed.Count - 1) / 2], daysLeft[missed.Count / 2]);
    }

    private static JsonArray Run(string command, string rulesYear) => CliRunner.Json(
        command, Paths.Shared("data/box-fleet/mended.csv"), "--fleet", Paths.Shared("data/box-fleet/fleet.toml"),
        "--rules-year", rulesYear).AsArray();

    private static List<ShipYear> Years(string rulesYear) =>
    [
        .. from day in Run("replay", rulesYear)
           group day by (day.Text("ship"), DateOf(day).Year) into year
           let last = year.Last()
           where DateOf(last) is { Month: 12, Day: >= 25 }
           select new ShipYear(
               1 - (last.Number("ytd_cii") / (EndOfB * last.Number("required_cii"))),
               First(year, RatingKinds), First(year, "drift"), First(year, "off_target")),
    ];

    private static DateTime? First(IEnumerable<JsonNode?> days, params string[] kinds) =>
        days.FirstOrDefault(day =>
            day!["alerts"]!.AsArray().GetValues<string>().Any(kinds.Contains)) is { } first ? DateOf(first) : null;

    private static DateTime DateOf(JsonNode? day) => day!["start"]!.GetValue<DateTime>();

    private sealed record ShipYear(double Margin, DateTime? Any, DateTime? Drift, DateTime? OffTarget);
}
