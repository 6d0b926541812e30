using System.Collections.Concurrent;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Pipeline;
using CiiStream.Service.Ingest;
using CiiStream.Service.Inputs;
using CiiStream.Service.Scoring;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Weather;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>Brings ships' results up to date with their journals. No ship's state stays in memory between runs.</summary>
internal sealed partial class Processor(
    Store store, Fleet fleet, Backlog backlog, WindowRows rows, ScorerFor scorerFor, WeatherWatcher weather, TimeProvider clock,
    ILogger<Processor> log) : BackgroundService
{
    // More than there are cores, so that many ships' results share one sync of the disk.
    private const int MaxConcurrentShips = 64;

    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim _cores = new(Environment.ProcessorCount);
    private readonly ConcurrentDictionary<string, bool> _stuck = [];
    private readonly ConcurrentDictionary<string, bool> _warnedOfWeather = [];
    private int _shipsWaitingForStore;

    /// <summary>Raised, on any thread, once a ship's new results are in the store.</summary>
    public event Action<Ship>? Updated;

    /// <summary>The ships whose latest computation failed. Their data is safe, and each new batch tries again.</summary>
    public IEnumerable<string> Stuck => _stuck.Keys;

    public override void Dispose()
    {
        base.Dispose();
        _cores.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (store.Upgrade is { } upgrade)
        {
            LogUpgraded(upgrade.Version, Schema.Version, upgrade.Copy);
        }

        return Task.WhenAll(Enumerable.Range(0, MaxConcurrentShips)
            .Select(_ => backlog.WorkAsync(ship => BringUpToDateAsync(ship, stoppingToken), stoppingToken)));
    }

    private async Task BringUpToDateAsync(Ship ship, CancellationToken stop)
    {
        for (var isDone = false; !isDone;)
        {
            try
            {
                isDone = await StepWithRetryAsync(ship, stop);
                _stuck.TryRemove(ship.Id, out _);
            }
            catch (LostStateException lost)
            {
                LogLostState(lost.Message);
                _stuck[ship.Id] = true;
                return;
            }
            catch (Exception defect) when (!stop.IsCancellationRequested)
            {
                LogDefect(defect, ship.Id);
                _stuck[ship.Id] = true;
                return;
            }
        }
    }

    // A full disk is logged once, however long it lasts and however many ships wait for it.
    private async Task<bool> StepWithRetryAsync(Ship ship, CancellationToken stop)
    {
        var isWaiting = false;
        try
        {
            while (true)
            {
                try
                {
                    return await StepAsync(ship, stop);
                }
                catch (StoreException failure)
                {
                    if (!isWaiting && Interlocked.Increment(ref _shipsWaitingForStore) == 1)
                    {
                        LogStoreFailure(failure.Message);
                    }

                    isWaiting = true;
                    await Task.Delay(PauseAfterFailure, clock, stop);
                }
            }
        }
        finally
        {
            if (isWaiting)
            {
                Interlocked.Decrement(ref _shipsWaitingForStore);
            }
        }
    }

    /// <summary>True when the work that was waiting is done.</summary>
    private async Task<bool> StepAsync(Ship ship, CancellationToken stop)
    {
        Step? step;
        await _cores.WaitAsync(stop);
        try
        {
            step = store.Read(db => Prepare(db, ship));
        }
        finally
        {
            _cores.Release();
        }

        if (step is not null)
        {
            await store.WriteAsync(step.Commit);
            Updated?.Invoke(ship);
        }

        return step?.IsLast ?? true;
    }

    private Step? Prepare(Session db, Ship ship)
    {
        if (db.WorkOf(ship.Id) is not { } work)
        {
            return null;
        }

        var journal = new JournalReader(fleet, ship);
        if (work.Reindexes)
        {
            return Reindex(db, ship, work, journal);
        }

        var models = scorerFor(db, ship);
        using var loan = models as IDisposable;
        var start = db.CheckpointBefore(
            ship, work.Since, (until, reason) => LogBadCheckpoint(ship.Id, FieldValue.Iso(until), reason), models);
        var coverage = weather.Weather is { } files ? new WeatherCoverage(files) : null;
        var options = new PipelineOptions { Models = models, Weather = coverage };
        var results = Recomputation.Run(db, ship, work, start, journal, rows, options);
        if (coverage is { WasAsked: true, Warning: { } warning } && _warnedOfWeather.TryAdd(ship.Id, true))
        {
            LogFewWeatherMatches(ship.Id, warning);
        }

        foreach (var notice in log.IsEnabled(LogLevel.Debug) ? results.Notices : [])
        {
            LogNotice(ship.Id, notice.Count, notice.First);
        }

        if (!results.IsComplete || !db.RecordOf(ship.Id).IsRecomputing)
        {
            return new(results.Commit, results.IsComplete);
        }

        return new(IsLast: true, Commit: writer =>
        {
            results.Commit(writer);
            writer.EndRecomputing(ship.Id);
            LogRecomputed(ship.Id);
        });
    }

    // A changed layout may find other readings, at other times, in the same bytes. Where it finds none any more, as after
    // a new column, the days until then keep their results: recomputing them would erase them.
    private Step Reindex(Session db, Ship ship, Work work, JournalReader journal)
    {
        var changed = db.KeptBatches(ship.Id)
            .Select(batch => (Old: batch, Now: journal.ReadAgain(db, batch, (in Reading _) => { })))
            .Where(each => each.Now != each.Old.Contents).ToList();
        var readable = changed.FindAll(each => each.Now.Readings > 0);
        var lastUnreadable = changed.Where(each => each.Now.Readings == 0).Max(each => each.Old.Contents.Last);
        LogRecomputing(ship.Id, readable.Count(each => each.Now.Readings < each.Old.Contents.Readings));
        if (lastUnreadable is { } last)
        {
            LogUnreadable(ship.Id, changed.Count - readable.Count, FieldValue.Iso(last));
        }

        return new(IsLast: false, Commit: writer =>
        {
            readable.ForEach(each => writer.Reindex(each.Old.Id, each.Now));
            writer.MarkUnreadable(ship.Id, lastUnreadable);
            writer.Finish(ship.Id, work);
            writer.AddWork(ship.Id, DateTime.MinValue);
        });
    }

    [LoggerMessage(LogLevel.Information, "The store was upgraded from version {From} to {To}, and every ship is recomputed. "
        + "The old store is kept as {Copy}; delete it when you no longer need to go back.")]
    private partial void LogUpgraded(int from, int to, string copy);

    [LoggerMessage(LogLevel.Information, "The release or the fleet file has changed for {Ship}: recomputing from the journal. "
        + "Batches with fewer usable rows now: {Poorer}")]
    private partial void LogRecomputing(string ship, int poorer);

    [LoggerMessage(LogLevel.Information, "{Ship} is recomputed.")]
    private partial void LogRecomputed(string ship);

    [LoggerMessage(LogLevel.Warning, "The checkpoint of {Ship} at {Until} cannot be read, so an earlier state is used: {Reason}")]
    private partial void LogBadCheckpoint(string ship, string until, string reason);

    [LoggerMessage(LogLevel.Error, "{Failure}")]
    private partial void LogLostState(string failure);

    [LoggerMessage(LogLevel.Warning, "The layout of {Ship} cannot read {Count} stored batches. Results up to {Last} stay as they "
        + "are, and take no correction, until the fleet file has a layout that can.")]
    private partial void LogUnreadable(string ship, int count, string last);

    [LoggerMessage(LogLevel.Warning, "{Ship}: {Warning}")]
    private partial void LogFewWeatherMatches(string ship, string warning);

    [LoggerMessage(LogLevel.Debug, "{Ship}, {Count} times, first {Notice}")]
    private partial void LogNotice(string ship, long count, string notice);

    [LoggerMessage(LogLevel.Error, "Results are waiting: {Failure}")]
    private partial void LogStoreFailure(string failure);

    [LoggerMessage(LogLevel.Error, "The results of {Ship} could not be computed. Its data is safe. Please report this.")]
    private partial void LogDefect(Exception defect, string ship);

    private sealed record Step(Action<Session> Commit, bool IsLast);
}
