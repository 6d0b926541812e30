using System.Security.Cryptography;
using CiiStream.Core.Windows;
using CiiStream.Service.Scoring;
using CiiStream.Tests.Models;
using CiiStream.Tests.Support;
using Google.Protobuf;

namespace CiiStream.Tests.Service.Scoring;

/// <summary>The ship sails at 12 kn, so a model of w tonnes a knot expects 12 w tonnes a day.</summary>
[Collection(nameof(HotSwapTests))]
[CollectionDefinition(nameof(HotSwapTests), DisableParallelization = true)] // One test weighs the whole process.
public sealed class HotSwapTests(ITestOutputHelper output) : IDisposable
{
    private readonly TempFolder _scratch = new();
    private readonly SampleLog _log = SampleLog.Steady(hours: 24 * 201);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_dropped_file_takes_over_and_its_removal_rolls_back_while_stored_days_keep_their_model()
    {
        OnnxGraphBuilder.Fuel(1).SaveAs(PathOf("ridge"));
        await using (var service = await ServeAsync())
        {
            await SendAsync(service, 0, 2);
            await SwapAsync(service, () => OnnxGraphBuilder.Fuel(2).SaveAs(PathOf("ann")));
            await SendAsync(service, 2, 4);
            Assert.Equal(["standby", "live"], service.Get<ModelAssigner>().Status.Select(status => status.State));
            await SwapAsync(service, () => File.Delete(PathOf("ann")));
            await SendAsync(service, 4, 5);
            Assert.Equal([12, 12, 24, 24, 12], await ExpectedAsync(service));
        }

        await using var recomputed = await _log.WithFleet("0.9", "1.0")
            .ServeAsync(_scratch, parts => parts with { Models = _scratch.PathOf("models") });
        Assert.Equal([12, 12, 24, 24, 12], await ExpectedAsync(recomputed));
        Assert.Equal(24, (await recomputed.WindowsAsync(Period.Day))[0].Number("fuel_t"), 1e-9);
    }

    [Theory]
    [InlineData("half", "not an ONNX model")]
    [InlineData("unknown", "\"moon\" is no field")]
    [InlineData("unlogged", "the day has no wind_speed_ms")]
    [InlineData("negative", "cannot be -12")]
    public async Task A_bad_file_is_refused_with_the_reason_and_the_old_one_goes_on_past_a_restart(string fault, string reason)
    {
        OnnxGraphBuilder.Fuel(1).SaveAs(PathOf("m"));
        var bad = fault switch
        {
            "half" => OnnxGraphBuilder.Fuel(2).ToByteArray()[..50],
            "negative" => OnnxGraphBuilder.Fuel(-1).ToByteArray(),
            _ => OnnxGraphBuilder.Times(2).With("features", fault == "unknown" ? "[\"moon\"]" : "[\"wind_speed_ms\"]")
                .With("target", "fuel_t").ToByteArray(),
        };
        await using (var service = await ServeAsync())
        {
            await SendAsync(service, 0, 2);
            await SwapAsync(service, () => File.WriteAllBytes(PathOf("m"), bad));
            await SendAsync(service, 2, 3);
        }

        await using var restarted = await ServeAsync();
        await SendAsync(restarted, 3, 4);
        Assert.Equal([12, 12, 12, 12], await ExpectedAsync(restarted));
        var listed = CliRunner.Json("model", "list", "--data", _scratch.PathOf("data")).AsArray();
        Assert.Contains(reason, listed.Single(row => row.Text("state") == "refused").Text("remark"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_running_process_notices_a_file_by_itself()
    {
        Directory.CreateDirectory(_scratch.PathOf("models"));
        await using var service = await ServiceProcess.ServeAsync(
            _log.FleetIn(_scratch), _scratch.PathOf("data"), "--models", _scratch.PathOf("models"));
        using var posted = await service.PostAsync("aurora", _log[..37].Csv);
        Assert.Null((await service.WindowsAsync("aurora", "day"))[1]!["model"]);

        OnnxGraphBuilder.Fuel(2).SaveAs(PathOf("m"));

        await Eventually.HoldsAsync(() => service.WindowsAsync("aurora", "day").Result[1]!["model"] is not null);
        Assert.Contains("11.1%", (await service.GetAsync("/api/v1/models"))[0].Text("remark"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Two_hundred_swaps_during_scoring_lose_no_window_mix_no_models_and_leak_nothing()
    {
        Dictionary<string, double> tonnesOf = [];
        Write(0);
        await using var service = await ServeAsync();
        var (loaded, warm) = (0, 0L);
        for (var swap = 1; swap <= 200; swap++)
        {
            var sending = Task.Run(() => SendAsync(service, swap - 1, swap), TestContext.Current.CancellationToken);
            await SwapAsync(service, () => Write(swap));
            await sending;
            loaded = Math.Max(loaded, service.Get<ModelCache>().Count);
            warm = swap == 50 ? ResidentMiB() : warm;
        }

        var grown = ResidentMiB() - warm;
        var days = (await service.WindowsAsync(Period.Day)).AsArray();
        output.WriteLine($"{days.DistinctBy(day => day.Text("model")).Count()} models scored; "
            + $"at most {loaded} were loaded; grew by {grown} MiB");
        Assert.Equal(200, days.Count);
        Assert.All(days, day => Assert.Equal(tonnesOf[day.Text("model")!], day.Number("expected_fuel_t"), 1e-3));
        Assert.InRange(days.DistinctBy(day => day.Text("model")).Count(), 100, 200);
        Assert.InRange(loaded, 1, 3);
        Assert.True(grown < 50, $"{grown} MiB more after 150 swaps of a model that holds 4 MiB");

        void Write(int swap)
        {
            var file = OnnxGraphBuilder.Fuel(1 + (swap / 64.0)).Heavy().With("padding", new('x', swap)).SaveAs(PathOf("m"));
            tonnesOf[$"m@{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)))[..8]}"] = 12 + (12 * swap / 64.0);
        }

        static long ResidentMiB()
        {
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            return Environment.WorkingSet >> 20;
        }
    }

    private static async Task<IEnumerable<double>> ExpectedAsync(ServiceCore service) =>
        (await service.WindowsAsync(Period.Day)).AsArray().Select(day => day.Number("expected_fuel_t"));

    private static Task SwapAsync(ServiceCore service, Action change)
    {
        change();
        return service.Get<ModelWatcher>().ScanAsync(isPatient: false);
    }

    private string PathOf(string name) => _scratch.PathOf($"models/{name}.onnx");

    private Task<ServiceCore> ServeAsync() =>
        _log.ServeAsync(_scratch, parts => parts with { Models = _scratch.PathOf("models") });

    private async Task SendAsync(ServiceCore service, int fromDay, int untilDay)
    {
        await service.SendAsync(_log[(fromDay * 24)..((untilDay * 24) + 1)].Csv);
        await service.WindowsAsync(Period.Year);
    }
}
