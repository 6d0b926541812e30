using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Benchmarks;

/// <summary>Simulated ships as a common data logger writes them: a row a minute, 13 columns, two litre counters.</summary>
internal static class MinuteLogs
{
    public const string Header = "time,rpm,power,main,generators,wind_from,wind,speed,fore,aft,heading,waves,heel";

    private const string Layout = """
        [layout.logger]
        time = "time"
        rpm = "rpm"
        shaft_power = "power"
        wind_direction = "wind_from"
        wind_speed = "wind"
        speed = "speed"
        draft_fore = "fore"
        draft_aft = "aft"
        heading = "heading"
        wave_height = "waves"
        heel = "heel"
        fuel = [
          { column = "main", kind = "counter", unit = "L", density_kg_l = 0.991, grade = "hfo", consumer = "main" },
          { column = "generators", kind = "counter", unit = "L", density_kg_l = 0.86, grade = "mgo", consumer = "auxiliary" },
        ]
        """;

    public static DateTime Start { get; } = new(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static string Id(int ship) => Invariant($"ship-{ship}");

    /// <summary>One year of each ship.</summary>
    public static (string Fleet, string[] Logs) Write(BenchmarkWorkspace bench, int ships) =>
        (WriteFleet(bench, ships), ParallelEnumerable.Range(0, ships).AsOrdered().Select(ship =>
        {
            var path = bench.PathOf($"{Id(ship)}.csv");
            File.WriteAllLines(path, Rows(ship, Start.AddYears(1)).Prepend(Header));
            return path;
        }).ToArray());

    public static string WriteFleet(BenchmarkWorkspace bench, int ships)
    {
        var entries = Enumerable.Range(0, ships)
            .Select(ship => $"[[ship]]\nid = \"{Id(ship)}\"\ntype = \"tanker\"\ndwt = 110000");
        File.WriteAllLines(bench.PathOf("fleet.toml"), entries.Append(Layout));
        return bench.PathOf("fleet.toml");
    }

    public static IEnumerable<string> Rows(int seed, DateTime until)
    {
        var (main, generators) = (100_000.0, 5_000.0);
        var ship = RandomScenario.Of(Start.Year, seed).Simulate();
        return ship.Readings(Start, until, TimeSpan.FromMinutes(1)).Select(Row);

        // The counters follow the shaft, at 180 g/kWh, and a hotel load of 120 L/h.
        string Row(Reading r)
        {
            (main, generators) = (main + (r[Signal.ShaftPower] * 0.18 / 0.991 / 60), generators + 2);
            var (draft, halfTrim) = (r[Signal.Draft], r[Signal.Trim] / 2);
            return Invariant($"{r.Time:yyyy-MM-dd HH:mm},{r[Signal.Rpm]:0.#},{r[Signal.ShaftPower]:0},{main:0},{generators:0},")
                + Invariant(
                    $"{r[Signal.WindDirection]:0},{r[Signal.WindSpeed]:0.#},{r[Signal.Speed]:0.#},{draft - halfTrim:0.##},")
                + Invariant($"{draft + halfTrim:0.##},{r[Signal.Heading]:0},{r[Signal.WaveHeight]:0.#},{r[Signal.Heel]:0.##}");
        }
    }
}
