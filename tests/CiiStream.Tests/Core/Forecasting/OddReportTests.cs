using System.Globalization;
using System.Text.Json.Nodes;
using CiiStream.Core.Alerts;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage.Influx;
using CiiStream.Tests.Storage;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Core.Forecasting;

public sealed class OddReportTests : IDisposable
{
    private static readonly double[] Slips = [10, 0.1, 2];

    private readonly TempFolder _scratch = new();

    [Fact]
    public void Each_odd_report_has_an_alert_of_one_day_and_counts_as_it_stands()
    {
        var start = new DateTime(2026, 3, 1, 0, 0, 0, DateTimeKind.Utc);
        var ship = new Ship("aurora", new(ShipType.BulkCarrier, dwt: 82_000))
        {
            Meters = [new("main", MeterKind.Amount, FuelGrade.Standard["hfo"])],
        };
        List<Window> days = [];
        var alerts = new AlertTracker(new());
        double[] reported = [30, 60, 3, 36, 30];
        foreach (var (i, tonnes) in reported.Index())
        {
            var day = new Interval { Start = start.AddDays(i), End = start.AddDays(i + 1), Grain = Period.Day };
            (day.Totals.FuelTonnes, day.Totals.UnderWaySeconds) = (tonnes, 86_400);
            days.Add(alerts.Update(new(ship, day, null) { Score = new(null, 30, "model"), YearToDate = new(ship, day, null) }));
        }

        var ended = days.SelectMany(day => day.Alerts).Where(alert => alert is { Kind: AlertKind.OddReport, End: not null });
        Assert.Equal([(2, 3), (3, 4)], ended.Select(alert => (alert.Start.Day, alert.End!.Value.Day)));
        Assert.Equal(reported, days.Select(day => day.FuelTonnes!.Value));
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
        CliRunner.Json("train", reports, "--logs", "--fleet", fleet, "--algorithm", "daily", "--test-from", "2016-01-01",
            "--out", _scratch.PathOf("daily.onnx"));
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

        JsonArray Days(string log) => CliRunner.Json("replay", log, "--fleet", fleet, "--models", _scratch.Folder).AsArray();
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
