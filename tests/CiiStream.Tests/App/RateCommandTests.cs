using System.Globalization;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

public class RateCommandTests
{
    private static readonly string[] Bulker = ["rate", "--type", "bulk_carrier", "--dwt", "400000", "--distance", "70000"];

    [Fact]
    public void Every_case_of_two_public_calculators_is_reproduced()
    {
        var cases = File.ReadLines(Paths.Shared("data/ratings/cases.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.Equal(33, cases.Count);
        Assert.All(cases, c =>
        {
            var result = CliRunner.Json(
            [
                "rate", "--type", c[0], "--year", c[3], "--distance", c[6],
                .. c[1] == "" ? Array.Empty<string>() : ["--dwt", c[1]],
                .. c[2] == "" ? Array.Empty<string>() : ["--gt", c[2]],
                .. c[4].Split('+').Zip(c[5].Split('+'), (grade, tonnes) => $"--fuel={grade}={tonnes}"),
            ]);
            Assert.Equal(double.Parse(c[7], CultureInfo.InvariantCulture), result.Number("cii"), 1e-8);
            Assert.Equal(double.Parse(c[8], CultureInfo.InvariantCulture), result.Number("required_cii"), 1e-8);
            Assert.Equal(c[9], result.Text("rating"));
        });
    }

    [Theory]
    [InlineData("roro_cargo", "--gt", "14052", "2024", new[] { 13.535, 15.850, 19.233, 22.617 }, 5e-4)]
    [InlineData("container", "--dwt", "35337", "2022", new[] { 9.5347, 10.7983, 12.2917, 13.6702 }, 5e-5)]
    public void Boundaries_are_the_published_ones(
        string type, string measure, string size, string year, double[] expected, double within)
    {
        var result = CliRunner.Json("rate", "--type", type, measure, size, "--year", year, "--fuel", "hfo=1", "--distance", "1");
        Assert.Equal(expected, result["boundaries"]!.AsArray().GetValues<double>(), (a, b) => Math.Abs(a - b) <= within);
    }

    [Fact]
    public void Attained_cii_divides_by_the_actual_deadweight_beyond_the_reference_lines_cap()
    {
        var result = CliRunner.Json([.. Bulker, "--year", "2025", "--fuel", "hfo=14000"]);
        Assert.Equal(1.557, result.Number("cii"), 3);
        Assert.Equal("B", result.Text("rating"));
    }

    [Theory]
    [InlineData("2018")]
    [InlineData("2031")]
    public void Year_without_a_rule_has_a_cii_and_no_rating(string year)
    {
        var result = CliRunner.Json([.. Bulker, "--year", year, "--fuel", "hfo=14000"]);
        Assert.Equal(1.557, result.Number("cii"), 3);
        Assert.All(["required_cii", "rating", "boundaries"], field => Assert.Null(result[field]));
    }

    [Fact]
    public void Small_ship_is_told_that_the_rule_does_not_bind_it() => Assert.Contains(
        "does not bind ships under 5,000 GT",
        CliRunner.Run([.. Bulker, "--gt", "4999", "--year", "2025", "--fuel", "hfo=1"]).Error);

    [Fact]
    public void Option_comes_from_the_environment_unless_it_is_typed()
    {
        var outcome = CliRunner.Run(
            new() { ["CIISTREAM_FORMAT"] = "json", ["CIISTREAM_YEAR"] = "2031", ["CIISTREAM_FUEL"] = "hfo=14000" },
            [.. Bulker, "--year", "2025"]);
        Assert.Equal("B", outcome.Json.Text("rating"));
    }

    [Theory]
    [InlineData("--type tanker --dwt 5e4 --fuel vlsfo=1", "\"vlsfo\" is not a grade")]
    [InlineData("--type tanker --dwt 5e4 --fuel hfo=-1", "--fuel cannot be \"hfo=-1\"")]
    [InlineData("--type tanker --dwt 50,000 --fuel hfo=1", "no thousands separator")]
    [InlineData("--type tankr --dwt 5e4 --fuel hfo=1", "Did you mean \"tanker\"?")]
    [InlineData("--type cruise --dwt 5e4 --fuel hfo=1", "Give its gt")]
    public void Bad_option_is_refused_with_the_remedy(string options, string message) =>
        Assert.Contains(message, CliRunner.Refusal(["rate", "--year", "2025", "--distance", "1", .. options.Split(' ')]));
}
