using CiiStream.Benchmarks;

var benchmarks = new Dictionary<string, Func<Bench, Task>>
{
    ["replay"] = ReplayBenchmark.RunAsync,
    ["ingest"] = IngestBenchmark.RunAsync,
    ["live"] = LiveBenchmark.RunAsync,
    ["pages"] = PagesBenchmark.RunAsync,
};

if (args is not [var name] || !benchmarks.TryGetValue(name, out var benchmark))
{
    Console.Error.WriteLine($"Name one benchmark: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

using var bench = await Bench.PrepareAsync();
Console.WriteLine($"{Environment.ProcessorCount} cores, .NET {Environment.Version}. All data is simulated.");
await benchmark(bench);
return 0;
