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
/// A ship's results from a checkpoint on, computed afresh. New data and late data differ only in the checkpoint.
/// The pipeline is always run to its end, as in a replay; what that flushes is provisional, and the next revision replaces it.
/// </summary>
internal sealed class Revision
{
    // Bounds memory, and lets other ships have a turn during a long recomputation.
    private const int ReadingsInSlice = 50_000;

    // A checkpoint costs as much as playing a thousand readings, so a sparse log's history gets one a week.
    private const int ReadingsWorthACheckpoint = 1_000;
    private const int MostDaysWithoutCheckpoint = 7;

    private readonly Ship _ship;
    private readonly WindowRows _rows;
    private readonly Checkpoint _checkpoint;
    private readonly DateTime _since;
    private readonly Dictionary<string, DateTime> _openFrom;
    private readonly Dictionary<string, Chunk.Builder> _building = [];
    private readonly List<(Chunk Chunk, DateTime Received)> _chunks = [];
    private readonly List<PackedCheckpoint> _checkpoints = [];
    private readonly Dictionary<(DateTime Day, NoticeKind Kind, string Subject), (long Count, Notice First)> _notices = [];
    private readonly List<(Series Series, TimeRange Starts)> _erasures = [];
    private readonly Dictionary<(AlertKind, DateTime), Alert> _alerts;
    private readonly DateTime _judgedSince;
    private bool _keepsFirstCheckpoint = true;
    private bool _isProvisional;
    private DateTime _received;
    private bool _isNewChunk = true;

    public Revision(
        Session db, Ship ship, Work work, Checkpoint start, Admission admission, WindowRows rows, PipelineOptions options)
    {
        var record = db.RecordOf(ship.Id);
        (_ship, _rows, Work) = (ship, rows, work);
        _checkpoint = start;
        (_since, _openFrom, _received) = (_checkpoint.Until, new(_checkpoint.OpenFrom), record.LastHeard.GetValueOrDefault());
        var watch = _checkpoint.State.Watch;
        (_alerts, _judgedSince) = (watch.Open.ToDictionary(alert => (alert.Kind, alert.Start)), watch.JudgedUntil);
        Play(admission.Since(db, _since), options);
        _keepsFirstCheckpoint |= _since == record.Horizon;
        if (db.HasOutbox())
        {
            FindErasures(db, record);
        }
    }

    public Work Work { get; }

    /// <summary>False when it stopped at the end of a slice.</summary>
    public bool IsComplete { get; private set; }

    public IEnumerable<NoticeTally> Notices => _notices.Select(each =>
        new NoticeTally(each.Key.Day, each.Key.Kind.Name(), each.Key.Subject, each.Value.Count, each.Value.First.ToString()));

    public void Commit(Session db)
    {
        var id = _ship.Id;
        db.Finish(id, Work);
        if (!IsComplete)
        {
            db.AddWork(id, _checkpoints[^1].Until);
        }

        db.ReplaceCheckpoints(id, _keepsFirstCheckpoint ? _since.AddTicks(1) : _since, _checkpoints);
        db.ReplaceNotices(id, _since, Notices);
        db.ReviseAlerts(
            id, new(_judgedSince, IsComplete ? DateTime.MaxValue : _checkpoint.State.Watch.JudgedUntil), _alerts.Values);
        foreach (var series in Series.All)
        {
            db.DeleteChunks(id, series, Revised(series));
        }

        _erasures.ForEach(each => db.AddErasure(id, each.Series, each.Starts));
        _chunks.ForEach(each => db.AddChunk(id, each.Chunk, each.Received));
    }

    // What lies beyond a slice stays readable, with its old values, until a later slice gets there.
    private TimeRange Revised(Series series) => new(
        _openFrom.GetValueOrDefault(series.Name),
        IsComplete ? DateTime.MaxValue : _checkpoint.OpenFrom.GetValueOrDefault(series.Name));

    private void Play(IEnumerable<Admitted> readings, PipelineOptions options)
    {
        var input = new ReadingSubject();
        var run = new PipelineContext(_ship, _checkpoint.State, options with { OnNotice = Note });
        using var output = input.ToWindows(run).Subscribe(Record);
        var (count, saved) = (0, (Count: 0, Until: _since));
        foreach (var admitted in readings)
        {
            var (reading, received) = admitted;
            var isNewDay = reading.Time.Date >= _checkpoint.Until;
            _keepsFirstCheckpoint = count == 0 ? isNewDay : _keepsFirstCheckpoint;
            if (isNewDay && (count - saved.Count >= ReadingsWorthACheckpoint || received.Date != _received.Date
                || (reading.Time - saved.Until).Days >= MostDaysWithoutCheckpoint))
            {
                SaveCheckpoint();
                saved = (count, reading.Time);
                if (count >= ReadingsInSlice)
                {
                    return;
                }
            }

            // A chunk is as young as the latest delivery in it, so that a hole filled late is kept for its full time.
            (_received, _isNewChunk) = (_isNewChunk || received > _received ? received : _received, false);
            _checkpoint.Until = reading.Time.AddTicks(1);
            input.Push(ref reading);
            count++;
        }

        SaveCheckpoint();
        _isProvisional = IsComplete = true;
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
            (_building.GetValueOrDefault(series.Name) ?? (_building[series.Name] = new(series.Name, row))).Add(row);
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

    private void Note(Notice notice)
    {
        if (!_isProvisional)
        {
            var key = (_checkpoint.Until.AddTicks(-1).Date, notice.Kind, notice.Subject);
            _notices[key] = _notices.TryGetValue(key, out var tally) ? (tally.Count + 1, tally.First) : (1, notice);
        }
    }

    private void FindErasures(Session db, ShipRecord record)
    {
        foreach (var series in Series.All.Where(series => series.Measurement is not null))
        {
            var (since, until) = Revised(series);
            var fresh = _chunks.Where(each => each.Chunk.Series == series.Name).SelectMany(each => each.Chunk.Rows());

            // Minutes that have expired here cannot be compared, and are still in InfluxDB.
            var isBlind = since < record.ThinnedUntil && series == Series.Of(Period.Minute);
            var old = db.ChunksSince(_ship.Id, series, since)
                .TakeWhile(chunk => chunk.First < until).SelectMany(chunk => chunk.Rows());
            if ((isBlind ? since : StaleRows.First(old, fresh)) is { } stale)
            {
                _erasures.Add((series, StaleRows.From(stale)));
            }
        }
    }
}
