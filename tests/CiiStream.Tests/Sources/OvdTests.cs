using System.Text.Json.Nodes;
using CiiStream.Core;
using CiiStream.Core.Windows;
using CiiStream.Service.Importing;
using CiiStream.Service.Ingest;
using CiiStream.Service.Inputs;
using CiiStream.Sources.Batches;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;

namespace CiiStream.Tests.Sources;

/// <summary>OVD files need no layout. The expected figures are the sums of the files' own cells.</summary>
public sealed class OvdTests : IDisposable
{
    private const string Key = "IMO,Date_UTC,Time_UTC,Time_Since_Previous_Report,Distance";
    private const string Noon = "1234567,2026-03-01,12:00,24,300";
    private const string Bunkers = "IMO,BDN_Number,Bunker_Delivery_Date,Fuel_Type,Mass";

    private readonly TempFolder _scratch = new();
    private string _keys = "imo = 1234567";
    private int _dwt = 50_000;

    private string Fleet =>
        _scratch.Write("fleet.toml", $"[[ship]]\nid = \"a\"\ntype = \"bulk_carrier\"\ndwt = {_dwt}\n{_keys}\n");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Events_are_divided_at_the_turn_of_the_year()
    {
        var years = await YearsAsync("ovd-events.csv");

        Assert.Equal([(464, 45.1, 39), (968, 89.0, 81)], years.Select(year =>
            (Rounded(year, "distance_nm", 3), Rounded(year, "fuel_t", 3), Rounded(year, "hours_under_way", 3))));
        Assert.Equal(6.079, years[0].Number("cii"), 3);
    }

