using System.Data;
using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Analysis.Reports;

public sealed class ReportTests : IDisposable
{
    private const double BlendCf = ((0.3 * 37 * 0.74) + (0.7 * 41.2 * 3.151)) / ((0.3 * 37) + (0.7 * 41.2));

    private readonly SampleTankerYear _ship = new();

    public void Dispose() => _ship.Dispose();

    [Fact]
    public void Bulk_carriers_2016_under_the_2026_rules_agrees_with_replay()
    {
        var folder = Paths.Shared("data/bulk-noon");
        string[] logs = [$"{folder}/reports.csv", "--fleet", $"{folder}/fleet.toml", "--rules-year", "2026"];

        var report = CliRunner.Json(["report", .. logs, "--year", "2016"]);

        var year = CliRunner.Json(["replay", .. logs, "--window", "year"]).AsArray()
            .Single(each => each.Text("start")![..4] == "2016")!;
        var shared = report.AsObject().Where(field => year.AsObject().ContainsKey(field.Key)).ToList();
        Assert.Equal(15, shared.Count);
        Assert.All(shared, field => Assert.Equal(year[field.Key]!.ToJsonString(), field.Value!.ToJsonString()));
        Assert.Equal(year.Number("fuel_t"), Sum(report["fuel"], "under_way_t") + Sum(report["fuel"], "not_under_way_t"), 6);
        Assert.Equal(year.Number("distance_nm"), Sum(report["months"], "distance_nm"), 6);
        Assert.Equal((1 - year.Number("coverage")) * 366 * 24, Sum(report["gaps"], "missing_hours"), 4);
        AssertWorkingGivesResults(report);
    }

    [Fact]
    public void Corrections_a_blend_and_an_opening_balance_can_be_followed_with_a_calculator()
    {
        var report = _ship.Report();

        var daily = (10 * BlendCf) + (2 * 3.114);
        var counted = (1000 * 3.114) + (304 * daily) - (0.66 * 100 * 3.114);
        Assert.Equal(counted * 1e6 / (100_000 * 1.011 * 1.05 * (8000 + (304 * 200))), report.Number("cii"), 9);
        Assert.Equal(("finished", "A"), (report.Text("status"), report.Text("rating")));
        Assert.Equal(["b30 main 3060 0 3060", "hfo boiler 459 153 612", "hfo opening balance   1000"], Lines(report["fuel"]));
        Assert.Equal("opening balance 1000 3114 8000 700   ", Lines(report["months"])[0]);
        Assert.Equal(["boiler", "safety"], report["claims"]!.AsArray().Select(claim => claim.Text("kind")));
        Assert.Equal(report.Number("co2_t") - counted, Sum(report["corrections"], "deducted_co2_t"), 6);
        AssertWorkingGivesResults(report);
    }

    [Fact]
    public void Biofuel_of_2023_is_worked_out_on_either_side_of_1_october()
    {
        var report = _ship.Report(SampleTankerYear.Log(new(2023, 9, 21), 15), extras: "");

        var steps = report["arithmetic"]!.AsArray();
        Assert.StartsWith("100 t × Cf 3.166", steps[0].Text("working"));
        Assert.Equal(50 * BlendCf, steps[1].Number("result"), 9);
        Assert.Equal("CO₂", steps[3].Text("step"));
        AssertWorkingGivesResults(report);
    }

    [Fact]
    public void Gaps_are_listed_and_an_unfinished_year_says_so()
    {
        var log = Regex.Replace(SampleTankerYear.Log(new(2026, 1, 1), 20), @"2026-01-1[0-2],.*\n", "");

        var report = _ship.Report(log, extras: "");

        Assert.Equal(["2026-01-10 2026-01-12 72 0 0 0"], Lines(report["gaps"]));
        Assert.Equal("unfinished", report.Text("status"));
        Assert.All(
            ["no verified statement", "unfinished", "85.0%"], words => Assert.Contains(words, report["notes"]!.ToJsonString()));
    }

    // D runs from 4.5 to 5.3 in 2026. With the blend, 36 t a day is 4.8 and 50 t is 6.5.
    [Theory]
    [InlineData(2026, 365, 50, "", "due")]
    [InlineData(2026, 30, 50, "", "due_if_unchanged")]
    [InlineData(2026, 365, 36, "past_ratings = { 2024 = \"D\", 2025 = \"D\" }", "due")]
    [InlineData(2026, 365, 36, "past_ratings = { 2025 = \"D\" }", "unknown")]
    [InlineData(2026, 365, 36, "past_ratings = { 2025 = \"C\" }", "not_due")]
    [InlineData(2024, 1096, 38, "", "due")]
    [InlineData(2026, 365, 50, "gt = 4000", "not_applicable")]
    [InlineData(2022, 365, 50, "", "not_applicable")]
    public void Action_plan_is_due_after_one_e_or_three_ds(int from, int days, double tonnes, string extras, string verdict) =>
        Assert.Equal(verdict, _ship.Report(SampleTankerYear.Log(new(from, 1, 1), days, tonnes), extras).Text("action_plan"));

