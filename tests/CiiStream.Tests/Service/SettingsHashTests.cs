using CiiStream.Core.Imo;
using CiiStream.Service.Compute;
using CiiStream.Sources.Fleets;

namespace CiiStream.Tests.Service;

public class SettingsHashTests
{
    private const string Fleet = """
        [[ship]]
        id = "aurora"
        name = "Aurora"
        type = "tanker"
        dwt = 50000
        layout = "log"

        [layout.log]
        time = "Time"
        time_zone = "Europe/Oslo"
        speed = "Speed"
        fuel = [{ column = "Fuel", kind = "counter", unit = "t", grade = "hfo" }]
        """;

    [Theory]
    [InlineData("50000", "50001")]
    [InlineData("dwt = 50000", "dwt = 50000\nfactors = { shuttle = true }")]
    [InlineData("Europe/Oslo", "Europe/London")]
    [InlineData("\"Speed\"", "{ column = \"Speed\", unit = \"km/h\" }")]
    [InlineData("\"t\"", "\"kg\"")]
    [InlineData("hfo", "mgo")]
    public void Changed_setting_changes_the_hash(string from, string to) =>
        Assert.NotEqual(HashOf(Fleet), HashOf(Fleet.Replace(from, to)));

    [Theory]
    [InlineData("Aurora", "Borealis")]
    [InlineData("log", "noon")]
    [InlineData("[[ship]]", "# A comment\n[[ship]]")]
    [InlineData("[[ship]]", "[[ship]]\nid = \"other\"\ntype = \"tanker\"\ndwt = 9000\nlayout = \"log\"\n[[ship]]")]
    public void Names_comments_and_other_ships_do_not_change_the_hash(string from, string to) =>
        Assert.Equal(HashOf(Fleet), HashOf(Fleet.Replace(from, to)));

    [Fact]
    public void New_setting_counts_though_it_is_internal_inherited_or_nested()
    {
        Settings[] variants =
        [
            new(),
            new() { Internal = 1 },
            new() { Nested = new() },
            new() { Nested = new() { Internal = 1 } },
            new() { Nested = new MoreSettings() },
            new() { Nested = new MoreSettings { Internal = 1 } },
            new() { Nested = new MoreSettings { Added = 1 } },
        ];

        Assert.Distinct(variants.Select(SettingsHash.Of));
    }

    [Fact]
    public void Hash_depends_on_nothing_but_the_values()
    {
        var ratings = new Dictionary<int, Rating> { [2024] = Rating.B, [2023] = Rating.C };
        var settings = ("Tern", 0.1, true, default(string), ratings, (TimeSpan.FromMinutes(90), new DateTime(1, 1, 2)), 7);

        // The start of the SHA-256 of: [4:Tern,0.1,true,null,[[2023,C],[2024,B]],[01:30:00,864000000000],7]
        Assert.Equal("4efa301e5384201342db87c0", SettingsHash.Of(settings));
    }

    [Fact]
    public void Setting_of_an_unknown_type_is_refused_and_not_passed_over() =>
        Assert.Throws<NotSupportedException>(() => SettingsHash.Of(("Tern", new Random())));

    private static string HashOf(string text)
    {
        var fleet = FleetFile.Parse(text, "fleet.toml");
        return SettingsHash.Of(fleet, fleet.Choose("aurora"));
    }

    private record Settings
    {
        public Settings? Nested { get; init; }

        internal double Internal { get; init; }
    }

    private sealed record MoreSettings : Settings
    {
        public double Added { get; init; }
    }
}
