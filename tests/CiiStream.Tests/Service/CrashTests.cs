using System.Diagnostics;
using System.Net;
using CiiStream.Core;
using CiiStream.Core.Windows;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Service;

/// <summary>The real process. Each row holds its own tonne of fuel, so the year's fuel counts the rows that count.</summary>
public sealed class CrashTests : IDisposable
{
    private const int RowsInBatch = 4;

    private readonly TempFolder _scratch = new();

    private readonly SampleLog _log = SampleLog.Steady(hours: 4_000).WithRows(",1000,", ",1,")
        .WithFleet("\"rate\", unit = \"L/h\", density_kg_l = 0.9", "\"amount\", unit = \"t\"");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Twenty_kills_during_ingestion_lose_no_acknowledged_reading_and_count_none_twice()
    {
        var (random, acknowledged) = (new Random(20), 0);
        await using var service = Serve();
        await service.StartAsync();
        for (var kills = 0; kills < 20; kills++)
        {
            // The sender goes on, so the kill meets a request, a commit or a computation under way.
            var killAfter = acknowledged + random.Next(1, 8);
            var due = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            var sending = Task.Run(async () =>
            {
                while (await TrySendAsync(service, acknowledged) is { } status)
                {
                    Assert.True(IsSuccess(status), $"{status}");
                    if (++acknowledged == killAfter)
                    {
                        due.SetResult();
                    }
                }
            }, TestContext.Current.CancellationToken);
            await await Task.WhenAny(due.Task, sending);
            await Task.Delay(random.Next(8), TestContext.Current.CancellationToken);
            await service.KillAsync();
            await sending;

            // The batch that got no answer is there whole or not at all, and is sent again in the next round.
            await service.StartAsync();
            Assert.Contains(await FuelAsync(service) - (acknowledged * RowsInBatch), new double[] { 0, RowsInBatch });
        }

        Assert.True(IsSuccess(await TrySendAsync(service, acknowledged++)));
        Assert.Equal(acknowledged * RowsInBatch, await FuelAsync(service));
        await AssertShowsAsync(service, acknowledged);
    }

    [Fact]
    public async Task Full_disk_refuses_writes_cleanly_and_recovers_without_a_restart()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This test needs prlimit.");
        await using var service = Serve();
        service.Launcher = ["sh", "-c", "trap '' XFSZ; exec \"$@\"", "sh"];
        await service.StartAsync();
        await LimitFilesAsync(service, $"{new FileInfo(_scratch.PathOf($"data/{Store.FileName}-wal")).Length + 300_000}");

        var acknowledged = 0;
        while (IsSuccess(await TrySendAsync(service, acknowledged)))
        {
            acknowledged++;
        }

        using var refusal = await service.PostAsync("aurora", _log[(acknowledged * RowsInBatch)..].Csv);
        Assert.Contains(refusal.StatusCode, new[] { HttpStatusCode.ServiceUnavailable, HttpStatusCode.InsufficientStorage });
        Assert.Contains("free space", await refusal.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));

        await LimitFilesAsync(service, "unlimited");

        Assert.Equal(acknowledged * RowsInBatch, await FuelAsync(service));
        Assert.True(IsSuccess(await TrySendAsync(service, acknowledged++)));
        await AssertShowsAsync(service, acknowledged);
        Assert.DoesNotContain("   at ", service.Error);
    }

    [Fact]
    public async Task Second_process_on_the_folder_is_refused_and_the_first_carries_on()
    {
        await using var service = Serve();
        await service.StartAsync();

        var refusal = Assert.Throws<InputException>(() => Store.Open(_scratch.PathOf("data")));

        Assert.Contains("in use by another CiiStream process", refusal.Message);
        Assert.True(IsSuccess(await TrySendAsync(service, 0)));
        Assert.Equal(RowsInBatch, await FuelAsync(service));
    }

    private static bool IsSuccess(HttpStatusCode? status) => (int?)status is >= 200 and < 300;

    private static async Task<double> FuelAsync(ServiceProcess service) =>
        Math.Round((await service.WindowsAsync("aurora", "year")).Sum(year => year.Number("fuel_t")), 6);

    private static async Task LimitFilesAsync(ServiceProcess service, string bytes)
    {
        using var limit = Process.Start("prlimit", ["--pid", $"{service.Id}", $"--fsize={bytes}:"]);
        await limit.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.Equal(0, limit.ExitCode);
    }

    private ServiceProcess Serve() => new("serve", "--fleet", _log.FleetIn(_scratch), "--data", _scratch.PathOf("data"));

    /// <summary>Null without an answer.</summary>
    private async Task<HttpStatusCode?> TrySendAsync(ServiceProcess service, int batch)
    {
        try
        {
            using var answer = await service.PostAsync("aurora", _log[(batch * RowsInBatch)..((batch + 1) * RowsInBatch)].Csv);
            return answer.StatusCode;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    private Task AssertShowsAsync(ServiceProcess service, int batches) => _log[..(batches * RowsInBatch)]
        .AssertIsShownAsync(async (Period period) => await service.WindowsAsync("aurora", $"{period}".ToLowerInvariant()));
}
