using System.Text.Json.Nodes;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

/// <summary>The expected values were published with the logs, or computed from them with pandas.</summary>
public sealed class InitRealLogTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("roro-minutes/log.csv", "roro_cargo --gt 14052 --fuel-unit L --density 0.991", 2024, 5.405, 17.2276, 1e-4)]
    [InlineData("roro-days/days.csv", "roro_cargo --gt 14052 --grade hfo --density 0.991", 2024, 24_994.93, 20.8251, 1e-5)]
    [InlineData("bulk-10s/log.csv", "bulk_carrier --dwt 48000 --fuel-unit kg/h", 2020, 210.10, 5.3410, 1e-3)]
    [InlineData("bulk-noon/reports.csv", "bulk_carrier --dwt 170000", 2015, 53_221.1, 2.4859, 1e-4)]
    [InlineData("bulk-noon/reports.csv", "bulk_carrier --dwt 170000", 2016, 59_108.4, 2.6263, 1e-4)]
    [InlineData("lpg-hourly/log.csv", "gas_carrier --dwt 54000", 2018, 84_415, 5.296, 5e-3)]
    public void Draft_replays_to_the_known_totals(string log, string answers, int year, double miles, double cii, double within)
    {
        var window = Years(log, answers).Single(each => each.Text("start") == $"{year}-01-01T00:00:00Z");

        Assert.Equal(miles, window.Number("distance_nm"), miles * within);
        Assert.Equal(cii, window.Number("cii"), cii * within);
    }

    [Fact]
    public void Track_without_fuel_gives_its_distance_by_speed() =>
        Assert.Equal(81_658, Years("ferry-ais/track.csv", "roro_passenger --gt 18000")[0].Number("distance_nm"), 80.0);

    [Fact]
    public void Recording_of_nmea_replays_as_with_the_built_in_layout()
    {
        const string Log = "nmea/bundg_zeus_9.log";
        var fleet = _scratch.Write("own.toml", "[[ship]]\nid = 'a'\ntype = 'tanker'\ndwt = 9000\nlayout = 'nmea'");
        var expected = CliRunner.Json("replay", Paths.Shared($"data/{Log}"), "--fleet", fleet, "--window", "year");

        Assert.Equal(expected.ToJsonString(), Years(Log, "tanker --dwt 9000 --id a").ToJsonString());
    }

    private JsonArray Years(string log, string answers)
    {
        var (path, fleet) = (Paths.Shared($"data/{log}"), _scratch.PathOf("fleet.toml"));
        var init = CliRunner.Run(["init", path, "--out", fleet, "--type", .. answers.Split(' ')]);

        Assert.True(init.Error.Contains("The first day:", StringComparison.Ordinal), init.Error);
        Assert.DoesNotContain("Warning", init.Error, StringComparison.Ordinal);
        return CliRunner.Json("replay", path, "--fleet", fleet, "--window", "year").AsArray();
    }
}
