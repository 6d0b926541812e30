using CiiStream.Core.Alerts;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Service.Ingest;
using CiiStream.Storage;
using CiiStream.Storage.Influx;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>
/// Computes a ship's results from a checkpoint on. New data and late data differ only in the checkpoint.
/// The pipeline is always run to its end, as in a replay; what that flushes is provisional, and the next run replaces it.
/// </summary>
internal sealed class Recomputation
{
    // Bounds memory, and lets other ships have a turn during a long recomputation.
    private const int ReadingsPerSlice = 50_000;

    // A checkpoint costs as much as playing a thousand readings, so a sparse log's history gets one a week.
    private const int ReadingsPerCheckpoint = 1_000;
    private const int MaxDaysWithoutCheckpoint = 7;

    private readonly Ship _ship;
    private readonly WindowRows _rows;
    private readonly Checkpoint _checkpoint;
    private readonly DateTime _since;
    private readonly Dictionary<string, DateTime> _openFrom;
    private readonly Dictionary<string, Chunk.Builder> _building = [];
    private readonly List<(Chunk Chunk, DateTime Received)> _chunks = [];
    private readonly List<PackedCheckpoint> _checkpoints = [];
    private readonly Dictionary<(DateTime Day, NoticeKind Kind, string Subject), (long Count, Notice First)> _notices = [];
    private readonly Dictionary<(AlertKind, DateTime), Alert> _alerts;
    private bool _keepsFirstCheckpoint = true;
    private bool _isComplete;
    private DateTime _received;
    private bool _isNewChunk = true;

    private Recomputation(Ship ship, WindowRows rows, Checkpoint start, DateTime lastReceived)
    {
        _ship = ship;
        _rows = rows;
        _checkpoint = start;
        _since = start.Until;
        _openFrom = new(start.OpenFrom);
        _received = lastReceived;
        _alerts = start.State.Watch.Open.ToDictionary(alert => (alert.Kind, alert.Start));
    }

    /// <summary>Only reads the store. It advances <paramref name="start"/>, which cannot be used again.</summary>
    public static RecomputedResults Run(
        Session db, Ship ship, Work work, Checkpoint start, JournalReader journal, WindowRows rows, PipelineOptions options)
    {
        var record = db.RecordOf(ship.Id);
        var since = start.Until;
        var judgedSince = start.State.Watch.JudgedUntil;
        var run = new Recomputation(ship, rows, start, record.LastHeard.GetValueOrDefault());
        run.Play(db.WithRecordedInput(ship, start), journal.Since(db, since), options);
        return new()
        {
            Ship = ship.Id,
            Work = work,
            IsComplete = run._isComplete,
            Since = since,
            KeepsFirstCheckpoint = run._keepsFirstCheckpoint || since == record.Horizon,
            Checkpoints = run._checkpoints,
            Notices = run.TallyNotices(),
            Judged = new(judgedSince, run._isComplete ? DateTime.MaxValue : start.State.Watch.JudgedUntil),
            Alerts = run._alerts.Values,
            Replaced = [.. Series.All.Select(series => (series, run.Revised(series)))],
            InfluxDeletes = db.HasOutbox() ? [.. run.FindInfluxDeletes(db, record)] : [],
            Chunks = run._chunks,
        };
    }

    private List<NoticeTally> TallyNotices() => [.. _notices.Select(each =>
        new NoticeTally(each.Key.Day, each.Key.Kind.Name(), each.Key.Subject, each.Value.Count, each.Value.First.ToString()))];

    // What lies beyond a slice stays readable, with its old values, until a later slice gets there.
    private TimeRange Revised(Series series) => new(
        _openFrom.GetValueOrDefault(series.Name),
        _isComplete ? DateTime.MaxValue : _checkpoint.OpenFrom.GetValueOrDefault(series.Name));

    private void Play(Ship withRecordedInput, IEnumerable<JournalReading> readings, PipelineOptions options)
    {
        var input = new ReadingSubject();
        var run = new PipelineContext(withRecordedInput, _checkpoint.State, options with { OnNotice = CountNotice });
        using var output = input.ToWindows(run).Subscribe(Record);
        var count = 0;
        var saved = (Count: 0, Until: _since);
        foreach (var admitted in readings)
        {
            var (reading, received) = admitted;
            var isNewDay = reading.Time.Date >= _checkpoint.Until;
            if (count == 0)
            {
                _keepsFirstCheckpoint = isNewDay;
            }

            if (isNewDay && (count - saved.Count >= ReadingsPerCheckpoint || received.Date != _received.Date
                || (reading.Time - saved.Until).Days >= MaxDaysWithoutCheckpoint))
            {
                SaveCheckpoint();
                saved = (count, reading.Time);
                if (count >= ReadingsPerSlice)
                {
                    return;
                }
            }

            // A chunk's age counts from its latest delivery, so that a gap filled late is kept for the full retention.
            if (_isNewChunk || received > _received)
            {
                _received = received;
            }

            _isNewChunk = false;
            _checkpoint.Until = reading.Time.AddTicks(1);
            input.Push(ref reading);
            count++;
        }

        SaveCheckpoint();
        _isComplete = true;
        input.Complete();
        CloseChunks();
    }

    private void SaveCheckpoint()
    {
        if (_checkpoint.Until > _since)
        {
            CloseChunks();
            _checkpoints.Add(_checkpoint.Pack(_ship));
        }
    }

    private void Record(Window window)
    {
        foreach (var alert in window.Alerts)
        {
            _alerts[(alert.Kind, alert.Start)] = alert;
        }

        foreach (var (series, row) in _rows.Of(window))
        {
            if (!_building.TryGetValue(series.Name, out var builder))
            {
                builder = new(series.Name, row);
                _building[series.Name] = builder;
            }

            builder.Add(row);
        }
    }

    private void CloseChunks()
    {
        foreach (var builder in _building.Values)
        {
            using (builder)
            {
                var chunk = builder.Build();
                _chunks.Add((chunk, _received));
                _checkpoint.OpenFrom[chunk.Series] = chunk.Last.AddTicks(1);
            }
        }

        _building.Clear();
        _isNewChunk = true;
    }

    private void CountNotice(Notice notice)
    {
        // Notices from the final flush are provisional, and are not counted.
        if (!_isComplete)
        {
            var key = (_checkpoint.Until.AddTicks(-1).Date, notice.Kind, notice.Subject);
            _notices[key] = _notices.TryGetValue(key, out var tally) ? (tally.Count + 1, tally.First) : (1, notice);
        }
    }

    private IEnumerable<(Series, TimeRange)> FindInfluxDeletes(Session db, ShipRecord record)
    {
        foreach (var series in Series.All.Where(series => series.Measurement is not null))
        {
            var (since, until) = Revised(series);
            var fresh = _chunks.Where(each => each.Chunk.Series == series.Name).SelectMany(each => each.Chunk.Rows());

            // Minutes that have expired here cannot be compared, and are still in InfluxDB.
            var hasExpired = since < record.MinutesExpiredUntil && series == Series.Of(Period.Minute);
            var old = db.ChunksSince(_ship.Id, series, since)
                .TakeWhile(chunk => chunk.First < until).SelectMany(chunk => chunk.Rows());
            if ((hasExpired ? since : StaleRows.First(old, fresh)) is { } stale)
            {
                yield return (series, StaleRows.From(stale));
            }
        }
    }
}
