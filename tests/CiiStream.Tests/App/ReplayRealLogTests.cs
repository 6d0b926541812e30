using System.Globalization;
using System.Text.Json.Nodes;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

/// <summary>The expected values were published with the logs, or computed from them with pandas.</summary>
public class ReplayRealLogTests
{
    private const double TonnesPerLitre = 0.991e-3;

    [Fact]
    public void Roro_minutes_give_the_published_cii_and_advice()
    {
        var minutes = Windows("roro-minutes/log.csv", "minute", "fleet-clip");

        Assert.Equal(
            [17.7663, 16.8368, 17.5689, 17.4718, 16.7438, 18.3009, 16.8368, 17.5689, 17.5689, 16.1048],
            minutes.Take(10).Select(minute => Math.Round(minute.Number("cii"), 4)));
        Assert.Equal(
            ["heel", "", "", "heel", "heel", "heel wind", "heel", "heel", "heel", ""],
            minutes.Take(10).Select(minute => string.Join(' ', minute!["advice"]!.AsArray())));
        Assert.Equal(427, minutes.Sum(minute => minute.Number("fuel_t")) / TonnesPerLitre, 6);
    }

    [Fact]
    public void Roro_generator_that_flickers_adds_no_fuel()
    {
        var day = Assert.Single(Windows("roro-minutes/log.csv", "day"));

        Assert.Equal(424, day.Number("fuel_t") / TonnesPerLitre, 6);
        Assert.Equal(5.405, day.Number("distance_nm"), 3);
        Assert.Equal(17.2276, day.Number("cii"), 4);
    }

    [Fact]
    public void Roro_days_each_give_their_own_cii_column()
    {
        var rows = File.ReadLines(Paths.Shared("data/roro-days/days.csv")).Select(line => line.Split(',')).ToList();
        var column = Array.IndexOf(rows[0], "CII");
        var days = Windows("roro-days/days.csv", "day");
        var missing = Assert.Single(days, day => day!["review"]!.AsArray().GetValues<string>().Contains("no_report"));

        Assert.Equal(93, days.Count);
        Assert.Equal("2024-03-29T00:00:00Z", missing.Text("start"));
        Assert.Equal((0, 0), (missing.Number("fuel_t"), missing.Number("distance_nm")));
        Assert.All(days.Where(day => day != missing).Zip(rows.Skip(1)), pair =>
        {
            Assert.Equal($"{pair.Second[0]}T00:00:00Z", pair.First.Text("start"));
            Assert.Equal(double.Parse(pair.Second[column], CultureInfo.InvariantCulture), pair.First.Number("cii"), 1e-6);
        });
    }

    [Fact]
    public void Roro_year_is_rated_d()
    {
        var year = Assert.Single(Windows("roro-days/days.csv", "year"));

        Assert.Equal(7_314.388, year.Number("co2_t"), 3);
        Assert.Equal(24_994.93, year.Number("distance_nm"), 2);
        Assert.Equal(20.8251, year.Number("cii"), 4);
        Assert.Equal(17.8088, year.Number("required_cii"), 4);
        Assert.Equal("D", year.Text("rating"));
    }

    [Fact]
    public void Bulker_rates_give_the_day()
    {
        var year = Assert.Single(Windows("bulk-10s/log.csv", "year"));

        Within(0.001, 17.047, year, "fuel_hfo_t");
        Assert.Equal(0.243, year.Number("fuel_mgo_t"), 3);
        Within(0.001, 53.864, year, "co2_t");
        Within(0.001, 210.10, year, "distance_nm");
        Within(0.001, 5.3410, year, "cii");
    }

    [Fact]
    public void Bulker_counters_that_are_added_first_agree_with_its_rates() =>
        Within(0.001, 17.05, Assert.Single(Windows("bulk-10s/log.csv", "year", "fleet-counters")), "fuel_t");

    [Fact]
    public void Bulker_counters_apart_have_their_sixteen_jumps_reported()
    {
        var outcome = Replay("bulk-10s/log.csv", "year", "fleet-counters-apart");

        Within(0.04, 17.05, Assert.Single(outcome.Json.AsArray()), "fuel_t");
        Assert.Equal(
            ["8 jumps of DGAccFOCons", "8 jumps of MEAccFOCons"],
            outcome.Error.Split('\n').Where(line => line.Contains("jump")).Select(line => line.Split('.')[0].Trim()).Order());
    }

    [Fact]
    public void Bulker_counters_apart_more_than_double_under_the_spreadsheet_rule()
    {
        using var scratch = new TempFolder();
        var fleet = scratch.Write("fleet.toml", File.ReadAllText(Paths.Shared("data/bulk-10s/fleet-counters-apart.toml"))
            .Replace("\"counter\"", "\"counter\", backsteps = \"clip\""));

        var years = CliRunner.Json("replay", Paths.Shared("data/bulk-10s/log.csv"), "--fleet", fleet, "--window", "year");

        Assert.Equal(38.1, years[0].Number("fuel_t"), 1);
    }

    [Theory]
    [InlineData(2015, 7_221.5, 22_491.09, 53_221.1, 2.4859)]
    [InlineData(2016, 8_473.2, 26_390.00, 59_108.4, 2.6263)]
    public void Noon_reports_give_their_years(int number, double fuel, double co2, double distance, double cii)
    {
        var year = Year("bulk-noon/reports.csv", number);

        Assert.Equal(fuel, year.Number("fuel_t"), 1);
        Assert.Equal(co2, year.Number("co2_t"), 2);
        Assert.Equal(distance, year.Number("distance_nm"), 1);
        Assert.Equal(cii, year.Number("cii"), 4);
        Assert.Null(year.Text("rating"));
    }

    [Fact]
    public void Lpg_carrier_gives_its_one_whole_year()
    {
        var year = Year("lpg-hourly/log.csv", 2018);

        Within(0.005, 7_740, year, "fuel_t");
        Within(0.005, 24_142, year, "co2_t");
        Within(0.005, 84_415, year, "distance_nm");
        Within(0.005, 5.296, year, "cii");
        Assert.Equal(0.99, year.Number("coverage"), 2);
    }

    [Fact]
    public void Ferry_without_fuel_has_a_distance_and_no_cii()
    {
        var year = Year("ferry-ais/track.csv", 2021);

        // The reference adds up every leg, and so also a few miles of wander at the berth.
        Assert.InRange(year.Number("distance_nm"), 81_015 - 5, 81_015);
        Assert.Equal((null, null), (year["fuel_t"], year["cii"]));
    }

    private static void Within(double share, double expected, JsonNode? window, string field) =>
        Assert.Equal(expected, window.Number(field), expected * share);

    private static JsonNode Year(string log, int year) =>
        Windows(log, "year").Single(window => window.Text("start") == $"{year}-01-01T00:00:00Z")!;

    private static JsonArray Windows(string log, string window, string fleet = "fleet") =>
        Replay(log, window, fleet).Json.AsArray();

    private static CliResult Replay(string log, string window, string fleet) => CliRunner.Run(
        "replay", Paths.Shared($"data/{log}"), "--fleet", Paths.Shared($"data/{Path.GetDirectoryName(log)}/{fleet}.toml"),
        "--window", window, "--format", "json");
}
