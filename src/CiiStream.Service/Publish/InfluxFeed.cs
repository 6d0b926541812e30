using System.Threading.Channels;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Storage;
using CiiStream.Storage.Influx;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Publish;

/// <summary>Drains the outbox into InfluxDB, and retries without limit during an outage.</summary>
internal sealed partial class InfluxFeed(
    Store store, Fleet fleet, InfluxConnection influx, TimeProvider clock, ILogger<InfluxFeed> log) : BackgroundService
{
    private readonly Channel<bool> _wake = Channel.CreateBounded<bool>(1);
    private List<string>? _status;
    private long _written;
    private long _setAside;

    /// <summary>Why the latest attempt failed; null if it did not.</summary>
    public string? Trouble { get; private set; }

    public long PointsWritten => Interlocked.Read(ref _written);

    public long PointsSetAside => Interlocked.Read(ref _setAside);

    public void Wake() => _wake.Writer.TryWrite(true);

    /// <summary>Queues status points. During an outage only the latest set is kept.</summary>
    public void Report(List<string> status)
    {
        _status = status;
        Wake();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        influx.Warn = LogWarning;
        for (var backoff = new Backoff(); ;)
        {
            try
            {
                if (!await SendNextAsync(stoppingToken))
                {
                    await _wake.Reader.ReadAsync(stoppingToken);
                }
                else if (Trouble is not null)
                {
                    LogBack();
                    Trouble = null;
                    backoff.Reset();
                }
            }
            catch (IOException failure)
            {
                if (Trouble is null)
                {
                    LogOutage(failure.Message);
                }

                Trouble = failure.Message;
                await Task.Delay(backoff.Next(), clock, stoppingToken);
            }
        }
    }

    /// <summary>False when the outbox is empty.</summary>
    private async Task<bool> SendNextAsync(CancellationToken stop)
    {
        var status = Interlocked.Exchange(ref _status, null) ?? [];
        var alerts = store.Read(db => db.UnsentAlerts(InfluxConnection.MaxBatchLines));
        foreach (var batch in status.Chunk(InfluxConnection.MaxBatchLines))
        {
            await WriteAsync(batch, [], stop);
        }

        if (alerts.Count > 0)
        {
            var points = alerts.Select(
                each => AlertPoints.Line(each.Ship, each.Alert, each.IsWithdrawn, each.Acknowledgement is not null));
            await SendAsync([.. points], db => alerts.ForEach(db.MarkSent), stop);
        }

        // One snapshot, so that no point is sent ahead of an erasure that was meant to precede it.
        var (erasure, (lines, lastChunk)) = store.Read(db =>
            db.NextPendingDelete() is { } first ? (first, default) : ((PendingDelete?)null, NextLines(db)));
        if (erasure is not null)
        {
            List<RejectedPoint> refused = [];
            await EraseAsync(erasure, refused, stop);
            await RecordOutcomeAsync(refused, db => db.MarkDeleted(erasure));
        }
        else if (lastChunk is { } id)
        {
            await SendAsync([.. lines], db => db.MarkSent(id), stop);
        }

        return erasure is not null || lastChunk is not null || alerts.Count + status.Count > 0;
    }

    private async Task SendAsync(string[] lines, Action<Session> markSent, CancellationToken stop)
    {
        List<RejectedPoint> refused = [];
        await WriteAsync(lines, refused, stop);
        await RecordOutcomeAsync(refused, markSent);
        Interlocked.Add(ref _written, lines.Length - refused.Count);
    }

    private (List<string> Lines, long? LastChunk) NextLines(Session db)
    {
        List<string> lines = [];
        long? last = null;
        foreach (var (id, ship, chunk) in db.Unsent())
        {
            if (lines.Count > 0 && lines.Count + chunk.Count > InfluxConnection.MaxBatchLines)
            {
                break;
            }

            var series = Series.Named(chunk.Series)!;
            lines.AddRange(chunk.Rows().Select(row => WindowPoints.Line(ship, fleet.Find(ship), series, row)).OfType<string>());
            last = id;
        }

        return (lines, last);
    }

    // The server does not say which lines it refused. Halving finds them, and writing the others twice is harmless.
    private async Task WriteAsync(ArraySegment<string> lines, List<RejectedPoint> refused, CancellationToken stop)
    {
        try
        {
            await (lines.Count == 0 ? Task.CompletedTask : influx.WriteAsync(lines, stop));
        }
        catch (InfluxRequestException failure) when (failure.Fault is InfluxFault.LinesRejected)
        {
            if (lines is [var line])
            {
                refused.Add(new(clock.GetUtcNow().UtcDateTime, line, failure.Message));
                return;
            }

            await WriteAsync(lines[..(lines.Count / 2)], refused, stop);
            await WriteAsync(lines[(lines.Count / 2)..], refused, stop);
        }
    }

    private async Task EraseAsync(PendingDelete erasure, List<RejectedPoint> refused, CancellationToken stop)
    {
        var measurement = Series.Named(erasure.Series)!.Measurement!;
        var (from, to) = erasure.Starts;
        try
        {
            await influx.DeleteAsync(measurement, erasure.Ship, from, to, stop);
        }
        catch (InfluxRequestException failure) when (failure.Fault is not InfluxFault.RetryLater)
        {
            // A server that takes writes and cannot delete must not hold up the rest. If a write fails too, retry later.
            if (store.Read(NextLines).Lines is not [var line, ..])
            {
                throw;
            }

            await WriteAsync(new([line]), [], stop);
            var request = $"delete {measurement} of {erasure.Ship} from {FieldValue.Iso(from)}";
            refused.Add(new(clock.GetUtcNow().UtcDateTime, request, failure.Message));
        }
    }

    private async Task RecordOutcomeAsync(List<RejectedPoint> refused, Action<Session> markDone)
    {
        await store.WriteAsync(db =>
        {
            refused.ForEach(db.AddRejectedPoint);
            markDone(db);
        });
        if (refused is [var first, ..])
        {
            Interlocked.Add(ref _setAside, refused.Count);
            LogSetAside(refused.Count, first.Reason);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Failure} Results wait in the outbox.")]
    private partial void LogOutage(string failure);

    [LoggerMessage(LogLevel.Information, "InfluxDB takes points again.")]
    private partial void LogBack();

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private partial void LogWarning(string warning);

    [LoggerMessage(LogLevel.Warning, "{Count} points were set aside: {Reason}")]
    private partial void LogSetAside(int count, string reason);
}
