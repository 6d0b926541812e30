using System.Diagnostics;
using CiiStream.Core.Ships;
using CiiStream.Pipeline;
using CiiStream.Service.Ingest;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>What a step has found. <paramref name="Write"/> stores it, and is null if nothing changed.</summary>
internal sealed record ShipStep(Action<Session>? Write)
{
    /// <summary>The stored unfinished windows show every reading so far; null if the step did not change that.</summary>
    public bool? IsSaved { get; init; }

    /// <summary>A recomputation must follow.</summary>
    public bool HasWork { get; init; }
}

/// <summary>
/// One ship's computation. Between steps it keeps its subscription, so a new reading costs only itself. A step only reads the
/// store. If its write fails, call <see cref="Forget"/>.
/// </summary>
internal sealed class ActiveShip(Ship ship, ComputeServices services) : IDisposable
{
    // More than this is a bulk, which must not hold up other ships' readings.
    private const int MaxLiveReadings = 2_000;
    private const int MaxUnsavedReadings = 500;

    private readonly RecentReadings _recent = new(ship);
    private readonly SessionScorer _models = new(ship, services.ScorerFor);

    // Ships save at different times, although their readings come together.
    private readonly long _saveOffset = (uint)ship.Id.GetHashCode(StringComparison.Ordinal) % Checkpoints.TemporaryStep.Ticks;

    private ShipRun? _run;
    private long _seenBatch;
    private int _unsavedReadings;
    private DateTime _newestSaved;
    private long _lastUsed;

    public Ship Ship => ship;

    /// <summary>Hold it from the start of a step until its write has ended.</summary>
    public SemaphoreSlim Turn { get; } = new(1);

    /// <summary>A save was asked for, and has not yet been stored.</summary>
    public bool WantsSave { get; set; }

    /// <summary>Null while it has no subscription.</summary>
    public TimeSpan? IdleFor => _run is null ? null : Stopwatch.GetElapsedTime(_lastUsed);

    private DateTime Newest => _recent.Tail is [.., var last] ? last.Reading.Time : Before(_run!.Until);

    /// <summary>Takes the new readings, and work that reaches back only a little. It is always short.</summary>
    public ShipStep Advance(Session db, bool mustSave) => _models.During(db, () =>
    {
        var work = db.WorkOf(ship.Id);
        var saved = db.LatestCheckpointTime(ship.Id);
        var fresh = db.SummarySince(ship.Id, saved, _run is null ? 0 : _seenBatch, MaxLiveReadings + 1);
        if (fresh.Readings > MaxLiveReadings)
        {
            return new(work is null ? writer => writer.AddWork(ship.Id, saved, saved) : null) { HasWork = true };
        }

        var newest = _run is null ? Before(saved) : Newest;
        if (work is { Reindexes: false } && saved - work.Since <= Checkpoints.TemporaryAge)
        {
            _recent.NoteArrival(work.Since, newest);
            return Recompute(db, work, mustSave: true);
        }

        if (fresh.First is { } first && _run is not null)
        {
            _recent.NoteArrival(first, newest);
        }

        var step = (fresh.Readings, _run) switch
        {
            (0, _) when !mustSave => new(Write: null),
            (0, null) when work is not null => new(Write: null) { IsSaved = true },
            (_, null) => Recompute(db, work: null, mustSave),
            _ when fresh.First < _run.Until || db.Replacements(ship.Id, _run.Until) is [_, ..] =>
                Recompute(db, work: null, mustSave),
            _ => TakeNew(db, _run, fresh.Readings, mustSave),
        };
        return step with { HasWork = step.HasWork || work is not null };
    });

    /// <summary>One slice of the work, whatever its size.</summary>
    public ShipStep Recompute(Session db, Work work) => _models.During(db, () => Recompute(db, work, mustSave: true));

    /// <summary>Plays and saves all that it holds. <see cref="Forget"/> may follow.</summary>
    public ShipStep Close(Session db) => _models.During(db, () =>
    {
        if (_run is null || (_recent.Tail is [] && _unsavedReadings == 0) || db.WorkOf(ship.Id) is not null)
        {
            return new(Write: null);
        }

        _recent.Release(_run, all: true);
        return End(db, _run, mustSave: true);
    });

