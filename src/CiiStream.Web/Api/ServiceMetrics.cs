using System.Collections.Concurrent;
using CiiStream.Service;
using CiiStream.Service.Ingest;
using CiiStream.Service.Inputs;
using CiiStream.Service.Publish;
using CiiStream.Service.Queries;
using CiiStream.Sources.Fleets;
using static System.FormattableString;

namespace CiiStream.Web.Api;

/// <summary>What <c>/metrics</c> shows, for all inputs together. No label names a ship, since there may be thousands.</summary>
internal sealed partial class ServiceMetrics(
    Backlog backlog, StoreReader store, Fleet fleet, WindowQueries queries, UploadLimiter limiter, ILogger<Intake> log,
    InfluxFeed? influx = null, MqttInput? mqtt = null, FolderInput? folder = null, NmeaInput? nmea = null)
{
    private readonly ConcurrentDictionary<int, long> _problems = [];
    private long _batches;
    private long _readings;
    private long _rejects;

    public void CountProblem(int status) => _problems.AddOrUpdate(status, 1, (_, count) => count + 1);

    public void CountDelivery(Delivery delivery, Receipt receipt)
    {
        if (receipt is { Batch: not null, IsRepeat: false })
        {
            Interlocked.Increment(ref _batches);
            Interlocked.Add(ref _readings, receipt.Rows.Used);
        }

        if (receipt.Rows.Refusals is [var first, ..])
        {
            Interlocked.Add(ref _rejects, receipt.Rows.Skipped);
            LogRejects(delivery.Ship.Id, receipt.Rows.Skipped, delivery.Locate(first));
        }
    }

    public IResult Scrape() => TypedResults.Text(string.Concat(All()), "text/plain; version=0.0.4; charset=utf-8");

    private static string Metric(string name, string help, double value) => Metric(name, help, [("", value)]);

    private static string Metric(string name, string help, IEnumerable<(string Labels, double Value)> samples) =>
        $"# HELP ciistream_{name} {help}\n"
        + $"# TYPE ciistream_{name} {(name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge")}\n"
        + string.Concat(samples.Select(sample => Invariant($"ciistream_{name}{sample.Labels} {sample.Value}\n")));

    private IEnumerable<string> All()
    {
        var (behind, lag) = backlog.Size;
        yield return Metric("batches_total", "Batches stored, without repeats.", Interlocked.Read(ref _batches));
        yield return Metric("readings_total", "Readings in those batches.", Interlocked.Read(ref _readings));
        yield return Metric("rejected_rows_total", "Rows refused.", Interlocked.Read(ref _rejects));
        yield return Metric("http_problems_total", "Requests that were not met.",
            _problems.Select(each => (Invariant($"{{status=\"{each.Key}\"}}"), (double)each.Value)));
        yield return Metric("http_queue_depth", "Batches on their way from HTTP to the disk.", limiter.Batches);
        yield return Metric("ships", "Ships in the fleet file.", fleet.Ships.Count);
        yield return Metric("ships_behind", "Ships whose results lag their journal.", behind);
        yield return Metric("lag_seconds", "How long the longest of them has waited.", lag.TotalSeconds);
        yield return Metric("ships_recomputing", "Ships that still have results of an earlier release or fleet file.",
            queries.Recomputing().Count);
        yield return Metric("store_up", "0 if the latest write failed.", store.IsUp ? 1 : 0);
        yield return Metric("outbox_depth", "Results that InfluxDB has yet to get.", store.Read(db => db.OutboxDepth()));
        yield return Metric("resident_memory_bytes", "Of the process.", Environment.WorkingSet);
        if (influx is not null)
        {
            yield return Metric("influx_up", "0 if the latest attempt failed.", influx.Trouble is null ? 1 : 0);
            yield return Metric("influx_points_total", "Points written.", influx.PointsWritten);
            yield return Metric("influx_set_aside_total", "Points that InfluxDB refused.", influx.PointsSetAside);
        }

        if (mqtt is not null)
        {
            yield return Metric("mqtt_up", "0 while no messages can come in.", mqtt.Trouble is null ? 1 : 0);
            yield return Metric("mqtt_dropped_total", "Messages acknowledged and not stored.", mqtt.Dropped);
        }

        if (nmea is not null)
        {
            yield return Metric("nmea_rejected_lines_total", "Lines that were skipped.", nmea.Refused);
        }

        if (folder is not null)
        {
            yield return Metric("watch_bad_files", "Files in the watched folder that are left alone.", folder.BadFiles);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Ship}: {Count} rows were refused. The first: {Reason}")]
    private partial void LogRejects(string ship, int count, string reason);
}
