using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;

namespace CiiStream.Tests.Sources;

public class FleetFileTests
{
    private const string Sound = """
        [[ship]]
        id = "aurora"
        type = "bulk_carrier"
        dwt = 50000

        [layout.log]
        time = "Time"
        speed = "Speed"
        fuel = [
          { column = "Fuel", kind = "counter", unit = "t", grade = "hfo" },
        ]
        """;

    [Theory]
    [InlineData("dwt = 50000", "dwt = 50000\nnmae = \"A\"", "line 5: \"nmae\" is not a known key. Did you mean \"name\"?")]
    [InlineData("dwt = 50000", "dwt = 50000\ndwt = 1", "line 5: \"dwt\" is given already, on line 4")]
    [InlineData("dwt = 50000", "gt = 30000", "line 1: A bulk_carrier is rated on its deadweight")]
    [InlineData("dwt = 50000", "dwt = 50000\nrating_bands = [4, 3, 2, 1]", "line 5: rating_bands must be four rising")]
    [InlineData("dwt = 50000", "dwt = 50000\nlayout = \"logs\"", "line 5: layout cannot be \"logs\". Did you mean \"log\"?")]
    [InlineData("bulk_carrier", "bulk carrier", "line 3: type cannot be \"bulk carrier\". Did you mean \"bulk_carrier\"?")]
    [InlineData("aurora", "a/b", "line 2: id cannot be \"a/b\"")]
    [InlineData("\"aurora\"", "“aurora”", "line 2: this is not TOML")]
    [InlineData("time = \"Time\"", "", "line 6: time is missing")]
    [InlineData("\"Time\"", "[]", "line 7: time cannot be 0 columns")]
    [InlineData("\"Time\"", "\"Time\"\ntime_zone = \"Oslo\"", "line 8: time_zone cannot be \"Oslo\". Give an IANA name")]
    [InlineData("speed = \"Speed\"", "", "line 1: layout \"log\" gives no distance")]
    [InlineData("speed =", "latitude =", "has only one of latitude and longitude")]
    [InlineData("\"Speed\"", "{ column = \"S\", unit = \"mph\" }", "line 8: unit cannot be \"mph\". Choose from: kn, km/h, m/s.")]
    [InlineData("\"hfo\"", "\"vlsfo\"", "line 10: grade cannot be \"vlsfo\". Choose from: mgo, lfo, hfo")]
    [InlineData("\"t\"", "\"kg/h\"", "line 10: unit cannot be \"kg/h\". Choose from: t, kg, L, m3. A flow")]
    [InlineData("unit = \"t\", ", "", "line 10: unit is missing")]
    [InlineData("\"t\"", "\"L\"", "line 10: density_kg_l is missing")]
    [InlineData("\"counter\"", "\"amount\", backsteps = \"clip\"", "line 10: backsteps is for counters only")]
    [InlineData("\"Fuel\"", "[\"Fuel\", \"Fuel\"]", "counts column \"Fuel\" twice")]
    [InlineData("\"hfo\"", "\"hfo\", share = \"S\"", "line 10: share and other_grade go together")]
    public void Mistake_is_named_once_with_its_line(string sound, string mistaken, string message) =>
        Assert.Contains(message, Assert.Single(Mistakes(Sound.Replace(sound, mistaken))));

    [Fact]
    public void All_mistakes_come_at_once_in_the_order_of_their_lines() => Assert.Equal(
        ["fleet.toml, line 3", "fleet.toml, line 10", "fleet.toml, line 10"],
        Mistakes(Sound.Replace("hfo", "coal").Replace("\"t\"", "\"sack\"").Replace("bulk_carrier", "raft"))
            .Select(line => line.Split(':')[0]));

    [Fact]
    public void Ids_must_differ_by_more_than_case() => Assert.Contains(
        "line 13: another ship has the id", Mistakes($"{Sound}\n[[ship]]\nid = \"AURORA\"\ntype = \"tanker\"\ndwt = 9000")[0]);

    [Theory]
    [InlineData("\"counter\", unit = \"kg\"", 0.001)]
    [InlineData("\"amount\", unit = \"m3\", density_kg_l = 0.9", 0.9)]
    [InlineData("\"rate\", unit = \"t/day\"", 1 / 24.0)]
    [InlineData("\"rate\", unit = \"l/min\", density_kg_l = 0.9", 0.054)]
    public void Fuel_units_become_tonnes(string meter, double tonnes) =>
        Assert.Equal(tonnes, OnlyShip(Sound.Replace("\"counter\", unit = \"t\"", meter)).Meters[0].TonnesPerUnit, 12);

    [Theory]
    [InlineData("speed", "m/s", 1852, 3600)]
    [InlineData("distance", "m", 1852, 1)]
    [InlineData("distance", "M", 12, 12)]
    [InlineData("draft", "ft", 10, 3.048)]
    [InlineData("wind_speed", "bft", 4, 6.688)]
    [InlineData("shaft_power", "MW", 2, 2000)]
    public void Signal_units_become_the_defaults(string key, string unit, double logged, double meant)
    {
        var signals = $"latitude = \"N\"\nlongitude = \"E\"\n{key} = {{ column = \"X\", unit = \"{unit}\" }}";
        var layout = FleetFile.Parse(Sound.Replace("speed = \"Speed\"", signals), "fleet.toml").Layouts[0];

        Assert.Equal(meant, layout.Signals.Single(signal => signal.Column == "X").Unit.Convert(logged), 9);
    }

    [Fact]
    public void Own_grade_brings_its_factor_and_cannot_replace_one_of_the_imo()
    {
        Assert.Equal(2.2, OnlyShip($"{Sound.Replace("hfo", "b30")}\n[grade.b30]\ncf = 2.2").Meters[0].Grade.Cf);
        Assert.Contains("a grade cannot be called \"hfo\"", Assert.Single(Mistakes($"{Sound}\n[grade.hfo]\ncf = 1")));
    }

    private static Ship OnlyShip(string text) => FleetFile.Parse(text, "fleet.toml").Choose(null);

    private static string[] Mistakes(string text) => Assert.Throws<InputException>(() => OnlyShip(text)).Message.Split('\n');
}
