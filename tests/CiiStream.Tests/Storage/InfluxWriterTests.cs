using CiiStream.Storage.Influx;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Storage.SampleWindows;

namespace CiiStream.Tests.Storage;

public class InfluxWriterTests
{
    [Fact]
    public async Task Server_that_stays_down_fails_the_write()
    {
        var url = $"http://127.0.0.1:{Server.FreePort()}";
        using var connection = new InfluxConnection(new(url, "cii"));
        await using var writer = new InfluxWriter(connection, [Bulker()]) { RetryPeriod = TimeSpan.Zero };

        writer.Write(Day(Bulker()));

        var failure = await Assert.ThrowsAnyAsync<IOException>(writer.CompleteAsync);
        Assert.StartsWith($"InfluxDB at {url} cannot be reached", failure.Message);
        Assert.Contains("Points written before that: 0.", failure.Message);
    }

    [Fact]
    public async Task Busy_server_blocks_the_source_and_then_gets_bounded_batches_in_order()
    {
        const int Count = 4 * InfluxWriter.MaxQueuedLines;
        var (busy, accepted) = (true, 0);
        List<string[]> batches = [];
        using var server = new ScriptedServer(request =>
        {
            if (Volatile.Read(ref busy))
            {
                return new(503);
            }

            batches.Add(request.Body.Split('\n', StringSplitOptions.RemoveEmptyEntries));
            return new(204);
        });
        using var connection = new InfluxConnection(new(server.Url, "cii"));
        await using var writer = new InfluxWriter(connection, [Bulker()]) { RetryPeriod = TimeSpan.FromMinutes(1) };

        var source = Task.Run(() =>
        {
            foreach (var minute in Minutes(Bulker(), Count))
            {
                writer.Write(minute);
                Interlocked.Increment(ref accepted);
            }
        });
        await Eventually.HoldsAsync(() => accepted > InfluxWriter.MaxQueuedLines && server.Requests.Count >= 3);
        Assert.InRange(accepted, 0, InfluxWriter.MaxQueuedLines + InfluxConnection.MaxBatchLines);
        Volatile.Write(ref busy, false);
        await source;
        await writer.CompleteAsync();

        Assert.Equal(InfluxConnection.MaxBatchLines, batches.Max(batch => batch.Length));
        Assert.Equal(
            Enumerable.Range(0, Count).Select(minute => $"{1709596800 + (60 * minute)}"),
            batches.SelectMany(batch => batch).Select(line => line.Split(' ')[^1]));
    }

    [Fact]
    public async Task Cancelling_frees_a_blocked_source()
    {
        using var cancel = new CancellationTokenSource();
        using var connection = new InfluxConnection(new($"http://127.0.0.1:{Server.FreePort()}", "cii"));
        await using var writer = new InfluxWriter(connection, [Bulker()], cancel.Token) { Warn = _ => cancel.CancelAfter(200) };

        Assert.ThrowsAny<OperationCanceledException>(
            () => Minutes(Bulker(), 2 * InfluxWriter.MaxQueuedLines).ToList().ForEach(writer.Write));
    }
}
