using System.Collections.Concurrent;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Sources.Fleets;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Service;

/// <summary>Brings ships' results up to date with their journals. Between turns a ship lives in the store alone.</summary>
internal sealed partial class Processor(
    Store store, Fleet fleet, Backlog backlog, WindowRows rows, IDayScorer? models, TimeProvider clock, ILogger<Processor> log)
    : BackgroundService
{
    // More than there are cores, so that many ships' results share one sync of the disk.
    private const int ShipsAtOnce = 64;

    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim _cores = new(Environment.ProcessorCount);
    private readonly ConcurrentDictionary<string, bool> _stuck = [];

    /// <summary>Raised, on any thread, once a ship's new results are in the store.</summary>
    public event Action<Ship>? Updated;

    /// <summary>The ships whose latest turn met a defect. Their data is safe, and each new batch tries again.</summary>
    public IEnumerable<string> Stuck => _stuck.Keys;

    public override void Dispose()
    {
        base.Dispose();
        _cores.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        Enumerable.Range(0, ShipsAtOnce).Select(_ => backlog.WorkAsync(ship => BringUpToDateAsync(ship, stoppingToken), stoppingToken)));

    private async Task BringUpToDateAsync(Ship ship, CancellationToken stop)
    {
        for (var isDone = false; !isDone;)
        {
            try
            {
                isDone = await StepAsync(ship, stop);
                _stuck.TryRemove(ship.Id, out _);
            }
            catch (StoreFailure failure)
            {
                LogStoreFailure(failure.Message);
                await Task.Delay(PauseAfterFailure, clock, stop);
            }
            catch (Exception defect) when (!stop.IsCancellationRequested)
            {
                LogDefect(defect, ship.Id);
                isDone = _stuck[ship.Id] = true;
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

        var admission = new Admission(fleet, ship, db.RecordOf(ship.Id).Horizon);
        if (work.Reindexes)
        {
            return Reindex(db, ship, work, admission);
        }

        var revision = new Revision(db, ship, work, admission, rows, models);
        foreach (var notice in log.IsEnabled(LogLevel.Debug) ? revision.Notices : [])
        {
            LogNotice(ship.Id, notice.Count, notice.First);
        }

        return new(revision.Commit, revision.IsComplete);
    }

    // A changed layout may find other readings, at other times, in the same bytes.
    private Step Reindex(Session db, Ship ship, Work work, Admission admission)
    {
        var batches = db.KeptBatches(ship.Id).Select(batch => (Old: batch, Now: admission.ReadAgain(db, batch, (in Reading _) => { })));
        var changed = batches.Where(each => each.Now != each.Old.Contents).ToList();
        LogRecomputing(ship.Id, changed.Count(each => each.Now.Readings < each.Old.Contents.Readings));
        return new(IsLast: false, Commit: writer =>
        {
            changed.ForEach(each => writer.Reindex(each.Old.Id, each.Now));
            writer.Finish(ship.Id, work);
            writer.AddWork(ship.Id, DateTime.MinValue);
        });
    }

    [LoggerMessage(LogLevel.Information,
        "The fleet file has changed for {Ship}: recomputing from the journal. Batches with fewer usable rows than before: {Poorer}")]
    private partial void LogRecomputing(string ship, int poorer);

    [LoggerMessage(LogLevel.Debug, "{Ship}, {Count} times, first {Notice}")]
    private partial void LogNotice(string ship, long count, string notice);

    [LoggerMessage(LogLevel.Error, "Results are waiting: {Failure}")]
    private partial void LogStoreFailure(string failure);

    [LoggerMessage(LogLevel.Error, "The results of {Ship} could not be computed. Its data is safe. Please report this.")]
    private partial void LogDefect(Exception defect, string ship);

    private sealed record Step(Action<Session> Commit, bool IsLast);
}