    [Fact]
    public async Task Year_of_events_has_no_gap_and_no_day_to_review()
    {
        _dwt = 82_000;
        var year = (await YearsAsync("ovd-year.csv"))[^1];

        Assert.Equal((7_416.9, 75_189, 6_349), (
            Rounded(year, "fuel_t", 1), Rounded(year, "distance_nm", 0), Rounded(year, "hours_under_way", 0)));
        Assert.Equal(3.7513, year.Number("cii"), 4);
        Assert.Equal(0, year.Number("days_to_review"));
        Assert.EndsWith("a: 0 values repaired or missing.", Replay(Case("ovd-year.csv")).Error.Trim(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Cargo_heating_is_not_added_and_positions_keep_their_hemispheres()
    {
        var year = Assert.Single(await YearsAsync("ovd-heating.csv"));

        Assert.Equal((99, 24), (Rounded(year, "fuel_t", 6), Rounded(year, "fuel_boiler_t", 6)));
        Assert.Equal(6.851, year.Number("cii"), 3);
        Assert.Equal((-14.75, -36.1667), (Rounded(year, "latitude_deg", 4), Rounded(year, "longitude_deg", 4)));
    }

    [Theory]
    [InlineData("ovd-bunkers.csv", "ovd-by-note.csv")]
    [InlineData("ovd-by-note.csv", "ovd-bunkers.csv")]
    public async Task Bunker_report_gives_the_grades_before_or_after_the_log(string first, string second) =>
        AssertByNote(Assert.Single(await YearsAsync(first, second)));

    [Fact]
    public async Task Rows_wait_for_their_notes_across_a_restart_and_stop_counting_when_the_report_is_withdrawn()
    {
        await using (var earlier = await StartAsync())
        {
            var log = await earlier.SendAsync(File.ReadAllText(Case("ovd-by-note.csv")));
            Assert.Equal((0, 3), (log.Rows.Used, log.Rows.Skipped));
            Assert.Contains("line 2, column ME_Fuel_BDN: no Bunker Report", log.Rows.Refusals[0], StringComparison.Ordinal);
            Assert.Empty((await earlier.WindowsAsync(Period.Year)).AsArray());
        }

        await using var service = await StartAsync();
        var bunkers = await service.SendAsync(File.ReadAllText(Case("ovd-bunkers.csv")));
        AssertByNote((await service.WindowsAsync(Period.Year))[0]);

        var corrected = await service.SendAsync($"{Bunkers},Bunker_Delivery_Time\n1234567,HFO-1001,2026-02-20,LFO,800,09:00\n");
        Assert.Equal(38, Rounded((await service.WindowsAsync(Period.Year))[0], "fuel_lfo_t", 6));

        await service.WithdrawAsync(corrected);
        await service.WithdrawAsync(bunkers);
        Assert.Empty((await service.WindowsAsync(Period.Year)).AsArray());
    }

    [Fact]
    public void Year_with_a_row_of_an_unknown_note_has_days_to_review()
    {
        var log = $"{Key},ME_Consumption,ME_Fuel_BDN\n" + string.Concat(Enumerable.Range(1, 5)
            .Select(day => $"1234567,2026-03-0{day},12:00,24,300,22,{(day == 3 ? "N9" : "N1")}\n"));
        var year = ReplayTexts(log, $"{Bunkers}\n1234567,N1,2026-02-01,HFO,500\n").Json[0];

        Assert.Equal((88, 1_200), (Rounded(year, "fuel_t", 6), Rounded(year, "distance_nm", 6)));
        Assert.InRange(year.Number("days_to_review"), 1, 2);
    }

    [Fact]
    public async Task Bunker_report_outlasts_the_journal()
    {
        await using var service = await StartAsync();
        await service.SendAsync(File.ReadAllText(Case("ovd-bunkers.csv")));
        await service.WindowsAsync(Period.Year);
        await service.Parts.Store.WriteAsync(db => new Retention().Expire(db, new DateTime(2190, 1, 1)));
        await service.SendAsync(File.ReadAllText(Case("ovd-by-note.csv")));

        AssertByNote((await service.WindowsAsync(Period.Year))[0]);
    }

    [Fact]
    public async Task Both_tables_may_be_json()
    {
        string[] files =
        [
            _scratch.Write("log.json", """
                {"IMO": 1234567, "Date_UTC": "2026-03-01", "Time_UTC": "12:00", "Distance": 300,
                 "ME_Consumption": 22, "ME_Fuel_BDN": "N1", "AE_Consumption_MGO": 3}
                """),
            _scratch.Write("notes.json", """
                [{"IMO": 1234567, "BDN_Number": "N1", "Bunker_Delivery_Date": "2026-02-20", "Fuel_Type": "LNG"}]
                """),
        ];
        await using var service = await StartAsync();
        foreach (var file in files)
        {
            await service.Get<Intake>()
                .AcceptAsync(new(service.Parts.Fleet.Ships[0], BatchFormat.Json, File.ReadAllBytes(file), "-"));
        }

        Assert.All([Replay(files).Json[0], (await service.WindowsAsync(Period.Year))[0]],
            year => Assert.Equal((22, 3), (Rounded(year, "fuel_lng_t", 6), Rounded(year, "fuel_mgo_t", 6))));
    }

    [Fact]
    public async Task Import_can_preview_a_log_that_waits_for_its_notes_and_a_bunker_report_replaces_no_range()
    {
        await using var service = await StartAsync();
        var ship = service.Parts.Fleet.Ships[0];
        var preview = await service.Get<ImportPreviewer>()
            .PreviewAsync(new(ship, BatchFormat.Csv, File.ReadAllBytes(Case("ovd-by-note.csv")), "log.csv"), [ship]);

        Assert.True(preview.Receipt.Rows.HasAnyToKeep);
        await Assert.ThrowsAsync<InputException>(() => service.SendAsync(
            File.ReadAllText(Case("ovd-bunkers.csv")), replaces: new(new(2026, 3, 1), new(2026, 3, 2))));
    }

    [Theory]
    [InlineData("ME_Consumption_MDO,Inert_gas_Consumption_MGO,DP_Consumption_MGO", "20,2,9", "fuel_mgo_t", 22)]
    [InlineData("ME_Consumption_M,AE_Consumption_M", "40,4", "fuel_methanol_t", 44)]
    [InlineData("ME_Consumption_O,ME_Consumption_O_type", "20,B30", "fuel_b30_t", 20)]
    [InlineData("ME_Consumption,ME_Fuel_BDN", "20,BIO", "fuel_b30_t", 20)]
    [InlineData("ME_Consumption,ME_1_Consumption,ME_2_Consumption,ME_Fuel_BDN", "20,9,11,N1", "fuel_t", 20)]
    [InlineData("ME_Consumption,ME_1_Consumption,ME_2_Consumption,ME_Fuel_BDN", ",9,11,N1", "fuel_t", 20)]
    [InlineData("ME_Consumption_HFO,Boiler_Consumption_BDN_4,AE_Fuel_BDN_4", "20,2,n1", "fuel_lfo_t", 2)]
    [InlineData("ME_Consumption_HFO,ME_Consumption,ME_Fuel_BDN,DPP_Cargo_Pump_Consumption_MDO", "20,2,N1,1", "fuel_t", 22)]
    [InlineData("ME_Consumption_HFO,Time_Elapsed_Sailing,Time_Elapsed_Maneuvering", "20,20,2", "hours_under_way", 22)]
    [InlineData("ME_Consumption_HFO,Draft_Actual_Fore,Draft_Actual_Aft", "20,10,11", "draft_m", 10.5)]
    [InlineData("ME_Consumption_HFO,Wind_Force_Bft,Wind_Force_Kn", "20,4,36", "wind_speed_ms", 18.52)]
    [InlineData("ME_Consumption_HFO,Wind_Force_Bft,Wind_Force_Kn", "20,4,", "wind_speed_ms", 6.688)]
    public void Column_is_read_as_the_standard_means_it(string columns, string cells, string field, double expected)
    {
        _keys += "\n[grade.b30]\ncf = 2.2";
        var notes = $"{Bunkers},Grade\n1234567,N1,2026-02-01,LFO,500,RMD 80\n1234567,BIO,2026-02-01,Blend,500,B30\n"
            + "1234567,N1,2026-04-01,HFO,500,\n";

        Assert.Equal(expected, ReplayTexts($"{Key},{columns}\n{Noon},{cells}\n", notes).Json[0].Number(field), 6);
    }

    [Theory]
    [InlineData("ME_Consumption,ME_Fuel_BDN", "20,", "line 2, column ME_Consumption: nothing says which fuel")]
    [InlineData("ME_Consumption,ME_Fuel_BDN", "20,N9", "line 2, column ME_Fuel_BDN: no Bunker Report gives")]
    [InlineData("ME_Consumption,ME_Fuel_BDN", "20,BIO", "line 2, column TtW_CO2_CF: \"2.2\" is not the Cf of hfo")]
    [InlineData("ME_Consumption_VLSFO", "20", "line 2, column ME_Consumption_VLSFO: \"VLSFO\" is no known grade")]
    [InlineData("ME_Consumption_O", "20", "Fill in ME_Consumption_O_type")]
    [InlineData("ME_Consumption_LNG", "20", "lng is not among the ship's grades")]
    [InlineData("ME_Consumption_HFO", "twenty", "\"twenty\" is not a number")]
    [InlineData("Fuel", "20", "there is no column of fuel")]
    public void Fuel_of_no_certain_grade_is_refused_with_its_line(string columns, string cells, string message)
    {
        _keys += "\ngrades = [\"hfo\", \"mgo\"]";
        var result = ReplayTexts(
            $"{Key},{columns}\n{Noon},{cells}\n",
            $"{Bunkers},TtW_CO2_CF\n1234567,BIO,2026-02-01,HFO,500,2.2\n1234567,N1,2026-02-01,HFO,500,3.114\n");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Second_event_at_one_time_and_blank_port_rows_lose_no_fuel_and_add_no_miles()
    {
        var year = ReplayTexts($"""
            {Key},Sort_Number,Average_Speed_GPS,ME_Consumption_HFO
            {Noon},1,12.5,24
            1234567,2026-03-01,12:00,0,0,2,,0
            1234567,2026-03-02,12:00,24,,1,,2

            """).Json[0];

        Assert.Equal((26, 300), (Rounded(year, "fuel_t", 6), Rounded(year, "distance_nm", 6)));
    }

    [Theory]
    [InlineData("1 234 567,46082")]
    [InlineData("1.234567E+06,2026-03-01 00:00:00")]
    public void Imo_number_and_date_are_read_as_a_spreadsheet_saves_them(string cells)
    {
        var log = _scratch.Write("log.csv", $"{Key},ME_Consumption_HFO\n{cells},12:00,12,150,10\n");
        var day = Assert.Single(CliRunner.Json("replay", log, "--fleet", Fleet).AsArray());

        Assert.Equal(("2026-03-01T00:00:00Z", 10), (day.Text("start"), Rounded(day, "fuel_t", 6)));
    }

    [Fact]
    public void Rows_go_to_the_ship_with_their_imo_number()
    {
        _keys += "\n[[ship]]\nid = \"b\"\nimo = 7654329\ntype = \"tanker\"\ndwt = 50000\n[layout.ovd]\ndate_order = \"dmy\"";
        var result = ReplayTexts($"{Key},ME_Consumption_HFO\n1234567,01/03/2026,12:00,24,300,20\n"
            + "7654329,01/03/2026,12:00,24,300,30\n1111117,01/03/2026,12:00,24,300,40\n");

        Assert.Equal(
            [("a", 20), ("b", 30)], result.Json.AsArray().Select(year => (year.Text("ship"), Rounded(year, "fuel_t", 6))));
        Assert.Contains("Give its ship the key imo = 1111117", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Only_ship_needs_neither_a_layout_nor_its_imo_number()
    {
        _keys = "";

        AssertByNote(Assert.Single(await YearsAsync("ovd-by-note.csv", "ovd-bunkers.csv")));
    }

    private static string Case(string name) =>
        Path.Combine(Paths.Repository, "tests", "CiiStream.Tests", "Cases", "reports", name);

    private static double Rounded(JsonNode? window, string field, int digits) => Math.Round(window.Number(field), digits);

    private static void AssertByNote(JsonNode? year)
    {
        Assert.Equal((38, 37), (Rounded(year, "fuel_hfo_t", 6), Rounded(year, "fuel_mgo_t", 6)));
        Assert.Equal(5.2656, year.Number("cii"), 4);
    }

    private Task<ServiceCore> StartAsync(string folder = "data") => ServiceCore.StartAsync(_scratch.PathOf(folder), Fleet);

    private CliResult Replay(params string[] files) =>
        CliRunner.Run(["replay", .. files, "--fleet", Fleet, "--window", "year", "--format", "json"]);

    private CliResult ReplayTexts(params string[] texts) =>
        Replay([.. texts.Select((text, i) => _scratch.Write($"{i}.csv", text))]);

    /// <summary>The years of a replay. The service must give the same from batches, and from a watched folder.</summary>
    private async Task<JsonArray> YearsAsync(params string[] cases)
    {
        await using var posted = await StartAsync("posted");
        await using var watching = await StartAsync("watching");
        var folder = new FileImport(watching.Parts.Fleet, watching.Get<Intake>(), watching.Parts.Store, NullLogger.Instance);
        foreach (var name in cases)
        {
            await posted.SendAsync(File.ReadAllText(Case(name)));
            await posted.WindowsAsync(Period.Year);
            await folder.TakeAsync(new(Case(name), name, ""), isSettled: true, TestContext.Current.CancellationToken);
        }

        var replayed = Replay([.. cases.Select(Case)]).Json;
        Assert.Equal(replayed.ToJsonString(), (await posted.WindowsAsync(Period.Year)).ToJsonString());
        Assert.Equal(replayed.ToJsonString(), (await watching.WindowsAsync(Period.Year)).ToJsonString());
        return replayed.AsArray();
    }
}
