using System.Text.RegularExpressions;
using CiiStream.Tests.Service;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.App;

public sealed partial class ExploreCommandTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public void Report_has_every_picture_and_asks_for_nothing_outside_itself()
    {
        var page = Explore(
            Paths.Shared("data/roro-days/days.csv"), "--target", "CII", "--features", TrainCommandTests.RoroFeatures,
            "--algorithm", "linear");

        string[] parts =
        [
            "Daily fuel", "Histogram of CII", "CII over time", "Correlation", "Against Avg_Heel", "Variance inflation", "Scree",
            "Errors on the test rows", "Actual against predicted", "Response curves", "give CII away",
            "5 March 2024 to 5 June 2024", "<dd>0.612</dd>",
        ];
        Assert.All(parts, part => Assert.Contains(part, page));
        Assert.DoesNotMatch(@"<script|<link|<img|src=|href=|url\(|@import|https?:|NaN", page);
    }

    [Fact]
    public void Vif_and_scree_are_the_reference_values()
    {
        var page = Explore(
            Paths.Shared("data/lpg-hourly/under-way.csv"), "--target", "fuelConsumption", "--algorithm", "linear",
            "--features", "speedWater,meanDraft,TWS,windAngle,temp,shaftSpeed");

        Assert.All(["18.11", "1.639", "1.353", "1.300", "1.152", "20.43"], vif => Assert.Contains($"</i>{vif}</td>", page));
        Assert.All(["2.304", "1.303", "1.012", "0.789", "0.566", "0.0258"], value => Assert.Contains($"<title>{value}<", page));
    }

    [Fact]
    public void Column_names_stay_text()
    {
        var rows = Enumerable.Range(0, 30).Select(i => $"{i},{i % 4},{i % 7}\n");
        var table = _scratch.Write("t.csv", $"<script>x</script>,\"\"\" onload=\"\"y\",</title><b>\n{string.Concat(rows)}");

        var page = Explore(
            table, "--target", "</title><b>", "--features", "<script>x</script>,\" onload=\"y", "--algorithm", "linear");

        Assert.Contains("Against &lt;script&gt;x&lt;/script&gt;", page);
        Assert.DoesNotMatch("<script|<b>|\" onload=", page);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("0.2")]
    public void Columns_that_never_change_can_be_drawn(string testFraction)
    {
        var table = _scratch.Write("t.csv", $"speed_kn,cii\n{string.Concat(Enumerable.Repeat("12,5\n", 20))}");
        var page = Explore(table, "--algorithm", "ridge", "--test-fraction", testFraction);

        Assert.Contains("Histogram of cii", page);
        Assert.DoesNotMatch("NaN|Infinity", page);
    }

    [Fact]
    public void Bottom_of_the_trim_curve_is_marked_and_is_what_the_advice_asks_for()
    {
        // Fuel is least at a trim of 0.4 m. The log's last day is sailed at 1.6 m.
        var log = SampleLog.Steady(hours: 0).WithFleet("draft = \"draft\"", "trim = \"trim\"") with
        {
            Header = "time,speed,flow,trim",
            Rows =
            [
                .. from hour in Enumerable.Range(0, 54 * 24)
                   let trim = -0.8 + (0.1 * (hour / 24 * 8 % 25))
                   select Invariant(
                       $"{SampleLog.Start.AddHours(hour):s}Z,12,{1000 + (100 * Math.Pow(trim - 0.4, 2)):0.#},{trim:0.#}"),
            ],
        };
        var model = _scratch.PathOf("models/fuel.onnx");
        string[] source = [_scratch.Write("log.csv", log.Csv), "--logs", "--fleet", log.FleetIn(_scratch)];

        var best = CliRunner.Json(
            ["train", .. source, "--target", "fuel_t", "--algorithm", "ann", "--alpha", "0.01", "--out", model])
            .Number("best_trim_m");
        var page = Explore([.. source, "--model", model, "--algorithm", "linear"]);
        var lastDay = log.Replay("--models", _scratch.PathOf("models")).Json.AsArray()[^1]!;

        Assert.Equal(0.4, best, 0.1);
        Assert.Equal(Invariant($"{best:0.00}"), BestTrim().Match(page).Groups[1].Value);
        Assert.Contains(Invariant($"burns least at {best:0.0#} m"), lastDay["advice_text"]!.ToJsonString());
    }

    [Fact]
    public void Report_cannot_be_written_over_a_table() =>
        Assert.Contains("ends in .html", CliRunner.Refusal("explore", "days.csv", "--out", "days.csv"));

    public void Dispose() => _scratch.Dispose();

    [GeneratedRegex(@">best trim (\S+) m<")]
    private static partial Regex BestTrim();

    private string Explore(params string[] args)
    {
        var outcome = CliRunner.Run(["explore", .. args, "--out", _scratch.PathOf("report.html")]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return File.ReadAllText(_scratch.PathOf("report.html"));
    }
}
