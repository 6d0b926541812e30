using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;

namespace CiiStream.Benchmarks;

/// <summary>Every ship posts one reading a minute. The delay until a minute can be read stands beside a bare request's.</summary>
internal static class LiveBenchmark
{
    private const int Ships = 30_000;
    private const int Minutes = 4;
    private const int SampledOneIn = 50;

    public static async Task RunAsync(BenchmarkWorkspace bench)
    {
        var from = MinuteLogs.Start.AddDays(10);
        var rows = MinuteLogs.Rows(seed: 1, until: from.AddMinutes(Minutes - 1)).TakeLast(Minutes)
            .Select(row => Encoding.UTF8.GetBytes($"{MinuteLogs.Header}\n{row}\n")).ToList();
        var watch = Stopwatch.StartNew();
        await using var service = await Service.StartAsync(
            bench, "serve", "--fleet", MinuteLogs.WriteFleet(bench, Ships), "--data", bench.PathOf("data"));
        Console.WriteLine($"{Ships:N0} ships: started in {watch.Elapsed.TotalSeconds:0.0} s");

        ConcurrentBag<double> readable = [], bare = [];
        List<Task> sent = [];
        var busyBefore = service.ProcessorTime;
        watch.Restart();
        for (var i = 0; i < Ships * Minutes; i++)
        {
            // The schedule never waits for an answer, so a slow service cannot hide its delay.
            var due = TimeSpan.FromMinutes((double)i / Ships);
            await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (due - watch.Elapsed).Ticks)));
            sent.Add(SendAsync(ship: i % Ships, minute: i / Ships, due));
        }

        await Task.WhenAll(sent);
        Console.WriteLine($"{sent.Count:N0} readings in {watch.Elapsed.TotalSeconds:0} s; peak {service.PeakMiB:0} MiB; "
            + $"{(service.ProcessorTime - busyBefore) / watch.Elapsed:0.00} cores busy");
        foreach (var share in new[] { 0.5, 0.99 })
        {
            var (ours, peer) = (Quantile(readable, share), Quantile(bare, share));
            Console.WriteLine(
                $"p{share * 100:0} of {readable.Count}: {ours:0} ms to a readable minute, {ours / peer:0.0} times /healthz");
        }

        async Task SendAsync(int ship, int minute, TimeSpan due)
        {
            await service.PostAsync(ship, rows[minute]);
            if (minute > 0 && ship % SampledOneIn == 0)
            {
                await service.ReadAsync(ship, "minute", from.AddMinutes(minute - 1));
                var read = watch.Elapsed;
                readable.Add((read - due).TotalMilliseconds);
                await service.Http.GetStringAsync("healthz");
                bare.Add((watch.Elapsed - read).TotalMilliseconds);
            }
        }
    }

    private static double Quantile(ConcurrentBag<double> values, double share) =>
        values.Order().ElementAt((int)Math.Ceiling(values.Count * share) - 1);
}
