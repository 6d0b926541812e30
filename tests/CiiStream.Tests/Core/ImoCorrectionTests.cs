using System.Text.Json.Nodes;
using CiiStream.Tests.Service;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Core;

/// <summary>
/// A tanker of 100,000 DWT whose 2026 is 200 reports of 300 nm and 40 t of heavy fuel, 5 t of it in the boiler.
/// </summary>
public sealed class ImoCorrectionTests
{
    private const double Uncorrected = 8000 * 3.114e6 / (100_000 * 60_000.0);
    private const string Year = "from = 2026-01-01, until = 2026-07-20";
    private const string Rescue = """{ kind = "safety", from = 2026-02-01, until = 2026-02-06 }""";

    [Fact]
    public void Voyage_adjustment_and_boiler_give_the_worked_example()
    {
        var year = YearOf($$"""correction = [{{Rescue}}, { kind = "boiler", {{Year}}, fuel_t = 500, grade = "hfo" }]""");

        Assert.Equal(3.976338, year.Number("cii"), 5e-7);
        Assert.Equal((Math.Round(Uncorrected, 9), 8000, 60_000),
            (Round(year, "uncorrected_cii"), Round(year, "fuel_t"), Round(year, "distance_nm")));
    }

    [Theory]
    [InlineData("factors = { shuttle = true }", 0.518068)]
    [InlineData($$"""correction = [{ kind = "ship_to_ship", {{Year}} }]""", 0.363564)]
    [InlineData("""correction = [{ kind = "ship_to_ship", from = 2026-01-01, until = 2026-04-11 }]""", (1 + 0.363564) / 2)]
    [InlineData($$"""correction = [{ kind = "boiler", {{Year}} }]""", 1 - (0.66 * 5 / 40))]
    [InlineData($$"""correction = [{{Rescue}}, { kind = "boiler", {{Year}} }]""", 1 - (0.66 * 5 / 40))]
    [InlineData($$"""correction = [{ kind = "pumps", {{Year}}, kwh = 1e6, engine = "four_stroke", grade = "hfo" }]""",
        1 - (0.66 * 200 / 8000))]
    [InlineData($$"""correction = [{ kind = "engine_pumps", {{Year}}, fuel_t = 80, grade = "hfo" }]""", 1 - (0.66 / 100))]
    [InlineData("""factors = { ice_class = "ia", fi = 1.011, fm = 1.05, fc = 1.02 }""", 1 / (1.011 * 1.05 * 1.02))]
    public void Correction_leaves_its_share_of_the_cii(string keys, double share) =>
        Assert.Equal(share, YearOf(keys).Number("cii") / Uncorrected, 5e-7);

    [Theory]
    [InlineData("2023", 0.75)]
    [InlineData("2030", 0.54)]
    public void Reefers_count_by_the_day_and_the_share_falls_by_the_year(string rules, double share)
    {
        var log = Tanker($$"""
            correction = [{ kind = "reefers", {{Year}}, reefer_days = 10000, engine = "two_stroke", grade = "hfo" }]
            """);

        var year = log.WithFleet("tanker", "container").Replay("--window", "year", "--rules-year", rules).Json[0];

        Assert.Equal(1 - (share * 2.75 * 24 * 175e-6 * 10_000 / 8000), year.Number("cii") / Uncorrected, 1e-9);
    }

    [Fact]
    public void Rating_and_projection_use_the_corrected_figure()
    {
        var (plain, shuttle) = (YearOf(""), YearOf("factors = { shuttle = true }"));

        Assert.Equal(("C", "A", "A"), (plain.Text("rating"), shuttle.Text("rating"), shuttle.Text("projected_rating")));
        Assert.Equal(0.518068, shuttle.Number("projected_cii") / plain.Number("projected_cii"), 1e-6);
    }

