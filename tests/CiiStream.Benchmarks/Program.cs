using CiiStream.Benchmarks;
using CiiStream.Benchmarks.Peers;

var benchmarks = new Dictionary<string, Func<BenchmarkWorkspace, Task>>
{
    ["replay"] = ReplayBenchmark.RunAsync,
    ["ingest"] = IngestBenchmark.RunAsync,
    ["live"] = LiveBenchmark.RunAsync,
    ["pages"] = PagesBenchmark.RunAsync,
};

if (args is [nameof(Peer.Query) or nameof(Peer.Parse), .. var logs])
{
    Action<string[]> peer = args[0] is nameof(Peer.Query) ? Peer.Query : Peer.Parse;
    peer(logs);
    return 0;
}

if (args is not [var name] || !benchmarks.TryGetValue(name, out var benchmark))
{
    Console.Error.WriteLine($"Name one benchmark: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

using var bench = await BenchmarkWorkspace.PrepareAsync();
Console.WriteLine($"{Environment.ProcessorCount} cores, .NET {Environment.Version}. All data is simulated.");
await benchmark(bench);
return 0;
