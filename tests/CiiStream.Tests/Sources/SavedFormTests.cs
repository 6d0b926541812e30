using System.Text;
using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Windows;
using CiiStream.Service.Ingest;
using CiiStream.Service.Inputs;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Tables;
using CiiStream.Tests.Support;
using Microsoft.Extensions.Logging.Abstractions;
using static CiiStream.Tests.Sources.SavedForms;

namespace CiiStream.Tests.Sources;

public sealed class SavedFormTests : IDisposable
{
    private const string Commas = "decimal = ','";

    private static readonly double[] Kilograms = [1200.5, 1100, 1021.25, 1000];

    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(SavedForms))]
    public void Replay_gives_the_clean_days(string form)
    {
        var days = CliRunner.Json([.. Replay(All[form]), "--strict"]).AsArray();

        Assert.Equal(Kilograms, days.Select(day => Math.Round(day.Number("fuel_t") * 1000, 6)));
        Assert.StartsWith("2024-03-12", days[0].Text("start"));
    }

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(SavedForms))]
    public void Table_without_a_layout_gives_the_clean_numbers(string form)
    {
        // With no layout to tell by, a cover with figures on it is a table too.
        var bytes = form.Contains("cover")
            ? SampleWorkbook.Of(("Cover", [["Noon reports"], ["Aurora"]]), ("Log", Cells))
            : All[form];

        Assert.Equal(Kilograms, Column(bytes, "Fuel"));
    }

    [Fact]
    public async Task Batches_and_watched_files_give_the_clean_total()
    {
        var forms = All.Select((form, i) => (Name: form.Key, Bytes: form.Value, Sent: $"b{i}", Watched: $"w{i}")).ToList();
        var fleetFile = _scratch.Write("fleet.toml", string.Concat(forms.Select((form, i) =>
            Ship(form.Sent, $"l{i}") + Ship(form.Watched, $"l{i}") + Layout($"l{i}", form.Name switch
            {
                "thousands points" => Commas,
                "thousands commas" => "decimal = '.'",
                "day first" => "date_order = 'dmy'",
                "month first" => "date_order = 'mdy'",
                _ => "",
            }))));
        await using var service = await ServiceCore.StartAsync(_scratch.PathOf("data"), fleetFile);
        var ((fleet, store, clock), intake) = (service.Parts, service.Get<Intake>());
        var folder = Directory.CreateDirectory(_scratch.PathOf("in")).FullName;
        foreach (var (name, bytes, sent, watched) in forms)
        {
            File.WriteAllBytes(Path.Combine(folder, $"{watched}.csv"), bytes);
            var body = Unpacking.Unpack(bytes, name, Delivery.MaxBytes, fleet.Layouts);
            Assert.Empty((await intake.AcceptAsync(new(fleet.Choose(sent), BatchFormat.Csv, body, name))).Rows.Refusals);
        }

        using var input = new FolderInput(
            new(folder, TimeSpan.Zero), fleet, intake, store, clock, NullLogger<FolderInput>.Instance);
        await input.ScanAsync(TestContext.Current.CancellationToken);
        await input.ScanAsync(TestContext.Current.CancellationToken);

        List<string> wrong = [];
        foreach (var (name, ship) in forms.SelectMany(form => new[] { (form.Name, form.Sent), (form.Name, form.Watched) }))
        {
            var tonnes = (await service.WindowsAsync(Period.Year, ship)).AsArray().Sum(year => year.Number("fuel_t"));
            wrong.AddRange(Math.Round(tonnes, 6) == 4.32175 ? [] : [$"{name}, {ship}: {tonnes}"]);
        }

        Assert.Empty(wrong);
    }

    [Theory]
    [InlineData("10;1,234", "10;2,500", Commas, 1.234)]
    [InlineData("10;1,234", "10;2,500", "decimal = '.'", 1234)]
    [InlineData("10;1.234", "10;2.500", Commas, 1234)]
    [InlineData("10;1.234", "10;2.500", "", 1.234)]
    [InlineData("10;1,234", "10;0,500", "", 1.234)]
    [InlineData("10;1,234", "9,5;2,500", "", 1.234)]
    [InlineData("10;1.234", "9,5;2.500", "", 1234)]
    [InlineData("10;1,234", "9.5;2,500", "", 1234)]
    [InlineData("9,5;1.234", "9,5;2.5", "", 1.234)]
    public void Open_number_goes_by_the_layout_the_column_or_the_file(string first, string next, string keys, double kg) =>
        Assert.Equal(kg / 1000, CliRunner.Json(Replay(TwoDays(first, next), keys))[0].Number("fuel_t"), 1e-6);

    [Theory]
    [InlineData("10;1,234", "10;2,500", "", "line 2, column Fuel: \"1,234\" could have decimals or thousands. Set decimal")]
    [InlineData("10;1.234", "10;2.5", Commas, "the decimal points of this column contradict the layout")]
    [InlineData("10;1", "10;2", "encoding = 'morse'", "\"morse\" is no code page")]
    public void Open_or_contradicted_spelling_is_refused(string first, string next, string keys, string cause) =>
        Assert.Contains(cause, CliRunner.Refusal(Replay(TwoDays(first, next), keys)));

    [Fact]
    public void Proof_at_the_end_of_a_long_table_settles_its_start() =>
        Assert.Equal(1234, Column(Text(["A;Fuel", .. Enumerable.Repeat("1;1.234", 20_000), "1;9,5"]), "Fuel")[0]);

    [Fact]
    public void Batch_proves_no_decimal_mark()
    {
        var fleet = FleetFile.Parse(Ship("aurora", "log") + Layout("log", ""), "fleet.toml");
        var reader = new BatchReader(fleet, fleet.Ships[0]);

        Assert.Contains("set decimal", Assert.Single(Refusals("10;1,234")));
        Assert.Contains("Set decimal", Assert.Throws<InputException>(() => Refusals("10;1.234")).Message);

        IReadOnlyList<string> Refusals(string first) =>
            reader.Read(TwoDays(first, "10;0,5"), BatchFormat.Csv, "batch", (in Reading _) => null).Refusals;
    }

    [Theory]
    [InlineData("2024-03-14,9.\n2024-03-15,12.25,1000.00\n", "the row has 2 cells", 3.3005)]
    [InlineData("2024-03-14,9.5,10\0\0\0\n2024-03-15,12.25,1000.00\n", "the row ends in zero bytes", 3.3005)]
    [InlineData("2024-03-14,9.5,10\0\0\02024-03-15,12.25,1000.00\n", "the row ends in zero bytes", 3.3005)]
    [InlineData("2024-03-14,9.5,102024-03-15,12.25,1000.00\n", "the row has 5 cells", 2.3005)]
    [InlineData("2024-03-14,9.5,10Time,Fuel,Speed\n2024-03-15,1000.00,12.25\n", "a header is glued", 3.3005)]
    [InlineData("2024-03-14,9.5,10", "the file ends within a number", 2.3005)]
    [InlineData("2024-03-14,9.5,1021.2", "the file ends within a number", 2.3005)]
    public void Power_cut_costs_only_the_rows_that_it_hit(string end, string cause, double tonnes)
    {
        var outcome = CliRunner.Run([.. Replay(Encoding.UTF8.GetBytes(Lines([Header, .. Rows[..2]]) + end)), "--format", "json"]);

        Assert.Contains($"line 4: {cause}", outcome.Error);
        Assert.Equal(tonnes, outcome.Json.AsArray().Sum(day => day!["fuel_t"]?.GetValue<double>() ?? 0), 1e-9);
    }

    [Fact]
    public void Words_and_dashes_for_no_value_cost_no_row()
    {
        var log = Text([$"{Header},Heel", .. Rows.Zip(["NULL", "N/A", "-", "—"], (row, none) => $"{row},{none}")]);

        var outcome = CliRunner.Run([.. Replay(log, "heel = 'Heel'"), "--format", "json", "--strict"]);

        Assert.Equal(Kilograms, outcome.Json.AsArray().Select(day => Math.Round(day.Number("fuel_t") * 1000, 6)));
        Assert.DoesNotContain("unreadable", outcome.Error);
    }

    [Fact]
    public void Further_log_that_lacks_a_column_is_refused() => Assert.Contains("line 3: a further log starts here",
        CliRunner.Refusal(Replay(Text([Header, Rows[0], "Time,Speed,Litres", Rows[1]]))));

    [Fact]
    public void Ship_called_total_is_no_total_row() =>
        Assert.Equal([1, 2], Column(Text(["Ship,Fuel", "Aurora,1", "Total Spirit,2", "Total,3"]), "Fuel"));

    [Theory]
    [InlineData(932, "燃料消費", "")]
    [InlineData(1252, "Brændsel", "")]
    [InlineData(1251, "Топливо", "encoding = 'windows-1251'")]
    public void Names_are_read_in_their_code_page(int page, string fuel, string keys)
    {
        var args = Replay(InCodePage(page, Lines([$"Time,Speed,{fuel}", .. Rows])));
        var fleet = (Ship("aurora", "log") + Layout("log", keys)).Replace("Fuel", fuel);
        File.WriteAllBytes(args[^1], keys == "" ? InCodePage(page, fleet) : Encoding.Unicode.GetBytes(fleet));

        Assert.Equal(1.2005, CliRunner.Json(args)[0].Number("fuel_t"), 1e-9);
    }

    [Fact]
    public void Workbook_cells_keep_their_times_and_rows_and_an_error_is_no_value()
    {
        var day = new DateTime(2024, 3, 12);
        using var table = CsvReader.Open(Save(SampleWorkbook.Of(("Log",
        [
            ["Title"], [], ["Stamp", "Date", "Clock", "Fuel"],
            [day, day, TimeSpan.FromMinutes(870), 1.234], [day.AddMinutes(10), day, TimeSpan.Zero, "#DIV/0!"],
        ]))));
        List<string> rows = [];
        while (table.MoveNext())
        {
            rows.Add($"{table.Line}|{table[0]}|{table[1]}|{table[2]}|{table[3]}");
        }

        Assert.Equal(
            ["4|2024-03-12 00:00:00|2024-03-12|14:30:00|1.2340", "5|2024-03-12 00:10:00|2024-03-12|00:00:00|"], rows);
    }

    [Fact]
    public void Sheets_that_fit_equally_need_a_name()
    {
        var book = SampleWorkbook.Of(("Plan", Cells[..2]), ("Actual", Cells));

        Assert.Contains("the sheets \"Plan\", \"Actual\" fit equally. Set sheet", CliRunner.Refusal(Replay(book)));
        Assert.Contains("no sheet \"Actul\"", CliRunner.Refusal(Replay(book, "sheet = 'Actul'")));
        Assert.Equal(4, CliRunner.Json(Replay(book, "sheet = 'actual'")).AsArray().Count);
    }

    [Fact]
    public void Workbook_that_is_cut_short_or_past_the_limit_is_refused()
    {
        Assert.Contains("a whole XLSX workbook", CliRunner.Refusal(Replay(All["workbook"][..^30])));
        Assert.Throws<TooLargeException>(() => Unpacking.Unpack(All["workbook"], "book", limit: 50, []));
    }

    private static byte[] Text(string[] lines) => Encoding.UTF8.GetBytes(Lines(lines));

    private static byte[] TwoDays(string first, string next) =>
        Text(["Time;Speed;Fuel", $"2024-03-12;{first}", $"2024-03-13;{next}"]);

    private static string Ship(string id, string layout) =>
        $"[[ship]]\nid = '{id}'\ntype = 'tanker'\ndwt = 50000\nlayout = '{layout}'\n";

    private static string Layout(string name, string keys) => $$"""
        [layout.{{name}}]
        time = "Time"
        speed = "Speed"
        fuel = [{ column = "Fuel", kind = "amount", unit = "kg", grade = "hfo" }]
        {{keys}}

        """;

    private string[] Replay(byte[] log, string keys = "") =>
        ["replay", Save(log), "--fleet", _scratch.Write("fleet.toml", Ship("aurora", "log") + Layout("log", keys))];

    private List<double> Column(byte[] bytes, string name)
    {
        using var table = CsvReader.Open(Save(bytes));
        List<double> numbers = [];
        while (table.MoveNext())
        {
            Assert.Null(table.Damage);
            numbers.Add(Numbers.TryParse(table[table.Require(name)], out var number) ? number : double.NaN);
        }

        return numbers;
    }

    private string Save(byte[] bytes)
    {
        File.WriteAllBytes(_scratch.PathOf("aurora.csv"), bytes);
        return _scratch.PathOf("aurora.csv");
    }
}
