using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using static System.FormattableString;
using static CiiStream.Tests.Analysis.Reviews.NoonLog;

namespace CiiStream.Tests.App;

public sealed class WhyCommandTests : IDisposable
{
    private static readonly string[] Parts = ["speed", "port", "load", "weather", "fuel", "rest", "corrections", "opening"];

    private readonly TempFolder _scratch = new();

    /// <summary>Daily reports from October 2024 to March 2025: 24 t at 12 kn, and from New Year 30 t at 13 kn.</summary>
    internal static string TwoYears { get; } = Header + string.Concat(
        from day in Enumerable.Range(0, 182)
        let date = new DateTime(2024, 10, 1).AddDays(day)
        select Invariant($"{date:yyyy-MM-dd},{(date.Year == 2024 ? "288,24,12" : "312,30,13")}\n"));

    [Fact]
    public void Faster_year_is_put_down_to_speed_and_what_is_not_logged_is_null()
    {
        var why = CliRunner.Json(Why())[0];

        Assert.Equal(Cii(24, 288), why.Number("base_cii"), 1e-9);
        Assert.Equal(Cii(30, 312), why.Number("cii"), 1e-9);
        Assert.Equal(Cii(30, 312) - Cii(24, 288), why.Number("change_speed"), 0.05);
        Assert.All(["load", "weather", "corrections", "opening"], part => Assert.Null(why![$"change_{part}"]));
        Assert.Equal(0, why.Number("change_fuel"));
        Assert.Equal(
            "The CII is 15.4 % higher than in 2024, mainly because of higher speed (13.0 against 12.0 kn).",
                why.Text("change_text"));
    }

    [Theory]
    [InlineData("correction = [{ kind = 'safety', from = 2025-02-01, until = 2025-02-05 }]", "corrections", false)]
    [InlineData("correction = [{ kind = 'reefers', from = 2025-02-01, until = 2025-03-01, fuel_t = 90, grade = 'hfo' }]",
        "corrections", true)]
    [InlineData("opening = { until = 2025-02-01, distance_nm = 5000, fuel_t = { hfo = 900 } }", "opening", true)]
    [InlineData("factors = { ice_class = 'ia', fi = 1.011, fm = 1.05 }", "corrections", false)]
    public void Parts_add_up_to_the_years_as_shown_and_agree_with_the_fields(string setting, string part, bool hasPart)
    {
        var args = Why(setting);

        var why = CliRunner.Json(args)[0]!;
        var years = CliRunner.Json(["replay", .. args[1..], "--window", "year"]);

        Assert.Equal(years[0].Number("cii"), years[1].Number("last_year_cii"), 1e-9);
        Assert.Equal(years[1].Number("cii") - years[0].Number("cii"), SumOfParts(why), 1e-9);
        Assert.Equal(hasPart, why[$"change_{part}"] is not null);
        Assert.All(Parts, each => Assert.Equal(PartOf(years[1]!, each), PartOf(why, each), 1e-6));
    }

    [Fact]
    public void Period_may_span_New_Year()
    {
        var why = CliRunner.Json([.. Why(), "--period", "2024-12-22..2025-01-10", "--against", "2024-11"])[0]!;

        Assert.Equal(Cii(24 + 30, 288 + 312) - Cii(24, 288), SumOfParts(why), 1e-9);
        Assert.Equal(("2024-11-30", "2025-01-10"), (why.Text("base_last_day"), why.Text("last_day")));
    }

    [Fact]
    public void First_year_compares_its_last_eight_weeks_with_the_earlier_ones()
    {
        var why = CliRunner.Json([.. Why(), "--until", "2024-12-27"])[0];

        Assert.Equal(("2024-11-01", "2024-12-26"), (why.Text("first_day"), why.Text("last_day")));
        Assert.Equal("The CII is the same as in Oct 2024.", why.Text("change_text"));
    }

    [Theory]
    [InlineData("last spring", "--period cannot be")]
    [InlineData("2025-13", "--period cannot be")]
    [InlineData("0001", "--period cannot be")]
    [InlineData("2025-03..2025-01", "ends before it starts")]
    [InlineData("2025-02", "aurora has no data in Feb 2024")]
    public void Bad_period_is_refused(string period, string message) =>
        Assert.Contains(message, CliRunner.Refusal([.. Why(), "--period", period]));

    public void Dispose() => _scratch.Dispose();

    private static double PartOf(JsonNode row, string part) => row[$"change_{part}"]?.GetValue<double>() ?? 0;

    private static double SumOfParts(JsonNode row) => Parts.Sum(part => PartOf(row, part));

    private string[] Why(string setting = "") =>
        ["why", _scratch.Write("aurora.csv", TwoYears), "--fleet", FleetIn(_scratch, setting)];
}
