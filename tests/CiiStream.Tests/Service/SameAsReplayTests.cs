using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Wiring;
using CiiStream.Simulation;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Service;

/// <summary>However a log is cut, shuffled, repeated and interrupted, the service shows what <c>replay</c> prints.</summary>
public sealed class SameAsReplayTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("bulk-10s/log.csv", "bulk-10s/fleet-counters-apart.toml")]
    [InlineData("bulk-noon/reports.csv", "bulk-noon/fleet.toml")]
    [InlineData("roro-minutes/log.csv", "roro-minutes/fleet.toml")]
    public Task Real_log(string log, string fleet) => CheckAsync(
        SampleLog.Of(File.ReadAllText(Paths.Shared($"data/{fleet}")), File.ReadAllText(Paths.Shared($"data/{log}"))), seed: 1);

    [Theory]
    [InlineData(0)] // a rate
    [InlineData(1)] // a counter of tonnes
    [InlineData(4)] // a counter of litres
    public async Task Simulated_hours_with_every_fault_over_a_years_end_scored_by_models(int seed)
    {
        var folder = Path.Combine(Paths.Repository, "models");
        var log = SampleLog.Simulated(Scenarios.Fleet(2025)[seed].WithFaults(), Utc(2024, 12, 1), days: 60, stepSeconds: 3600);

        await CheckAsync(log, seed, parts => parts with { Models = folder }, "--models", folder);

        Assert.Contains(log.Replay("--models", folder).Json.AsArray(), day => day.Text("model") is not null);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public Task Simulated_minutes_with_every_fault_and_rows_that_disagree(int seed)
    {
        var (from, random) = (Utc(2024, 12, 31), new Random(seed));
        var faults = Enum.GetValues<FaultKind>().Select((kind, i) => new Fault(kind, from.AddHours(2 + (4 * i)), 3)).ToList();
        var log = SampleLog.Simulated(RandomScenario.Of(2025, seed) with { Faults = faults }, from, days: 1.6, stepSeconds: 60);
        var rivals = random.GetItems(log.Rows, 20).Select(row => row[..(row.LastIndexOf(',') + 1)]);
        return CheckAsync(log with { Rows = [.. log.Rows, .. rivals] }, seed);
    }

    [Fact]
    public Task Hours_whose_midnights_are_bare_dates() =>
        CheckAsync(SampleLog.Steady(hours: 120).WithRows("T00:00:00Z", ""), seed: 3);

    [Theory]
    [InlineData("", "04/03/2024 10:00", "could be 4 March or 3 April")]
    [InlineData("time_zone = \"Europe/Oslo\"", "2024-10-27 02:30", "came twice")]
    [InlineData("time_zone = \"Asia/Singapore\"", "2024-03-05", "has a date alone")]
    public async Task Time_that_only_a_whole_log_could_settle_is_refused_and_never_guessed(string key, string time, string words)
    {
        var log = SampleLog.Steady(hours: 0).WithFleet("speed = ", $"{key}\nspeed = ") with
        {
            Rows = [$"{time},12,1000,9", "13/03/2024 10:00,12,1000,9"],
        };
        await using var service = await log.ServeAsync(_scratch);

        var receipt = await service.SendAsync(log.Csv);

        Assert.Equal(1, receipt.Rows.Used);
        Assert.Contains(words, Assert.Single(receipt.Rows.Refusals));
    }

    [Fact]
    public Task Amount_so_large_that_its_sums_overflow()
    {
        var log = SampleLog.Steady(hours: 96)
            .WithFleet("\"rate\", unit = \"L/h\", density_kg_l = 0.9", "\"amount\", unit = \"t\"")
            .WithRows(",1000,", ",1,");
        return CheckAsync(log[..30] + log[30..31].WithRows(",1,", ",1e308,") + log[31..], seed: 5);
    }

    [Fact]
    public async Task Backlog_longer_than_a_slice_that_comes_after_the_live_data()
    {
        var log = SampleLog.Steady(hours: 24 * 75, stepMinutes: 2);
        await using (var service = await log.ServeAsync(_scratch))
        {
            await service.SendAsync(log[^100..].Csv);
            await service.WindowsAsync(Period.Year);
            await service.SendAsync(log[..^100].Csv);
        }

        await using var restarted = await log.ServeAsync(_scratch);
        await Eventually.HoldsAsync(() => restarted.Get<Backlog>().Size.Ships == 0);
        await log.AssertIsShownAsync(restarted);
    }

    private static DateTime Utc(int year, int month, int day) => new(year, month, day, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>Some batches come in order, some late and some twice. A few overlap, and a few are jumbled within.</summary>
    private static List<SampleLog> Batches(SampleLog log, Random random)
    {
        int[] cuts = [0, .. Enumerable.Range(0, 24).Select(_ => random.Next(log.Rows.Length)).Order(), log.Rows.Length];
        List<(double Turn, SampleLog Batch)> sent = [];
        foreach (var (i, (from, to)) in cuts.Zip(cuts.Skip(1)).Where(cut => cut.First < cut.Second).Index())
        {
            var batch = log[from..to];
            random.Shuffle(batch.Rows.AsSpan(0, random.Next(4) == 0 ? batch.Rows.Length : 0));
            sent.Add((random.Next(3) == 0 ? random.NextDouble() * cuts.Length : i, batch));
            if (random.Next(4) == 0)
            {
                sent.Add((random.NextDouble() * cuts.Length, random.Next(2) == 0 ? batch : log[random.Next(from + 1)..to]));
            }
        }

        return [.. sent.OrderBy(each => each.Turn).Select(each => each.Batch)];
    }

    private async Task CheckAsync(
        SampleLog log, int seed, Func<ServiceParts, ServiceParts>? alter = null, params string[] options)
    {
        var random = new Random(seed);
        foreach (var untilRestart in Batches(log, random).Chunk(random.Next(5, 12)))
        {
            await using var service = await log.ServeAsync(_scratch, alter);
            foreach (var batch in untilRestart)
            {
                await service.SendAsync(batch.Csv);
                await (random.Next(3) == 0 ? Task.CompletedTask : service.Get<Backlog>().SettledAsync());
            }
        }

        await using var last = await log.ServeAsync(_scratch, alter);
        await log.AssertIsShownAsync(last, options);
    }
}
