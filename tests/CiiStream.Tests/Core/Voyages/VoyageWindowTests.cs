using System.Text.Json.Nodes;
using CiiStream.Tests.Service;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Core.Voyages;

public sealed class VoyageWindowTests
{
    private const string Ship = """
        dwt = 60000
        draft_table = [[8, 40000], [10, 60000]]
        schedule = [
          { name = "night", distance_nm = 267, hours = 12.3333, departs = 02:00:00 },
          { name = "day", distance_nm = 267, hours = 15, departs = "12:00" },
        ]
        """;

    [Fact]
    public void Short_stops_and_shifts_in_port_make_no_voyage()
    {
        // In hours: in port, a shift of 3 nm, in port, at sea, a stop, at sea, in port.
        var log = Sailing((2, 0), (0.5, 6), (2, 0), (5, 12), (0.25, 0), (5, 12), (3, 0));

        var windows = log.Replay("--window", "voyage").Json.AsArray();

        Assert.Equal(
            [("port", "00:00", "04:30", 3), ("voyage", "04:30", "14:45", 120), ("port", "14:45", "17:45", 0)],
            windows.Select(each =>
                (each.Text("kind"), Clock(each, "start"), Clock(each, "end"), Math.Round(each.Number("distance_nm"), 6))));
    }

    [Fact]
    public void Indices_follow_from_the_draft_table_the_cargo_and_the_schedule()
    {
        var log = Sailing((2, 0), (13.5, 20), (2, 0)).WithFleet("dwt = 60000", Ship);
        log = log.WithFleet("draft = ", "cargo = { column = \"flow\" }\ndraft = ");

        var voyage = log.Replay("--window", "voyage").Json[1];

        var grams = 13.5 * 0.9 * 3.114e6;
        Assert.Equal(grams / (50_000 * 270), voyage.Number("eeni"), 1e-9);
        Assert.Equal(grams / (1_000 * 270), voyage.Number("eeoi"), 1e-9);
        Assert.Equal(("night", 21.6), (voyage.Text("schedule"), Math.Round(voyage.Number("required_speed_kn"), 1)));
        Assert.Equal(0.045, 21.1 * voyage.Number("oii") / voyage.Number("eeni"), 0.0005);
    }

    [Theory]
    [InlineData("ferry-ais", "track.csv", "2021", 700, 950)]
    [InlineData("lpg-hourly", "log.csv", "2018", 25, 75)]
    [InlineData("bulk-noon", "reports.csv", "2016", 5, 20)]
    public void Real_ships_voyages_and_stays_add_up_to_their_years(string folder, string file, string year, int least, int most)
    {
        string[] replay = ["replay", Paths.Shared($"data/{folder}/{file}"), "--fleet", Paths.Shared($"data/{folder}/fleet.toml")];

        var (windows, years) =
            (CliRunner.Json([.. replay, "--window", "voyage"]).AsArray(),
                CliRunner.Json([.. replay, "--window", "year"]).AsArray());

        Assert.InRange(windows.Count(each => each.Text("kind") is "voyage" && each.Text("start")![..4] == year), least, most);
        Assert.All(
            ["distance_nm", "hours_under_way", "fuel_t"], field => Assert.Equal(Sum(years, field), Sum(windows, field), 1e-6));

        static double Sum(JsonArray all, string field) => all.Sum(each => (double?)each![field] ?? 0);
    }

    private static string Clock(JsonNode? window, string field) => window.Text(field)![11..16];

    /// <summary>A reading every quarter of an hour.</summary>
    private static SampleLog Sailing(params (double Hours, int Knots)[] stages) => SampleLog.Steady(0) with
    {
        Rows =
        [
            .. stages.SelectMany(stage => Enumerable.Repeat(stage.Knots, (int)(stage.Hours * 4))).Prepend(0)
                .Select((knots, i) => $"{SampleLog.Start.AddMinutes(15 * i):s}Z,{knots},1000,9"),
        ],
    };
}