    [Theory]
    [InlineData("bulk_carrier", $$"""correction = [{ kind = "boiler", {{Year}} }]""", "for tankers only")]
    [InlineData("tanker", $$"""correction = [{ kind = "ice", {{Year}} }]""", "ice_class")]
    [InlineData("tanker", $$"""correction = [{ kind = "cooling", {{Year}}, fuel_t = 1, grade = "hfo" }]""", "gas and LNG")]
    [InlineData("tanker", $$"""correction = [{ kind = "boiler", {{Year}} }, { kind = "ship_to_ship", {{Year}} }]""", "Keep one")]
    [InlineData("tanker", $$"""correction = [{{Rescue}}, {{Rescue}}]""", "overlaps")]
    [InlineData("tanker", """correction = [{ kind = "safety", from = 2026-02-01, until = "2026-02-01" }]""", "later than from")]
    [InlineData("tanker", """factors = { ice_class = "ib", fm = 1.05 }""", "ia or ia_super")]
    [InlineData("tanker", "factors = { fi_vse = 1.02 }", "bulk carriers")]
    [InlineData("container", "factors = { shuttle = true }", "for tankers only")]
    public void Correction_that_the_ship_may_not_use_is_refused(string type, string keys, string words)
    {
        var outcome = Tanker(keys).WithFleet("\"tanker\"", $"\"{type}\"").Replay();

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches($"line 5: .*{words}", outcome.Error);
    }

    [Theory]
    [InlineData("b30", 2026, 2.48094)]
    [InlineData("b30", 2027, 2.4277)]
    [InlineData("fame", 2026, 0.74)]
    [InlineData("fame", 2022, 3.206)]
    [InlineData("palm", 2026, 3.206)]
    public void Biofuel_and_blend_have_the_cf_of_their_date(string grade, int year, double cf)
    {
        var log = Tanker("""
            [grade]
            b30 = { blend = { fame = 0.3, lfo = 0.7 } }
            fame = { certified_g_mj = 20, lcv_mj_kg = 37, replaces = "mgo" }
            palm = { certified_g_mj = 34, lcv_mj_kg = 37, replaces = "mgo" }
            """).WithFleet("grade = \"hfo\"", $"grade = \"{grade}\"").WithRows("2026", $"{year}");

        Assert.Equal(cf, log.Replay("--window", "year").Json[0].Number("co2_t") / 8000, 5e-6);
    }

    [Theory]
    [InlineData("temperature_c = 50", 967.22)]
    [InlineData("temperature = \"draft\", volume_correction = \"factor\"", 968.80)]
    [InlineData("temperature = \"draft\", volume_correction = \"offset\"", 968.60)]
    public void Warm_oil_weighs_less(string keys, double kilograms)
    {
        var log = SampleLog.Steady(hours: 1).WithFleet("density_kg_l = 0.9", $"density_kg_l = 0.991, {keys}")
            .WithRows(",9", ",50");

        Assert.Equal(kilograms, log.Replay().Json[0].Number("fuel_t") * 1000, 0.005);
    }

    [Fact]
    public void Grade_and_density_change_by_date()
    {
        const string Changes = """
            changes = [{ from = 2024-03-05, density_kg_l = 0.95 }, { from = 2024-03-06T20:00:00+08:00, grade = "mgo" }]
            """;

        var days = SampleLog.Steady(hours: 72).WithFleet("kind =", $"{Changes}, kind =").Replay().Json.AsArray();

        Assert.Equal(
            [(21.6, 0), (22.8, 0), (11.4, 11.4)], days.Select(day => (Round(day, "fuel_hfo_t"), Round(day, "fuel_mgo_t"))));
    }

    [Fact]
    public void Opening_balance_makes_the_year_whole_and_replaces_the_readings_of_its_time()
    {
        var log = Tanker("opening = { until = 2026-04-11, distance_nm = 25000, fuel_t = { hfo = 3000, lng = 100 } }")[90..];

        var year = log.Replay("--window", "year").Json[0];

        Assert.Equal((7100, 55_000, 1), (Round(year, "fuel_t"), Round(year, "distance_nm"), Round(year, "coverage")));
        Assert.Equal(((7000 * 3.114) + 275) * 1e6 / (100_000 * 55_000.0), year.Number("cii"), 1e-9);
    }

    private static double Round(JsonNode? window, string field) => Math.Round(window.Number(field), 9);

    private static JsonNode YearOf(string keys) => Tanker(keys).Replay("--window", "year").Json[0]!;

    private static SampleLog Tanker(string keys) => new($$"""
        [[ship]]
        id = "aurora"
        type = "tanker"
        dwt = 100000
        {{keys}}

        [layout.noon]
        time = "date"
        distance = "miles"
        fuel = [
          { column = "main", kind = "amount", unit = "t", grade = "hfo", consumer = "main" },
          { column = "boiler", kind = "amount", unit = "t", grade = "hfo", consumer = "boiler" },
        ]
        """,
        "date,miles,main,boiler",
        [.. Enumerable.Range(0, 200).Select(day => $"{new DateTime(2026, 1, 1).AddDays(day):yyyy-MM-dd},300,35,5")]);
}
