using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace CiiStream.Benchmarks;

/// <summary>How long the pages of a large fleet take to arrive, beside a bare request, and how soon the demo is full.</summary>
internal static partial class PagesBenchmark
{
    private const int Ships = 1000;
    private const int ShipsInPage = 25;
    private const int LaterLoads = 21;

    public static async Task RunAsync(BenchmarkWorkspace bench)
    {
        await DemoAsync(bench);
        string[] serve = ["serve", "--fleet", WriteFleet(bench), "--data", bench.PathOf("data")];
        await FillAsync(bench, serve);

        // A new process, so that the first loads find nothing in its memory.
        await using var service = await Service.StartAsync(bench, serve);
        foreach (var path in new[] { "/", $"/ships/{MinuteLogs.Id(0)}" })
        {
            var first = await LoadAsync(service, path);
            var (later, peer) = (await MedianAsync(service, path), await MedianAsync(service, "/healthz"));
            Console.WriteLine($"{path}: first {first:0} ms, later {later:0.0} ms, {later / peer:0} times /healthz");
        }

        var listed = await ListedAsync(service);
        if (!listed.SetEquals(Enumerable.Range(0, ShipsInPage).Select(MinuteLogs.Id)))
        {
            throw new InvalidOperationException("The first page does not hold the ships with a whole year.");
        }
    }

    private static async Task DemoAsync(BenchmarkWorkspace bench)
    {
        var watch = Stopwatch.StartNew();
        await using var demo = await Service.StartAsync(bench, "demo");
        var listening = watch.Elapsed;

        // A ship is heard before its readings are worked in, and its minutes come last.
        foreach (var ship in await ListedAsync(demo))
        {
            while (!(await demo.Http.GetStringAsync($"ships/{ship}")).Contains("<h2>Now</h2>", StringComparison.Ordinal))
            {
                await Task.Delay(200);
            }
        }

        Console.WriteLine($"demo: listens after {listening.TotalSeconds:0.0} s, full after {watch.Elapsed.TotalSeconds:0.0} s, "
            + $"in {demo.ProcessorTime.TotalSeconds:0.0} s of processor time");
    }

    private static string WriteFleet(BenchmarkWorkspace bench)
    {
        const string Layout = """
            [layout.noon]
            time = "date"
            distance = "miles"
            fuel = [{ column = "fuel", kind = "amount", unit = "t", grade = "hfo" }]
            """;
        var entries = Enumerable.Range(0, Ships)
            .Select(ship => $"[[ship]]\nid = \"{MinuteLogs.Id(ship)}\"\ntype = \"tanker\"\ndwt = 110000");
        File.WriteAllLines(bench.PathOf("fleet.toml"), entries.Append(Layout));
        return bench.PathOf("fleet.toml");
    }

    // The ships that burn most, and so fill the first page, report a whole year. The others report its first month.
    private static async Task FillAsync(BenchmarkWorkspace bench, string[] serve)
    {
        await using var service = await Service.StartAsync(bench, serve);
        await Parallel.ForAsync(0, Ships, async (ship, _) =>
        {
            var (days, tonnes) = ship < ShipsInPage ? (365, 50) : (31, 30);
            var random = new Random(ship);
            var reports = Enumerable.Range(0, days).Select(day => Invariant(
                $"{MinuteLogs.Start.AddDays(day):yyyy-MM-dd},{random.Next(260, 340)},{tonnes + random.Next(8)}\n"));
            await service.PostAsync(ship, Encoding.UTF8.GetBytes($"date,miles,fuel\n{string.Concat(reports)}"));
            await service.ReadAsync(ship, "day", MinuteLogs.Start.AddDays(days - 1));
        });
    }

    private static async Task<HashSet<string>> ListedAsync(Service service) =>
        [.. ShipLink().Matches(await service.Http.GetStringAsync("/")).Select(link => link.Value)];

    private static async Task<double> MedianAsync(Service service, string path)
    {
        List<double> times = [];
        while (times.Count < LaterLoads)
        {
            times.Add(await LoadAsync(service, path));
        }

        return times.Order().ElementAt(LaterLoads / 2);
    }

    private static async Task<double> LoadAsync(Service service, string path)
    {
        var began = Stopwatch.GetTimestamp();
        await service.Http.GetByteArrayAsync(path);
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }

    [GeneratedRegex("""(?<=href="/ships/)[^"]+""")]
    private static partial Regex ShipLink();
}
