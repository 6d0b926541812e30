using System.Diagnostics;
using System.Text;

namespace CiiStream.Benchmarks;

/// <summary>
/// Ten ship-years posted in batches, beside replaying the same logs; then the store's size, and a restart on it.
/// </summary>
internal static class IngestBenchmark
{
    private const int Ships = 10;
    private const int ReadingsInBatch = 5_000;

    public static async Task RunAsync(BenchmarkWorkspace bench)
    {
        var (fleet, logs) = MinuteLogs.Write(bench, Ships);
        var batches = logs.Select(log => File.ReadLines(log).Skip(1).Chunk(ReadingsInBatch)
            .Select(rows => Encoding.UTF8.GetBytes($"{MinuteLogs.Header}\n{string.Join('\n', rows)}\n")).ToList()).ToList();
        var readings = logs.Sum(log => File.ReadLines(log).Count() - 1);
        var replay = await ProcessMeasurement.RunAsync(bench.Tool, ["replay", .. logs, "--fleet", fleet, "--format", "csv"]);
        string[] serve = ["serve", "--fleet", fleet, "--data", bench.PathOf("data")];
        var lastDay = MinuteLogs.Start.AddYears(1).AddDays(-1);

        var watch = Stopwatch.StartNew();
        await using (var service = await Service.StartAsync(bench, serve))
        {
            var emptyStart = watch.Elapsed.TotalSeconds;
            watch.Restart();
            await Task.WhenAll(batches.Select(async (ofShip, ship) =>
            {
                foreach (var batch in ofShip)
                {
                    await service.PostAsync(ship, batch);
                }
            }));
            Report("on disk");
            await Task.WhenAll(Enumerable.Range(0, Ships).Select(ship => service.ReadAsync(ship, "day", lastDay)));
            Report("with every window readable");
            Console.WriteLine($"peak {service.PeakMiB:0} MiB; start on an empty store {emptyStart:0.00} s");
        }

        ReportDisk("a ship-year, all minutes kept");
        watch.Restart();
        await using (var service = await Service.StartAsync(bench, serve))
        {
            await service.Http.GetStringAsync("api/v1/fleet");
            Console.WriteLine($"restart to the fleet's figures: {watch.Elapsed.TotalSeconds:0.00} s");
        }

        Console.Write((await ProcessMeasurement.RunAsync("sqlite3", Directory.GetFiles(bench.PathOf("data"), "*.db")[0], $"""
            SELECT 'journal', round(sum(length(body)) / 1e6 / {Ships}, 2) || ' MB' FROM batch UNION ALL
            SELECT 'checkpoints', round(sum(length(state)) / 1e6 / {Ships}, 2) || ' MB' FROM checkpoint UNION ALL
            SELECT series, round(sum(length(rows)) / 1e6 / {Ships}, 2) || ' MB' FROM chunk GROUP BY series
            """)).Output);

        void Report(string what) => Console.WriteLine($"{readings:N0} readings {what}: {watch.Elapsed.TotalSeconds:0.0} s, "
            + $"{readings / watch.Elapsed.TotalSeconds:N0} a second, "
            + $"{watch.Elapsed.TotalSeconds / replay.Seconds:0.0} times replay");

        void ReportDisk(string what)
        {
            var (stored, sent) = (Megabytes(Directory.GetFiles(bench.PathOf("data"))), Megabytes(logs));
            Console.WriteLine($"{what}: {stored / Ships:0.0} MB, {stored / sent:0.00} times its CSV");
        }
    }

    private static double Megabytes(string[] files) => files.Sum(file => new FileInfo(file).Length) / 1e6;
}
