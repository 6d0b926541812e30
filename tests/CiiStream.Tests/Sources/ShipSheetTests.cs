using System.Text.Json.Nodes;
using CiiStream.Core.Windows;
using CiiStream.Service.Ingest;
using CiiStream.Service.Inputs;
using CiiStream.Sources.Layouts;
using CiiStream.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace CiiStream.Tests.Sources;

/// <summary>The forms in which masters keep their own reports, each read by a hand-written layout.</summary>
public sealed class ShipSheetTests : IDisposable
{
    private const string Miles = "time = \"Date\"\ndistance = \"Miles\"\n";
    private const string Hfo = """fuel = [{ column = "HFO", kind = "amount", unit = "t", grade = "hfo" }]""";
    private const string TwoRows = "Date,Miles,Main engine (t),,Generators (t),\n,,HFO,MGO,HFO,MGO\n";
    private const string TwoRowsData = "2026-03-13,300,22,0,2,0.5\n2026-03-14,290,11,10,1,1.5\n";
    private const string TwoRowsLastDay = "2026-03-15,310,0,21,0,2.5\n";

    private const string TwoRowsLayout = Miles + """
        fuel = [
          { column = ["Main engine (t) HFO", "Generators (t) HFO"], kind = "amount", unit = "t", grade = "hfo" },
          { column = ["Main engine (t) MGO", "Generators (t) MGO"], kind = "amount", unit = "t", grade = "mgo" },
        ]
        """;

    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Fuel_is_the_stock_before_plus_bunkers_less_the_stock_now()
    {
        var year = Year(
            Miles + """fuel = [{ column = "ROB", kind = "stock", bunkered = "Bunkered", unit = "t", grade = "hfo" }]""",
            "Date,Miles,ROB,Bunkered\n2026-03-13,0,500,0\n2026-03-14,300,476,\n2026-03-15,300,452,0\n2026-03-16,0,850,400\n");

        Assert.Equal(50, year.Number("fuel_t"), 6);
        Assert.Equal(5.190, year.Number("cii"), 3);
    }

    [Theory]
    [InlineData("""["hfo", "lng"]""", "HFO")]
    [InlineData("""{ "IFO 380" = "hfo", HFO = "hfo", LNG = "lng" }""", "ifo 380")]
    public void Each_row_names_its_grade_and_an_unlisted_one_is_refused_with_its_line(string grades, string heavy)
    {
        var result = Replay(
            Miles + $$"""
                fuel = [{ column = ["ME", "AE"], kind = "amount", unit = "t", grade_column = "Type", grades = {{grades}} }]
                """,
            $"Date,Miles,ME,AE,Type\n2026-03-13,300,24,2,{heavy}\n2026-03-14,300,24,2,HFO\n2026-03-15,300,20,2,LNG\n"
            + "2026-03-16,300,20,2,LNG\n2026-03-17,0,0,0,\n2026-03-18,300,20,2,B30\n");

        var year = result.Json[0];
        Assert.Equal((52, 44), (year.Number("fuel_hfo_t"), year.Number("fuel_lng_t")));
        Assert.Equal(4.715, year.Number("cii"), 3);
        Assert.Contains("line 7, column Type: \"B30\" is not one of the meter's grades", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "8", "9")]
    [InlineData("zone_sign = \"zd\"", "-8", "-9")]
    public void Day_on_which_the_clocks_go_forward_has_23_hours(string sign, string before, string after)
    {
        var days = Replay(
            $"time = [\"Date\", \"Time\"]\nzone_column = \"Zone\"\n{sign}\ndistance = \"Miles\"\n{Hfo}",
            $"Date,Time,Zone,Miles,HFO\n2026-03-13,12:00,{before},288,24\n2026-03-14,12:00,{before},288,24\n"
            + $"2026-03-15,12:00,{after},276,23\n2026-03-16,12:00,{after},288,24\n", "day").Json.AsArray();

        Assert.All(days, day => Assert.Equal(12, day.Number("distance_nm") / day.Number("hours_under_way"), 6));
        Assert.Equal(3, days[^1].Number("hours_under_way"), 6);
    }

    [Theory]
    [InlineData("+8", 8.0, -8.0)]
    [InlineData("-03:30", -3.5, 3.5)]
    [InlineData("+0545", 5.75, -5.75)]
    [InlineData("5,5", 5.5, -5.5)]
    [InlineData("10", 10.0, -10.0)]
    [InlineData("UTC+8", 8.0, 8.0)]
    [InlineData("ZD +5", -5.0, -5.0)]
    [InlineData("4W", -4.0, -4.0)]
    [InlineData("UTC", 0.0, 0.0)]
    [InlineData("5.30", null, null)]
    [InlineData("15", null, null)]
    [InlineData("", null, null)]
    public void Zone_is_read_by_the_layouts_sign_unless_the_cell_states_its_own(string cell, double? asOffset, double? asZd)
    {
        Assert.Equal(asOffset, new ZoneColumn("", ZoneSign.Utc).Parse(cell)?.TotalHours);
        Assert.Equal(asZd, new ZoneColumn("", ZoneSign.Zd).Parse(cell)?.TotalHours);
    }

