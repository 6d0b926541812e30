using CiiStream.Simulation;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

public sealed class VoyagesCommandTests : IDisposable
{
    private const string Published = "on,21.0 on,20.6 on,21.9 on,21.3 on,20.8 on,21.1 "
        + "off,21.9 off,21.4 off,22.3 off,21.2 off,22.0 off,21.7 off,21.6";

    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Table_gives_Students_and_Welchs_test()
    {
        var result = CliRunner.Json(Table($"{Published} on,n/a ,22"));

        Assert.Equal((126.7 / 6 / (152.1 / 7)) - 1, result.Number("effect"), 1e-12);
        Assert.Equal(0.021684, result.Number("p_value"), 5e-7);
        Assert.Equal(0.025681, result.Number("p_value_welch"), 5e-7);
        Assert.StartsWith("A saving of 2.8 % (95 % confidence interval 0.5 % to 5.1 %; p = 0.022).",
            CliRunner.Run(Table(Published)).Out, StringComparison.Ordinal);
    }

    // By Lehr's rule, a difference of half a standard deviation takes 16 / 0.5² = 64 in each group; 62.8 unrounded.
    [Fact]
    public void Unclear_result_says_how_many_more_voyages_it_takes() => Assert.Contains(
        "cannot be told from chance; about 120 more voyages are needed",
        CliRunner.Run(Table("off,18 off,20 off,22 on,17 on,19 on,21")).Out, StringComparison.Ordinal);

    [Theory]
    [InlineData("off,1 off,2 on,3", "each with 2 numbers")]
    [InlineData("", "needs two groups")]
    [InlineData("of,1 of,2 on,3 on,4", "no usable row is of group")]
    [InlineData("off,1 on,2 half,3", "line 4, column trim")]
    [InlineData("off,1 off,1 on,2 on,2", "do not vary")]
    [InlineData("off,1 off,2 on,1e300 on,3e300", "beyond measure")]
    [InlineData("off,-1 off,1 on,2 on,3", "not above 0")]
    public void Table_that_cannot_be_compared_is_refused(string rows, string cause) =>
        Assert.Contains(cause, CliRunner.Refusal(Table(rows)), StringComparison.Ordinal);

    [Fact]
    public void Voyages_are_replays_windows_without_the_port_stays()
    {
        var logs = Logs(days: 10);
        File.WriteAllText(logs[^1], File.ReadAllText(logs[^1]).Replace("voyage = \"voyage\"", "", StringComparison.Ordinal));

        var windows = CliRunner.Json(["replay", .. logs, "--window", "voyage"]).AsArray();

        Assert.Contains(windows, each => each.Text("kind") is "port");
        Assert.Equal($"{windows}", $"{CliRunner.Json(["voyages", .. logs, "--port-stays"])}");
        Assert.Equal(windows.Where(each => each.Text("kind") is "voyage").Select(each => $"{each}"),
            CliRunner.Json(["voyages", .. logs]).AsArray().Select(each => $"{each}"));
    }

    [Fact]
    public void Date_and_marks_find_the_same_saving()
    {
        var logs = Logs(days: 90);

        var byDate = CliRunner.Json(["voyages", "compare", .. logs, "--after", "2025-03-01"]);
        var byMarks = CliRunner.Json(["voyages", "compare", .. logs, "--with", "2025-03", "--without", "2025-01,2025-02"]);

        Assert.All([byDate, byMarks], each => Assert.InRange(-0.3, each.Number("effect_low"), each.Number("effect_high")));
        Assert.StartsWith("A saving of", byDate.Text("verdict"), StringComparison.Ordinal);
        Assert.Equal(
            ["Gothenburg to Rotterdam", "Rotterdam to Gothenburg"],
            CliRunner.Json(["voyages", "cases", .. logs]).AsArray().Where(each => each.Number("voyages") > 1)
                .Select(each => each.Text("case")).Order());
    }

    [Theory]
    [InlineData("--one-case", "either --after")]
    [InlineData("--after 2025-01-05 --with V002", "either --after")]
    [InlineData("--after 2026-01-01", "0 are with it")]
    [InlineData("--with V999", "V999")]
    [InlineData("--with V002 --without 2025-01", "Keep it in one")]
    [InlineData("--with V002 --docking May", "Give a date")]
    public void Marks_that_make_no_comparison_are_refused(string options, string cause) => Assert.Contains(
        cause, CliRunner.Refusal(["voyages", "compare", .. Logs(10), .. options.Split(' ')]), StringComparison.Ordinal);

    private string[] Table(string rows) =>
    [
        "voyages", "compare", _scratch.Write("trial.csv", $"trim,eeni\n{rows.Replace(' ', '\n')}\n"),
        "--value", "eeni", "--group", "trim", "--baseline", "off",
    ];

    private string[] Logs(int days)
    {
        var scenario = new Scenario("ferry", "Ferry", ShipDesign.Roro, 2026, 1, [new(Routes.Gothenburg, 17, 10)])
        {
            IsLiner = true,
        };
        var ship = (scenario with { Saving = new(scenario.Start.AddMonths(2), 0.3) }).Simulate();
        var log = ship.Csv(ship.Readings(scenario.Start, scenario.Start.AddDays(days), TimeSpan.FromHours(1)));
        return [_scratch.Write("ferry.csv", log), "--fleet", _scratch.Write("fleet.toml", SimulatedFiles.FleetToml([ship]))];
    }
}