    /// <summary>Drops the subscription. The next step starts from the latest checkpoint.</summary>
    public void Forget()
    {
        _run?.Dispose();
        _run = null;
        _recent.Clear();
    }

    public void Dispose()
    {
        Forget();
        Turn.Dispose();
    }

    private static DateTime Before(DateTime until) => until == default ? until : until.AddTicks(-1);

    private ShipStep TakeNew(Session db, ShipRun run, int count, bool mustSave)
    {
        if (count > 0)
        {
            foreach (var entry in new JournalReader(services.Fleet, ship).Since(db, run.Until, _seenBatch))
            {
                _recent.Add(entry);
            }

            _seenBatch = db.LastBatchId();
            _unsavedReadings += count;
            _recent.Release(run, all: false);
        }

        return _unsavedReadings == 0 ? new(Write: null) { IsSaved = true } : End(db, run, mustSave);
    }

    private ShipStep Recompute(Session db, Work? work, bool mustSave)
    {
        var journal = new JournalReader(services.Fleet, ship);
        var playUntil = db.LastReadingTime(ship.Id) is { } newest ? _recent.PlayUntil(newest) : DateTime.MaxValue;
        var options = new PipelineOptions { Models = _models, Weather = services.WeatherFor(ship) };
        for (var carryBefore = DateTime.MaxValue; ;)
        {
            Forget();
            var start = db.CheckpointBefore(ship, work?.Since ?? DateTime.MaxValue, _models, (until, reason) =>
            {
                services.OnUnreadable(ship, until, reason);
                mustSave = true;
            });
            _run = new(db.WithRecordedInput(ship, start), services.Rows, options, start);
            _newestSaved = Before(start.Until);
            _seenBatch = db.LastBatchId();
            _unsavedReadings = 1;
            var pass = new Recomputation(db, ship.Id, journal, _run, work) { PlayUntil = playUntil, CarryBefore = carryBefore };
            switch (pass.Run())
            {
                case Recomputation.Outcome.Complete:
                    pass.Tail.ForEach(_recent.Add);
                    _recent.Release(_run, all: false);
                    return WithWorkDone(End(db, _run, mustSave), work);
                case Recomputation.Outcome.EndOfSlice:
                    return EndSlice(db, _run, work);
                default:
                    carryBefore = pass.LastCarriedFrom;
                    break;
            }
        }
    }

    private ShipStep WithWorkDone(ShipStep step, Work? work) => work is null ? step : step with
    {
        Write = writer =>
        {
            writer.Finish(ship.Id, work);
            step.Write?.Invoke(writer);
            if (writer.RecordOf(ship.Id).IsRecomputing && writer.WorkOf(ship.Id) is not { Reindexes: true })
            {
                writer.EndRecomputing(ship.Id);
                services.OnRecomputed(ship);
            }
        },
    };

    private ShipStep EndSlice(Session db, ShipRun run, Work? work)
    {
        var (until, write) = (run.Until, TakeWrite(db, run));
        Forget();
        return new(writer =>
        {
            writer.FinishUntil(ship.Id, work, until);
            write?.Invoke(writer);
        })
        { HasWork = true };
    }

    private ShipStep End(Session db, ShipRun run, bool mustSave)
    {
        _lastUsed = Stopwatch.GetTimestamp();
        var saves = mustSave || run.Output.HasMoreThanShortRows || _unsavedReadings >= MaxUnsavedReadings
            || SaveStepOf(Newest) != SaveStepOf(_newestSaved);
        if (saves)
        {
            run.Flush(_recent.Tail);
            _unsavedReadings = 0;
            _newestSaved = Newest;
        }

        return new(TakeWrite(db, run)) { IsSaved = saves };
    }

    private long SaveStepOf(DateTime time) => (time.Ticks + _saveOffset) / Checkpoints.TemporaryStep.Ticks;

    private Action<Session>? TakeWrite(Session db, ShipRun run)
    {
        var (output, until, seen) = (run.TakeOutput(), run.Until, _seenBatch);
        services.OnNotices(ship, output.Notices);
        var write = output.ToWrite(db, ship.Id, services.MinutesKeptSince());
        return !output.HasMoreThanShortRows ? write : write + (writer => writer.AddWorkForUnseenBatches(ship.Id, seen, until));
    }
}
