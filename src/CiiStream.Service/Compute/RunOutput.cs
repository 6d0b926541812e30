using CiiStream.Core.Alerts;
using CiiStream.Core.Metering;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>What a <see cref="ShipRun"/> has found in some time, and which stored results that replaces.</summary>
internal sealed class RunOutput
{
    private readonly Dictionary<string, Chunk.Builder> _building = [];
    private readonly List<(Chunk Chunk, DateTime? Received)> _chunks = [];
    private readonly Dictionary<Series, DateTime> _openFrom = [];
    private readonly List<(Series Series, TimeRange Starts)> _replaced = [];
    private readonly List<TimeRange> _metered = [];
    private readonly List<PackedCheckpoint> _checkpoints = [];
    private readonly List<(DateTime Until, byte[] Bytes)> _dailyParts = [];
    private readonly List<NoticeTally> _notices = [];
    private readonly Dictionary<(AlertKind, DateTime), Alert> _alerts;
    private TimeRange _judged;
    private DateTime _meteredSince;
    private DateTime? _received;
    private bool _isNewChunk = true;

    public RunOutput(Checkpoint start)
    {
        var alerts = start.Daily.State.Alerts;
        _alerts = alerts.Open.ToDictionary(alert => (alert.Kind, alert.Start));
        _judged = new(alerts.JudgedUntil, alerts.JudgedUntil);
        NoteOpenFrom(start, areShort: false);
        StartMetering(start);
    }

    /// <summary>False if there are only minutes and hours, which can be written without a checkpoint.</summary>
    public bool HasMoreThanShortRows { get; private set; }

    /// <summary>It reaches to the end of the ship's readings, and so replaces all that is stored after its start.</summary>
    public bool HasEnded { get; private set; }

    public IReadOnlyList<NoticeTally> Notices => _notices;

    public void Add(Checkpoint state, Window window, WindowRows rows)
    {
        HasMoreThanShortRows |= window.Period >= Period.Day;
        foreach (var alert in window.Alerts)
        {
            _alerts[(alert.Kind, alert.Start)] = alert;
        }

        foreach (var (series, row) in rows.Of(window))
        {
            if (!_building.TryGetValue(series.Name, out var builder))
            {
                builder = new(series.Name, row);
                _building[series.Name] = builder;
            }

            builder.Add(row);
            state.OpenFrom(series)[series.Name] = row.Start.AddTicks(1);
        }
    }

    // A chunk's age counts from its latest delivery, so that a gap filled late is kept for the full retention.
    public void NoteReceipt(DateTime received)
    {
        _received = _isNewChunk || received > _received ? received : _received;
        _isNewChunk = false;
    }

    /// <summary>Notices from the end of the stream are provisional, and are not counted.</summary>
    public void AddMeteringNotice(Checkpoint state, Notice notice)
    {
        if (!HasEnded)
        {
            Tally(state.Metering.Notices, state.Until.AddTicks(-1).Date, notice);
        }
    }

    public void AddModelNotice(Notice notice)
    {
        if (!HasEnded)
        {
            Tally(_notices, notice.Time.Date, notice);
        }
    }

    public void AddCheckpoint(PackedCheckpoint checkpoint)
    {
        CloseChunks();
        _checkpoints.Add(checkpoint);
        HasMoreThanShortRows = true;
    }

    public void ReplaceDailyPart(DateTime until, byte[] bytes)
    {
        CloseChunks();
        _dailyParts.Add((until, bytes));
    }

    public void EndDay(Checkpoint state)
    {
        _notices.AddRange(state.Metering.Notices);
        state.Metering.Notices.Clear();
        HasMoreThanShortRows = true;
    }

    public void StartMetering(Checkpoint state)
    {
        _meteredSince = state.Until;
        NoteOpenFrom(state, areShort: true);
    }

    public void EndMetering(Checkpoint state)
    {
        CloseChunks();
        _metered.Add(new(_meteredSince, HasEnded ? DateTime.MaxValue : state.Until));
        _notices.AddRange(HasEnded ? [] : state.Metering.Notices);
        NoteReplaced(state, areShort: true);
    }

    public void EndStream(Checkpoint state)
    {
        EndDay(state);
        HasEnded = true;
    }

