using System.Globalization;
using System.Text.Json.Nodes;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

/// <summary>Logs of reports as ships keep them, through <c>replay</c>.</summary>
public sealed class ReportLogTests : IDisposable
{
    private static readonly string Cases = Path.Combine(Paths.Repository, "tests/CiiStream.Tests/Cases/reports");

    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Events_between_noon_reports_make_no_gap_and_no_day_over_12_knots()
    {
        var result = Replay(Path.Combine(Cases, "events.csv"));
        var days = result.Json.AsArray();

        Assert.DoesNotContain("no readings", result.Error);
        Assert.All(days, day => Assert.InRange(day.Number("distance_nm"), 0, (12 * day.Number("hours_under_way")) + 1e-9));
        Assert.All(days.Skip(1), day => Assert.Equal(1, day.Number("coverage")));
        Assert.Equal(0, days[^1].Number("days_to_review"));
        Assert.Equal(53.1, days.Sum(day => day.Number("fuel_t")), 9);
    }

    [Fact]
    public void Log_that_opens_with_hourly_events_before_a_port_stay_has_no_missing_time()
    {
        var days = Replay(Log(
            "a", "2026-03-01 11:00,10,1", "2026-03-01 12:00,12,1", "2026-03-01 13:00,12,1", "2026-03-02 12:00,0,3",
            "2026-03-03 12:00,0,3", "2026-03-03 14:00,10,1", "2026-03-04 12:00,264,22")).Json.AsArray();

        Assert.Equal(["", "", "", ""], days.Select(ReviewOf));
        Assert.Equal(3 + (3 * 11 / 23.0), days[0].Number("fuel_t"), 9);
    }

    [Fact]
    public void Correction_with_a_date_alone_replaces_the_report()
    {
        var result = Replay(Path.Combine(Cases, "corrected-date.csv"));

        Assert.Equal((25.2, 288), (result.Json[1].Number("fuel_t"), result.Json[1].Number("distance_nm")));
        Assert.Contains("a later version", result.Error);
    }

    [Fact]
    public void Correction_with_a_time_replaces_a_higher_figure() =>
        Assert.Equal(75.2, Fuel(Path.Combine(Cases, "corrected-time.csv")), 9);

    [Fact]
    public void Typo_and_each_missing_day_are_marked()
    {
        var days = Replay(Path.Combine(Cases, "typo-and-gap.csv")).Json.AsArray();

        Assert.Equal(["", "fuel_high", "", .. Enumerable.Repeat("no_report", 7), ""], days.Select(ReviewOf));
        Assert.Equal(8, days[^1].Number("days_to_review"));
    }

    [Fact]
    public void In_a_file_with_its_newest_rows_first_the_upper_version_is_the_later() =>
        Assert.Equal(74, Fuel(Log("a", "2026-03-03,288,25", "2026-03-02,288,24", "2026-03-02,288,42", "2026-03-01,288,25")));

    [Fact]
    public void Later_file_corrects_an_earlier_and_a_copy_of_the_earlier_does_not_undo_that()
    {
        string[] first = ["2026-03-01 12:00,288,25", "2026-03-02 12:00,288,42.26", "2026-03-03 12:00,288,25"];
        var resaved = first.Select(row => row.Replace("42.26", "42.3")).ToArray();

        Assert.Equal(74, Fuel(Log("a", first), Log("b", "2026-03-02 12:00,288,24"), Log("c", first), Log("d", resaved)));
    }

    [Fact]
    public void Second_correction_counts_although_it_is_near_the_first_version() =>
        Assert.Equal(25.2, Fuel(Log("a", "2026-03-01,288,25", "2026-03-01,288,52", "2026-03-01,288,25.2")));

    [Fact]
    public void Log_saved_again_with_other_rounding_counts_once() => Assert.Equal(
        50.2, Fuel(
            Log("a", "2026-03-01,288.4,25.26", "2026-03-02,290.1,24.91"), Log("b", "2026-03-01,288,25.3", "2026-03-02,290,24.9")),
        9);

    [Fact]
    public void Ship_that_sailed_and_burned_nothing_has_no_rating()
    {
        var year = Replay(Log("a", "2026-03-01,288,0", "2026-03-02,288,0"), "--window", "year").Json[0];

        Assert.Null(year.Text("rating"));
        Assert.Equal(2, year.Number("days_to_review"));
    }

    [Fact]
    public void Voyage_miles_so_far_do_not_count_in_a_real_year()
    {
        var years = ReplayBoxFleet(Paths.Shared("data/box-fleet/reports.csv"), "--window", "year");

        var year = years.Single(each =>
            each.Text("ship") == "S11" && each.Text("start")!.StartsWith("2022", StringComparison.Ordinal));
        Assert.InRange(year.Number("cii"), 4.40, 4.50);
    }

    [Fact]
    public void Mistyped_days_of_real_ships_are_marked_without_a_model_and_few_others()
    {
        var random = new Random(1);
        var rows = File.ReadLines(Paths.Shared("data/box-fleet/mended.csv")).Select(line => line.Split(',')).ToList();
        (int Column, double Factor)[] slips = [(4, 10), (4, 0.1), (4, 2), (3, 0.1)];
        HashSet<(string?, string)> mistyped = [];
        foreach (var row in rows.Skip(1).Where(row => Number(row[3]) > 0 && random.Next(25) == 0))
        {
            var (column, factor) = slips[mistyped.Count % slips.Length];
            row[column] = (Number(row[column]) * factor).ToString("0.##", CultureInfo.InvariantCulture);
            mistyped.Add((row[0], row[1]));
        }

        var days = ReplayBoxFleet(_scratch.Write("typed.csv", string.Join('\n', rows.Select(row => string.Join(',', row)))))
            .ToLookup(day => mistyped.Contains((day.Text("ship"), day.Text("start")![..10])), day => ReviewOf(day) is "" ? 0 : 1);

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"Marked: {days[true].Sum()} of {days[true].Count()} mistyped, {days[false].Sum()} of {days[false].Count()} others");
        Assert.InRange(days[true].Average(), 0.93, 1);
        Assert.InRange(days[false].Average(), 0, 0.015);

        static double Number(string cell) => cell is "" ? 0 : double.Parse(cell, CultureInfo.InvariantCulture);
    }

    private static string ReviewOf(JsonNode? day) => string.Join(' ', day!["review"]!.AsArray().GetValues<string>());

    private static CliResult Replay(params string[] arguments) =>
        CliRunner.Run(["replay", .. arguments, "--fleet", Path.Combine(Cases, "fleet.toml"), "--format", "json"]);

    private static JsonArray ReplayBoxFleet(params string[] arguments) =>
        CliRunner.Json(["replay", .. arguments, "--fleet", Paths.Shared("data/box-fleet/fleet.toml")]).AsArray();

    private static double Fuel(params string[] logs) => Replay([.. logs, "--window", "year"]).Json[0].Number("fuel_t");

    private string Log(string name, params string[] rows) =>
        _scratch.Write($"{name}.csv", string.Join('\n', ["Time,Miles,HFO", .. rows]));
}
