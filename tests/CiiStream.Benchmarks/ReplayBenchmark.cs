using CiiStream.Benchmarks.Peers;
using nietras.SeparatedValues;

namespace CiiStream.Benchmarks;

/// <summary>Minute logs to day windows, beside DuckDB and pandas, which must give the same days, and bare parsing.</summary>
internal static class ReplayBenchmark
{
    private const int Rounds = 9;
    private const int ShipYears = 10;
    private const double Tolerance = 1e-6;

    private static readonly string[] Compared = ["fuel_t", "co2_t", "distance_nm", "cii", "ytd_cii"];

    public static async Task RunAsync(BenchmarkWorkspace bench)
    {
        var (fleet, logs) = MinuteLogs.Write(bench, ShipYears);
        var (rows, megabytes) =
            (logs.Sum(log => File.ReadLines(log).Count() - 1), logs.Sum(log => new FileInfo(log).Length) / 1e6);
        Console.WriteLine($"{ShipYears} ship-years, {rows:N0} rows, {megabytes:0} MB; the median of {Rounds} rounds");

        string[] names = ["replay", "DuckDB", "pandas", "bare parsing"];
        var runs = await ProcessMeasurement.MediansAsync(
            Rounds, () => ReplayAsync(logs), () => Peer.DuckDbAsync(logs), () => Peer.PandasAsync(logs),
            () => Peer.ParsingAsync(logs));
        foreach (var (name, run) in names.Zip(runs))
        {
            Console.WriteLine($"{name,-13}{run.Seconds,6:0.00} s {run.PeakMiB,6:0} MiB   "
                + $"replay takes {runs[0].Seconds / run.Seconds:0.00} of it");
        }

        Console.WriteLine(
            $"{Compare(runs[0], runs[1]) + Compare(runs[0], runs[2]):N0} values of the peers agree to {Tolerance:0e0}.");

        // The same bytes under ten times as many names.
        var many = Enumerable.Range(0, 10 * ShipYears).Select(ship => ship < ShipYears
            ? logs[ship]
            : File.CreateSymbolicLink(bench.PathOf($"{MinuteLogs.Id(ship)}.csv"), logs[ship % ShipYears]).FullName).ToArray();
        MinuteLogs.WriteFleet(bench, many.Length);
        var scaled = await ProcessMeasurement.MediansAsync(3, () => ReplayAsync(logs), () => ReplayAsync(many));
        Console.WriteLine($"Ten times the input takes {scaled[1].Seconds / scaled[0].Seconds:0.0} times as long, "
            + $"in {scaled[1].PeakMiB:0} MiB for {scaled[0].PeakMiB:0}.");

        Task<ProcessMeasurement> ReplayAsync(string[] files) =>
            ProcessMeasurement.RunAsync(bench.Tool, ["replay", .. files, "--fleet", fleet, "--format", "csv"]);
    }

    private static int Compare(ProcessMeasurement ours, ProcessMeasurement peer)
    {
        var (own, other) = (Values(ours), Values(peer));
        var apart = own.Zip(other).Count(pair =>
            !(Math.Abs(pair.First - pair.Second) <= Tolerance * Math.Max(1, Math.Abs(pair.Second))
                || pair.First.Equals(pair.Second)));
        return apart == 0 && own.Count == other.Count
            ? own.Count
            : throw new InvalidOperationException($"Of {own.Count} values against {other.Count}, {apart} differ.");
    }

    private static List<double> Values(ProcessMeasurement run)
    {
        using var days = Sep.Reader().FromText(run.Output);
        return [.. days.Enumerate(day => day[Compared].TryParse<double>().ToArray())
            .SelectMany(day => day, (_, cell) => cell ?? double.NaN)];
    }
}
