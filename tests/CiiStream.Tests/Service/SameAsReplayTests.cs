using CiiStream.Core.Windows;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Service;

public sealed class SameAsReplayTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("bulk-10s/log.csv", "bulk-10s/fleet-counters-apart.toml", 900)]
    [InlineData("bulk-noon/reports.csv", "bulk-noon/fleet.toml", 100)]
    [InlineData("roro-minutes/log.csv", "roro-minutes/fleet.toml", 1)]
    public async Task Log_sent_in_batches_gives_the_windows_of_replay(string log, string fleet, int rowsInBatch)
    {
        var lines = await File.ReadAllLinesAsync(Paths.Shared($"data/{log}"));
        await using var service = await ServiceCore.StartAsync(_scratch.Folder, Paths.Shared($"data/{fleet}"));
        foreach (var rows in lines.Skip(1).Chunk(rowsInBatch))
        {
            await service.SendAsync(string.Join('\n', rows.Prepend(lines[0])));
            await service.WindowsAsync(Period.Year);
        }

        foreach (var period in Enum.GetValues<Period>())
        {
            var replayed = Tool.Json("replay", Paths.Shared($"data/{log}"), "--fleet", Paths.Shared($"data/{fleet}"), "--window", $"{period}");
            Assert.Equal(replayed.ToJsonString(), (await service.WindowsAsync(period)).ToJsonString());
        }
    }
}
