using System.Text.Json.Nodes;
using CiiStream.App;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

/// <summary>Invented sheets, whose unedited drafts are replayed. The expected values are the sums of their cells.</summary>
public sealed class InitSheetTests : IDisposable
{
    private const double Hfo = 3.114;
    private const double Mgo = 3.206;
    private const double Lng = 2.75;

    private static readonly string[] Bulker = ["--type", "bulk_carrier", "--dwt", "50000"];

    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("three-consumers.csv", 73.5, 5.086)]
    [InlineData("grade-column.csv", 96, 4.715)]
    [InlineData("stock.csv", 50, 5.190)]
    [InlineData("two-header-rows.csv", 71.5, 5.0204)]
    [InlineData("boil-off.csv", 181.4, ((178.2 * Lng) + (3.2 * Mgo)) / 810 * 20)]
    public void Sheet_gives_its_fuel_and_cii(string file, double tonnes, double cii)
    {
        var year = Replayed(Case(file), "year")[0];

        Assert.Equal(tonnes, year.Number("fuel_t"), 6);
        Assert.Equal(cii, year.Number("cii"), 0.0005);
    }

    [Theory]
    [InlineData("ME HFO", "24.1 MT", "ME HFO")]
    [InlineData("ME HFO", "abt 24", "ME HFO")]
    [InlineData("M/E", "24.1 MT", "M/E")]
    [InlineData("Fuel", "24.1t", "Fuel")]
    [InlineData("ME HFO supply (t),ME HFO return (t)", "64.1,40", "ME HFO supply (t)", "ME HFO return (t)")]
    public void Draft_without_the_main_engine_is_refused_unless_asked_for(string header, string cells, params string[] columns)
    {
        var rows = Enumerable.Range(1, 3).Select(day => $"2026-03-0{day},288,2.5,{cells}");
        var log = _scratch.Write("noon.csv", string.Join('\n', [$"Date,Distance,AE MGO (t),{header}", .. rows]));

        var refused = CliRunner.Run(["init", log, .. Bulker]);
        var asked = CliRunner.Run(["init", log, .. Bulker, .. columns.SelectMany(column => new[] { "--skip-fuel", column })]);

        Assert.Equal((2, 0), (refused.ExitCode, asked.ExitCode));
        Assert.Contains($"--skip-fuel \"{columns[0]}\"", refused.Error);
        Assert.Contains("No column seems to meter the main engine", asked.Error);
        Assert.Contains("3 days to review", asked.Error);
    }

    [Fact]
    public void Workbook_with_merged_header_cells_gives_its_fuel()
    {
        var path = _scratch.PathOf("noon.xlsx");
        File.WriteAllBytes(path, SampleWorkbook.WithMerged(["A1:A2", "B1:B2", "C1:D1", "E1:F1"], ("Noon",
        [
            ["Date", "Distance (nm)", "Main engine (t)", null, "Generators (t)", null],
            [null, null, "HFO", "MGO", "HFO", "MGO"],
            [new DateTime(2026, 3, 13), 300, 22, 0, 2, 0.5],
            [new DateTime(2026, 3, 14), 290, 11, 10, 1, 1.5],
            [new DateTime(2026, 3, 15), 310, 0, 21, 0, 2.5],
        ])));

        Assert.Equal(5.0204, Replayed(path, "year")[0].Number("cii"), 0.00005);
    }

    [Fact]
    public void Zone_column_gives_the_day_of_23_hours() =>
        Assert.All(Replayed(Case("zone-column.csv"), "day"), day => Assert.Equal(12, day.Number("speed_kn"), 0.005));

    [Fact]
    public void Ids_that_overlap_in_time_are_ships()
    {
        var years = Replayed(Case("two-ships.csv"), "year");

        Assert.Equal(["1", "2"], years.Select(year => year.Text("ship")));
        Assert.All(years, year => Assert.Equal(12, year.Number("distance_nm"), 0.05));
    }

    [Theory]
    [InlineData("Schiff", "Anna", "Berta", 2)]
    [InlineData("Vsl name", "Anna", "Berta", 2)]
    [InlineData("Vessel", "M/V Anna", "M/V Berta", 2)]
    [InlineData("Name", "Anna", "Berta", 2)]
    [InlineData("IMO No.", "1234567", "9074729", 2)]
    [InlineData("Operation", "Sea", "Port", 1)]
    public void Ship_column_is_found_by_its_name_or_its_values(string header, string first, string second, int ships)
    {
        var log = _scratch.Write("noon.csv", $"Date,{header},Miles,HFO\n2026-03-05,{first},200,14\n2026-03-05,{second},20,4\n"
            + $"2026-03-06,{first},210,15\n2026-03-06,{second},30,5\n");

        Assert.Equal(ships, Replayed(log, "year").Count);
    }

    [Fact]
    public void One_ship_of_several_can_be_chosen()
    {
        var log = _scratch.Write("noon.csv", "Ship,Date,Miles,HFO\na,2026-03-05,200,14\nb,2026-03-05,300,24\nc,2026-03-05,9,3\n");

        Assert.Equal(24, Assert.Single(Replayed(log, "year", "--id", "b")).Number("fuel_t"), 6);
    }

    [Fact]
    public void One_bad_cell_does_not_cost_a_short_sheet_its_column()
    {
        var log = _scratch.Write("noon.csv", "Date,Miles,HFO\n2026-03-05,300,24\n2026-03-06,300,#REF!\n2026-03-07,280,22\n");

        Assert.Equal(46, Replayed(log, "year")[0].Number("fuel_t"), 6);
    }

    [Fact]
    public void Plain_signals_win_over_their_look_alikes()
    {
        var draft = Init(Case("look-alike-columns.csv")).Out;

        Assert.Contains("\nspeed_through_water = \"Speed Through Water\"", draft, StringComparison.Ordinal);
        Assert.Contains("\nrpm = \"Average ME RPM\"", draft, StringComparison.Ordinal);
        Assert.Contains("\ndraft_aft = \"Draught After\"", draft, StringComparison.Ordinal);
        Assert.Contains("\nwind_speed = { column = \"Wind Speed\"", draft, StringComparison.Ordinal);
        Assert.DoesNotContain("\npitch", draft, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("speed", "Speed over ground", "SOG²,SOG^3,Speed sq,Design speed,Full speed hours")]
    [InlineData("rpm", "Main engine revolutions", "RPM cubed,Rated RPM,T/C RPM,RPM lag1")]
    [InlineData("draft", "Mean draught (m)", "Dock draft,Ref draft,Air draft")]
    [InlineData("shaft_power", "Shaft power (kW)", "MCR power,Shaft power ratio")]
    [InlineData("hours_covered", "Hours since last report", "ME running hours")]
    public void Signal_is_read_from_its_plain_column(string signal, string plain, string others)
    {
        var cells = string.Concat(others.Split(',').Select(_ => "9,"));
        var log = _scratch.Write("noon.csv", $"Date,Miles,HFO,{others},{plain}\n2026-03-05,300,24,{cells}12\n");

        Assert.Matches($"\n{signal} = [^#\n]*\"{System.Text.RegularExpressions.Regex.Escape(plain)}\"", Init(log).Out);
    }

    [Theory]
    [InlineData("M.E. F.O.C.,A.E. F.O.C.,Blr F.O.C.", "21,2,1", 24, 0, 0)]
    [InlineData("Main Eng. HFO,Diesel Gen. HFO,Aux. Blr HFO,Emcy Gen MGO,Incinerator MGO", "21,2,1,0.1,0.2", 24, 0.3, 0)]
    [InlineData("Propulsion (MT),Main generators (MT),Donkey boiler (MT),IG plant (MT),Total (MT)", "20,2,1,1,24", 24, 0, 0)]
    [InlineData("M/E,A/E,Boiler,Total", "21,2,1,24", 24, 0, 0)]
    [InlineData("ME+AE cons,Boiler cons", "23,1", 24, 0, 0)]
    [InlineData("Port engine fuel,Stbd engine fuel,DG1 fuel,DG2 fuel,Both engines fuel", "10,11,2,1,21", 24, 0, 0)]
    [InlineData("Hauptmaschine HFO,Hilfsdiesel HFO,Kessel HFO", "21,2,1", 24, 0, 0)]
    [InlineData("ME fuel (t),Hotel fuel (t),Deck machinery fuel (t)", "21,2,1", 24, 0, 0)]
    [InlineData("ME HSFO 3.5%,ME VLSFO 0.5%,A/E LSMGO 0.1%S,Total HFO", "15,9,2,24", 24, 2, 0)]
    [InlineData("HFO cons at sea,HFO cons in port,HFO cons manoeuvring,HFO cons total", "20,3,1,24", 24, 0, 0)]
    [InlineData("Bunkers consumed (mt),Bunkers received (mt),Bunkers ROB (mt)", "24,0,800", 24, 0, 0)]
    [InlineData("ME HFO,AE HFO,Boiler HFO,Cargo heating HFO", "15,3,6,5", 24, 0, 0)]
    [InlineData("ME HFO,AE MGO,Boiler MGO,Total fuel,Voyage total fuel", "24,2,NIL,26,130", 24, 2, 0)]
    [InlineData("ME gas (t),AE gas (t),Gas combustion unit (t),Pilot fuel (t),Boil-off (t)", "60,8,2,1,70", 0, 1, 70)]
    [InlineData("ME LNG,ME MGO,Pilot oil,Lifeboat engine MGO,Fire pump diesel", "70,2,1,0.1,0.2", 0, 3.3, 70)]
    [InlineData("NBOG (t),FBOG (t),Pilot MGO (t),Boiler MGO (t)", "50,20,1,2", 0, 3, 70)]
    [InlineData("LNG consumed (t),BOG (t),Reliquefied BOG (t)", "70,75,5", 0, 0, 70)]
    [InlineData("ME cons,ME grade,AE cons,AE grade", "24,Residual,2,MDO", 24, 2, 0)]
    [InlineData("M/E cons,M/E fuel,A/E cons,A/E fuel", "24,HSFO,2,LSMGO", 24, 2, 0)]
    public void Fuel_counts_once_and_each_column_is_named(string columns, string cells, double hfo, double mgo, double lng)
    {
        var log = _scratch.Write("noon.csv", $"Date,Miles,{columns}\n2026-03-05,300,{cells}\n2026-03-06,280,{cells}\n");

        var said = Init(log).Error;

        Assert.Equal(2 * ((hfo * Hfo) + (mgo * Mgo) + (lng * Lng)), Replayed(log, "year")[0].Number("co2_t"), 0.001);
        Assert.All(columns.Split(',').Zip(cells.Split(',')).Where(each => char.IsDigit(each.Second[0])),
            each => Assert.Contains($"\"{each.First}\"", said, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("ROB HFO,ROB MGO,Recd HFO,Recd MGO", "500,80,,|476,78,,|852,76,400,|828,124,,50", 72, 6)]
    [InlineData("IFO R.O.B.,MDO R.O.B.,Total ROB,Bunkered", "500,80,580,|476,78,554,|852,76,928,400|828,74,902,", 72, 6)]
    [InlineData("HFO cons,HFO ROB,LSMGO ROB", "0,500,80|24,476,78|24,452,76|24,428,74", 72, 6)]
    [InlineData("HFO used,HFO opening ROB,HFO closing ROB,HFO lifted",
        "0,500,500,0|24,500,476,0|24,476,852,400|24,852,828,0", 72, 0)]
    [InlineData("HFO (t),MGO on board", "500,80|476,78|452,76|428,74", 72, 6)]
    [InlineData("HFO cons", "0|20|21|22|23|24|25|26", 161, 0)]
    [InlineData("HFO cons", "20|21|22|23|24|25|26", 161, 0)]
    public void Stock_gives_only_the_fuel_that_no_other_column_does(string columns, string rows, double hfo, double mgo)
    {
        var lines = rows.Split('|').Select((cells, day) => $"2026-03-{13 + day},{(day == 0 ? 0 : 280 + day)},{cells}\n");
        var year = Replayed(_scratch.Write("noon.csv", $"Date,Miles,{columns}\n{string.Concat(lines)}"), "year")[0];

        Assert.Equal((hfo * Hfo) + (mgo * Mgo), year.Number("co2_t"), 0.001);
    }

    [Fact]
    public void Sheet_in_ships_time_with_events_and_split_positions_is_read()
    {
        var log = _scratch.Write("noon.csv", """
            Report,Date,Time (LT),ZD,Lat deg,Lat min,N/S,Long deg,Long min,E/W,Dist run,ME FO,AE DO
            Noon,13/03/2026,12:00,+3,23,58.5,S,46,18,W,0,0,2
            Departure,13/03/2026,18:00,+3,23,58.5,S,46,18,W,0,0,0.5
            Noon,14/03/2026,12:00,+3,23,58.5,S,42,22,W,216,18,1.5
            Noon,15/03/2026,12:00,+2,23,58.5,S,37,20,W,276,23,2
            """);

        var year = Replayed(log, "year")[0];

        Assert.Equal((41 * Hfo) + (6 * Mgo), year.Number("co2_t"), 0.001);
        Assert.Equal(18 + 23, year.Number("hours_under_way"), 0.001);
        Assert.Contains("latitude = { degrees = \"Lat deg\", minutes = \"Lat min\", hemisphere = \"N/S\" }", Init(log).Out,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Ovd_log_abstract_gets_the_built_in_layout()
    {
        var log = Case("../reports/ovd-heating.csv");

        var init = Init(log, "--id", "aurora");

        Assert.Contains("imo = 1234567\nlayout = \"ovd\"", init.Out, StringComparison.Ordinal);
        Assert.Contains("\"Cargo_heating_Consumption_HFO\": in OVD, a portion", init.Error, StringComparison.Ordinal);
        Assert.Equal(6.851, Replayed(log, "year", "--id", "aurora")[0].Number("cii"), 0.0005);
    }

    [Theory]
    [InlineData("ovd-by-note.csv", "BUNKER_REPORT")]
    [InlineData("ovd-bunkers.csv", "LOG_ABSTRACT")]
    public void Either_ovd_table_gives_the_draft_for_both(string file, string missing)
    {
        var init = Init(Case($"../reports/{file}"));

        var years = CliRunner.Json("replay", Case("../reports/ovd-by-note.csv"), Case("../reports/ovd-bunkers.csv"),
            "--fleet", _scratch.Write("fleet.toml", init.Out), "--window", "year");

        Assert.Contains($"{file} {missing} --fleet", init.Error, StringComparison.Ordinal);
        Assert.Equal(5.2656, years[0].Number("cii"), 0.00005);
    }

    [Theory]
    [InlineData("--count-fuel", "Kran (t)", 52)]
    [InlineData("--skip-fuel", "AE HFO", 42)]
    public void Flags_overrule_the_choice_of_fuel(string flag, string column, double tonnes)
    {
        var log = _scratch.Write("noon.csv", "Date,Miles,ME HFO,AE HFO,Kran (t)\n2026-03-05,300,21,3,2\n2026-03-06,280,21,3,2\n");

        Assert.Equal(tonnes, Replayed(log, "year", flag, column)[0].Number("fuel_t"), 6);
        Assert.Contains("\"Kran (t)\": a quantity", Init(log).Error, StringComparison.Ordinal);
        Assert.Contains("\"Crane\" is no column", CliRunner.Refusal("init", log, flag, "Crane"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Person_is_asked_about_a_column_that_may_be_counted_already()
    {
        var log = _scratch.Write("noon.csv", "Date,Miles,HFO,Boiler HFO\n2026-03-05,300,23,1\n");
        using StringWriter draft = new(), prompts = new();
        using var typed = new StringReader("yes\n");
        var terminal = new Terminal(draft, prompts, _ => null) { Keyboard = typed };

        await Cli.RunAsync(["init", log, .. Bulker], terminal, TestContext.Current.CancellationToken);

        Assert.Contains("\"Boiler HFO\": may be the same fuel as \"HFO\". Add it", $"{prompts}", StringComparison.Ordinal);
        Assert.Contains("Counted as fuel: \"HFO\", \"Boiler HFO\".", $"{prompts}", StringComparison.Ordinal);
    }

    private static string Case(string file) =>
        Path.Combine(Paths.Repository, "tests", "CiiStream.Tests", "Cases", "drafts", file);

    private static CliResult Init(string log, params string[] flags) =>
        CliRunner.Run(["init", log, "--grade", "hfo", .. Bulker, .. flags]);

    private JsonArray Replayed(string log, string window, params string[] flags)
    {
        var init = Init(log, flags);
        Assert.True(init.Error.Contains("The first day:", StringComparison.Ordinal), init.Out + init.Error);
        return CliRunner.Json("replay", log, "--fleet", _scratch.Write("fleet.toml", init.Out), "--window", window).AsArray();
    }
}