    [Theory]
    [InlineData("14,45,S", -14.75)]
    [InlineData("-14,45.0,South", -14.75)]
    [InlineData("0,30,s", -0.5)]
    [InlineData("14,45,", null)]
    [InlineData("14,,N", null)]
    [InlineData("14,75,N", null)]
    [InlineData("-14,45,N", null)]
    public void Position_is_read_from_degrees_minutes_and_hemisphere_or_not_at_all(string latitude, double? expected)
    {
        var year = Year(
            Miles + Hfo + """

                latitude = { degrees = "LatD", minutes = "LatM", hemisphere = "NS" }
                longitude = { degrees = "LonD", minutes = "LonM", hemisphere = "EW" }
                """,
            $"Date,Miles,HFO,LatD,LatM,NS,LonD,LonM,EW\n2026-03-13,300,24,{latitude},36,15,W\n");

        Assert.Equal(expected, (double?)year["latitude_deg"]);
        Assert.Equal(expected is null ? null : -36.25, (double?)year["longitude_deg"]);
    }

    [Theory]
    [InlineData(TwoRows + TwoRowsData + TwoRowsLastDay)]
    [InlineData("MV Example\n" + TwoRows + ",nm,t,t,t,t\n" + TwoRowsData + TwoRows + TwoRowsLastDay)]
    [InlineData(",,Main engine (t),,Generators (t),\nDate,Miles,HFO,MGO,HFO,MGO\n" + TwoRowsData + TwoRowsLastDay)]
    public async Task Two_header_rows_are_joined_in_a_replay_and_in_a_watched_folder(string log)
    {
        AssertTwoRowTotals(Year(TwoRowsLayout, log));

        await using var service = await ServiceCore.StartAsync(_scratch.PathOf("data"), _scratch.PathOf("fleet.toml"));
        var (fleet, store, _) = service.Parts;
        await new FileImport(fleet, service.Get<Intake>(), store, NullLogger.Instance)
            .TakeAsync(new(_scratch.PathOf("log.csv"), "log.csv", ""), isSettled: true, TestContext.Current.CancellationToken);
        AssertTwoRowTotals((await service.WindowsAsync(Period.Year))[0]!);
    }

    [Fact]
    public void Two_header_rows_are_joined_in_a_workbook()
    {
        File.WriteAllBytes(_scratch.PathOf("log.xlsx"), SampleWorkbook.Of(("Noon",
        [
            ["MV Example"],
            ["Date", "Miles", "Main engine (t)", null, "Generators (t)", null],
            [null, null, "HFO", "MGO", "HFO", "MGO"],
            [new DateTime(2026, 3, 13), 300, 22, 0, 2, 0.5],
            [new DateTime(2026, 3, 14), 290, 11, 10, 1, 1.5],
            [new DateTime(2026, 3, 15), 310, 0, 21, 0, 2.5],
        ])));

        AssertTwoRowTotals(
            CliRunner.Json("replay", _scratch.PathOf("log.xlsx"), "--fleet", Fleet(TwoRowsLayout), "--window", "year")[0]!);
    }

    [Fact]
    public void Appended_log_with_its_grades_in_another_order_is_refused()
    {
        var swapped = TwoRows.Replace("HFO,MGO", "MGO,HFO", StringComparison.Ordinal);
        var result = Replay(TwoRowsLayout, TwoRows + TwoRowsData + swapped + TwoRowsLastDay);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("line 6: a further log starts here", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Ship_column_may_hold_the_imo_number()
    {
        var result = Replay(
            $"{Miles}ship = \"Ship\"\n{Hfo}",
            "Ship,Date,Miles,HFO\n1234567,2026-03-13,300,24\nIMO 1234567,2026-03-14,300,24\n7654329,2026-03-15,300,24\n");

        Assert.Equal(48, result.Json[0].Number("fuel_t"));
        Assert.Contains("line 4, column Ship: the fleet file has no ship \"7654329\"", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("zone_column = \"ZD\"", "zone_sign is missing")]
    [InlineData("zone_column = \"Zone\"\ntime_zone = \"+08:00\"", "both give the zone")]
    [InlineData("""fuel = [{ column = "F", kind = "amount", unit = "t", grade_column = "T" }]""", "grades must be")]
    [InlineData("""fuel = [{ column = "F", kind = "counter", unit = "t", grade_column = "T", grades = "hfo" }]""", "and rates")]
    [InlineData("""fuel = [{ column = "F", kind = "amount", unit = "t", grade = "hfo", bunkered = "B" }]""", "\"stock\" only")]
    [InlineData("[[ship]]\nid = \"b\"\ntype = \"tanker\"\ndwt = 9000\nimo = 1234568", "1234568 is no IMO number")]
    [InlineData("[[ship]]\nid = \"b\"\ntype = \"tanker\"\ndwt = 9000\nimo = \"IMO 1234567\"", "another ship has the imo")]
    public void Keys_that_contradict_or_leave_a_doubt_are_refused(string keys, string message) =>
        Assert.Contains(message, Replay(Miles + keys, "Date,Miles\n").Error, StringComparison.Ordinal);

    private static void AssertTwoRowTotals(JsonNode year)
    {
        Assert.Equal((36, 35.5), (year.Number("fuel_hfo_t"), year.Number("fuel_mgo_t")));
        Assert.Equal(5.0204, year.Number("cii"), 4);
    }

    private JsonNode Year(string layout, string log) => Replay(layout, log).Json[0]!;

    private CliResult Replay(string layout, string log, string window = "year") =>
        CliRunner.Run("replay", _scratch.Write("log.csv", log), "--fleet", Fleet(layout), "--window", window, "--format", "json");

    private string Fleet(string layout) => _scratch.Write("fleet.toml", $"""
        [[ship]]
        id = "a"
        imo = 1234567
        type = "bulk_carrier"
        dwt = 50000

        [layout.noon]
        {layout}
        """);
}