    [Fact]
    public void Bunkers_are_set_against_the_meters_by_grade_and_between_soundings()
    {
        var report = _ship.Report();

        Assert.Equal(
            [
                "hfo 2026-03-01T00:00:00Z 2026-04-01T00:00:00Z 250 400 585 65 62 -3 -0.046 1",
                "hfo 2026-04-01T00:00:00Z 2026-05-01T12:00:00Z 585 50 575 60 61 1 0.017 1",
            ],
            Lines(report["soundings"]));
        Assert.Equal(
            [
                "b30 2026-01-01T00:00:00Z 2027-01-01T00:00:00Z  3000   3060   0.838",
                "hfo 2026-03-01T00:00:00Z 2026-05-01T12:00:00Z 250 450 575 125 123 -2 -0.016 1",
            ],
            Lines(report["bunkers"]));
    }

    [Theory]
    [InlineData("05/06/2026,delivery,hfo,1,", "line 9, column time: \"05/06/2026\" does not say which number is the day")]
    [InlineData("2026-06-05,dip,hfo,1,", "column kind")]
    [InlineData("2026-06-05,delivery,vlsfo,1,", "column grade")]
    [InlineData("2026-06-05,delivery,hfo,\"1,200\",", "column mass_t")]
    [InlineData("2026-06-05,delivery,hfo,1.200,", "point for thousands")]
    [InlineData("2026-06-05,sounding,hfo,,", "column mass_t")]
    [InlineData("2026-03-01,sounding,HFO,101,port", "line 2 has this sounding already")]
    [InlineData("2026-06-10,delivery,b30,3000,BDN 3", "line 8 has this delivery already")]
    public void Bad_bunker_row_refuses_the_table(string row, string words) =>
        Assert.Contains(words, CliRunner.Refusal(_ship.Command(bunkers: SampleTankerYear.Bunkers + row)));

    [Fact]
    public void Year_without_data_and_an_unknown_kind_of_file_are_refused()
    {
        Assert.Contains("one of: 2026", CliRunner.Refusal([.. _ship.Command(), "--year", "2025"]));
        Assert.Contains(
            ".html, .xlsx or .json", CliRunner.Refusal([.. _ship.Command(), "--out", _ship.Scratch.PathOf("year.pdf")]));
    }

    [Fact]
    public void Page_and_workbook_have_the_figures_and_keep_users_text_as_text()
    {
        var (page, book) = (_ship.Scratch.PathOf("year.html"), _ship.Scratch.PathOf("year.xlsx"));

        var cii = CliRunner.Json([.. _ship.Command(), "--out", page]).Number("cii");
        Assert.Equal(0, CliRunner.Run([.. _ship.Command(), "--out", book]).ExitCode);

        var html = File.ReadAllText(page);
        Assert.Contains(FormattableString.Invariant($"<dd>{cii:0.000}</dd>"), html);
        Assert.Contains("&lt;b&gt;Rescue", html);
        Assert.DoesNotMatch("<[bi]>|<script|src=|href=", html);
        using var zip = ZipFile.OpenRead(book);
        var cells = zip.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal))
            .SelectMany(entry => XDocument.Load(entry.Open()).Descendants())
            .ToLookup(node => node.Name.LocalName, node => node.Value);
        Assert.Empty(cells["f"]);
        Assert.Contains("=1+1", cells["t"]);
        Assert.Contains(
            cii, cells["v"].Where(text => text != "").Select(text => double.Parse(text, CultureInfo.InvariantCulture)));
    }

    private static double Sum(JsonNode? rows, string field) => rows!.AsArray().Sum(row => row.Number(field));

    private static string[] Lines(JsonNode? rows) =>
    [
        .. rows!.AsArray().Select(row => string.Join(' ', row!.AsObject().Select(field =>
            field.Value?.AsValue().TryGetValue(out double number) is true
                ? (Math.Round(number, 3) + 0.0).ToString(CultureInfo.InvariantCulture)
                : field.Value?.ToString()))),
    ];

    // DataTable is the calculator. It has no powers.
    private static void AssertWorkingGivesResults(JsonNode report)
    {
        using var calculator = new DataTable { Locale = CultureInfo.InvariantCulture };
        Assert.All(report["arithmetic"]!.AsArray().SkipLast(1), step =>
        {
            var sum = step.Text("working")!.Replace("×", "*").Replace("÷", "/").Replace("−", "-").Replace("%", "/ 100");
            sum = Regex.Replace(Regex.Replace(sum, "[A-Za-z_,]", ""), @"[\d.]+", "$0e0");
            var result = sum.Contains('^') && sum.Split('*', '^') is [var a, var capacity, var c]
                ? Compute(a) * Math.Pow(Compute(capacity), Compute(c))
                : Compute(sum);
            Assert.Equal(step.Number("result"), result, tolerance: result * 1e-5);
        });

        double Compute(string sum) => (double)calculator.Compute(sum, null);
    }
}