    public void End(Checkpoint state)
    {
        EndMetering(state);
        NoteReplaced(state, areShort: false);
        _judged = _judged with { To = HasEnded ? DateTime.MaxValue : state.Daily.State.Alerts.JudgedUntil };
    }

    public void CloseChunks()
    {
        foreach (var builder in _building.Values)
        {
            using (builder)
            {
                _chunks.Add((builder.Build(), _received));
            }
        }

        _building.Clear();
        _isNewChunk = true;
    }

    /// <summary>Compares with the stored rows, and gives the write that stores the difference; null if there is none.</summary>
    /// <remarks>Minutes that were received before <paramref name="minutesSince"/> would expire at once.</remarks>
    public Action<Session>? ToWrite(Session db, string ship, DateTime minutesSince)
    {
        var record = db.RecordOf(ship);
        var changes = _replaced.Select(each => ChangesOf(db, record, each.Series, each.Starts, minutesSince))
            .Where(each => !each.IsEmpty).ToList();
        if (changes is [] && !HasMoreThanShortRows)
        {
            return null;
        }

        return writer =>
        {
            changes.ForEach(each => each.Write(writer, ship));
            if (HasMoreThanShortRows)
            {
                WriteState(writer, ship);
            }
        };
    }

    private static void Tally(List<NoticeTally> tallies, DateTime day, Notice notice)
    {
        var kind = notice.Kind.Name();
        var i = tallies.FindLastIndex(each => each.Day == day && each.Kind == kind && each.Subject == notice.Subject);
        if (i < 0)
        {
            tallies.Add(new(day, kind, notice.Subject, 1, notice.ToString()));
        }
        else
        {
            tallies[i] = tallies[i] with { Count = tallies[i].Count + 1 };
        }
    }

    private RowChanges ChangesOf(Session db, ShipRecord ship, Series series, TimeRange starts, DateTime minutesSince)
    {
        var areMinutes = series == Series.Of(Period.Minute);

        // Unfinished windows can be saved without a reading being played. They count from the ship's latest delivery.
        var fresh = _chunks.FindAll(each => each.Chunk.Series == series.Name && starts.Contains(each.Chunk.First))
            .ConvertAll(each => (each.Chunk, Received: each.Received ?? ship.LastHeard ?? minutesSince));
        var changes = RowChanges.Find(db, ship.Id, series, starts, fresh, areMinutes ? ship.MinutesExpiredUntil : default);
        if (areMinutes && fresh.Exists(each => each.Received < minutesSince) && !db.HasOutbox())
        {
            changes.DropExpired(minutesSince);
        }

        return changes;
    }

    private void WriteState(Session db, string ship)
    {
        _metered.ForEach(range => db.DeleteCheckpoints(ship, range));
        _checkpoints.ForEach(checkpoint => db.AddCheckpoint(ship, checkpoint));
        _dailyParts.ForEach(part => db.ReplaceDailyPart(ship, part.Until, part.Bytes));

        // The day in which metering starts has its earlier notices in the checkpoint, so it loses none.
        _metered.ForEach(range => db.DeleteNotices(ship, range with { From = DayBefore(range.From) }, ofModels: false));
        _replaced.FindAll(each => each.Series == Series.Of(Period.Day))
            .ForEach(days => db.DeleteNotices(ship, days.Starts, ofModels: true));
        _notices.ForEach(tally => db.PutNotice(ship, tally));
        db.ReviseAlerts(ship, _judged, _alerts.Values);

        static DateTime DayBefore(DateTime until) => until == default ? until : until.AddTicks(-1).Date;
    }

    private void NoteOpenFrom(Checkpoint state, bool areShort)
    {
        foreach (var series in Series.All.Where(series => series.IsShort == areShort))
        {
            _openFrom[series] = state.OpenFrom(series).GetValueOrDefault(series.Name);
        }
    }

    // What lies beyond stays readable, with its old values, until a later output gets there.
    private void NoteReplaced(Checkpoint state, bool areShort)
    {
        foreach (var series in Series.All.Where(series => series.IsShort == areShort))
        {
            var until = HasEnded ? DateTime.MaxValue : state.OpenFrom(series).GetValueOrDefault(series.Name);
            if (until > _openFrom[series])
            {
                _replaced.Add((series, new(_openFrom[series], until)));
            }
        }
    }
}
