using System.Globalization;
using System.Text.Json.Nodes;
using CiiStream.Core.Alerts;
using CiiStream.Storage.Influx;
using CiiStream.Tests.Storage;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Core.Forecasting;

public sealed class OddReportTests : IDisposable
{
    private static readonly double[] Slips = [10, 0.1, 2];

    private readonly TempFolder _scratch = new();

    [Fact]
    public void Each_marked_report_has_one_alert_for_the_days_that_it_covers()
    {
        double[] tonnes = [.. Enumerable.Repeat(30.0, 40)];
        tonnes[30] = 90;
        tonnes[35] = 3;
        var reports = tonnes.Select((fuel, day) => FormattableString.Invariant(
            $"{SimulatedDays.Day(3).AddDays(day):yyyy-MM-dd}T12:00:00Z,288,{fuel}"));
        var log = _scratch.Write("noon.csv", string.Join('\n', reports.Prepend("time,nm,fuel")));
        var fleet = _scratch.Write("fleet.toml", """
            ship = [{ id = "aurora", type = "bulk_carrier", dwt = 82000 }]
            [layout.noon]
            time = "time"
            distance = "nm"
            fuel = [{ column = "fuel", kind = "amount", unit = "t", grade = "hfo" }]
            """);

        var days = CliRunner.Json("replay", log, "--fleet", fleet).AsArray();

        string[] covered = ["30/03/2026", "31/03/2026", "04/04/2026", "05/04/2026"];
        Assert.Equal(covered, days.Where(IsFlagged).Select(DateOf));
        Assert.Equal(covered, days.Where(day => day!["review"]!.AsArray().Count > 0).Select(DateOf));
    }

    [Fact]
    public void InfluxDB_hears_of_the_end_of_an_odd_report_that_no_day_follows()
    {
        var ship = SampleWindows.Bulker();
        var odd = new Alert(AlertKind.OddReport, SampleWindows.Start.AddDays(-2), "") { End = SampleWindows.Start.AddDays(-1) };

        var lines = new WindowPoints([ship]).Lines(SampleWindows.Day(ship) with { Alerts = [odd] });

        Assert.Contains("open=0", Assert.Single(lines, line => line.StartsWith("cii_alert", StringComparison.Ordinal)));
    }

    // Each tenth of the sea days takes its turn, so that every one is mistyped once.
    [Fact]
    public void Mistyped_noon_reports_are_flagged_and_few_others()
    {
        var (reports, fleet) = (Paths.Shared("data/bulk-noon/reports.csv"), Paths.Shared("data/bulk-noon/fleet.toml"));
        var seaDays = Days(reports).Where(day => day.Number("hours_under_way") >= 6).Select(DateOf).ToList();

        var outcomes = Enumerable.Range(0, 10).SelectMany(turn =>
        {
            var slips = seaDays.Index().Where(day => day.Index % 10 == turn)
                .ToDictionary(day => day.Item, day => Slips[day.Index % Slips.Length]);
            return Days(_scratch.Write("typed.csv", Mistype(reports, slips))).Where(day => seaDays.Contains(DateOf(day)))
                .Select(day => (Date: DateOf(day), Slip: slips.GetValueOrDefault(DateOf(day)), IsFlagged: IsFlagged(day)));
        }).ToList();

        foreach (var part in outcomes.GroupBy(day => (Year: day.Date[^4..], day.Slip)).OrderBy(part => part.Key))
        {
            TestContext.Current.TestOutputHelper!.WriteLine($"{part.Key}: {part.Count(day => day.IsFlagged)} of {part.Count()}");
        }

        Assert.All(outcomes.GroupBy(day => day.Date[^4..]), year =>
        {
            Assert.InRange(year.Where(day => day.Slip > 0).Average(day => day.IsFlagged ? 1 : 0), 0.9, 1);
            Assert.InRange(year.Where(day => day.Slip == 0).Average(day => day.IsFlagged ? 1 : 0), 0, 0.05);
        });

        JsonArray Days(string log) => CliRunner.Json("replay", log, "--fleet", fleet).AsArray();
    }

    public void Dispose() => _scratch.Dispose();

    private static bool IsFlagged(JsonNode? day) => day!["alerts"]!.AsArray().GetValues<string>().Contains("odd_report");

    private static string DateOf(JsonNode? day) => string.Join('/', day.Text("start")![..10].Split('-').Reverse());

    // The slip is in one cell: the date's largest figure of fuel.
    private static string Mistype(string reports, Dictionary<string, double> slips)
    {
        var rows = File.ReadLines(reports).Select(line => line.Split(',')).ToList();
        var fuels = rows[0].Index().Where(column => column.Item.EndsWith("CONS", StringComparison.Ordinal)).ToList();
        foreach (var date in rows.Where(row => slips.ContainsKey(row[2])).GroupBy(row => row[2]))
        {
            var (row, column) = date.SelectMany(_ => fuels, (row, fuel) => (Row: row, fuel.Index))
                .MaxBy(cell => Number(cell.Row[cell.Index]));
            row[column] = (Number(row[column]) * slips[date.Key]).ToString("0.00", CultureInfo.InvariantCulture);
        }

        return string.Join('\n', rows.Select(row => string.Join(',', row)));

        static double Number(string cell) => cell is "" ? 0 : double.Parse(cell, CultureInfo.InvariantCulture);
    }
}
