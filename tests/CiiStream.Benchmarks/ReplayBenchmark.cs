using System.Diagnostics;
using nietras.SeparatedValues;

namespace CiiStream.Benchmarks;

/// <summary>Minute logs to day windows, beside parsing the same files and doing nothing with them.</summary>
internal static class ReplayBenchmark
{
    private const int Runs = 3;

    public static async Task RunAsync(Bench bench)
    {
        Console.WriteLine($"{"ship-years",10} {"rows",10} {"MB",6} {"seconds",8} {"rows/s",10} {"MiB",5} {"to bare parsing",16}");
        foreach (var shipYears in new[] { 1, 10 })
        {
            var (fleet, logs) = MinuteLogs.Write(bench, shipYears);
            var parsing = await Measure.MedianAsync(Runs, () => Task.FromResult(Parse(logs)));
            var replay = await Measure.MedianAsync(
                Runs, () => Measure.RunAsync(bench.Tool, ["replay", .. logs, "--fleet", fleet, "--format", "csv"]));
            var (rows, megabytes) =
                (logs.Sum(log => File.ReadLines(log).Count() - 1), logs.Sum(log => new FileInfo(log).Length) / 1e6);
            Console.WriteLine(
                $"{shipYears,10} {rows,10:N0} {megabytes,6:0} {replay.Seconds,8:0.00} {rows / replay.Seconds,10:N0} "
                + $"{replay.PeakMiB,5:0} {replay.Seconds / parsing.Seconds,16:0.00}");
        }
    }

    private static Measure Parse(string[] logs)
    {
        var began = Stopwatch.GetTimestamp();
        var sum = logs.AsParallel().Sum(log =>
        {
            using var rows = Sep.Reader().FromFile(log);
            var total = 0.0;
            foreach (var row in rows)
            {
                for (var column = 1; column < row.ColCount; column++)
                {
                    total += row[column].TryParse<double>() ?? 0;
                }
            }

            return total;
        });
        return new(Stopwatch.GetElapsedTime(began).TotalSeconds, 0, $"{sum}");
    }
}
