using System.Collections.Concurrent;
using CiiStream.Core.Ships;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>
/// Brings ships' results up to date with their journals. New readings never wait behind another ship's recomputation.
/// </summary>
internal sealed partial class Processor(
    Store store, Backlog backlog, ComputeServices services, Reindexer reindexer, TimeProvider clock, ILogger<Processor> log)
    : BackgroundService
{
    // More than there are cores, so that many ships' results share one transaction.
    private const int MaxLiveTurns = 64;

    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxIdle = TimeSpan.FromMinutes(20);
    private static readonly TimeSpan MaxTimeToSaveAtStop = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<string, ActiveShip> _ships = [];
    private readonly ConcurrentDictionary<string, bool> _stuck = [];
    private int _shipsWaitingForStore;

    /// <summary>Raised, on any thread, once a ship's new results are in the store.</summary>
    public event Action<Ship>? Updated;

    /// <summary>The ships whose latest computation failed. Their data is safe, and each new batch tries again.</summary>
    public IEnumerable<string> Stuck => _stuck.Keys;

    /// <summary>What is not saved in time is computed again at the next start.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        var saved = Task.WhenAll(backlog.Unsaved.Select(each => backlog.LiveSettledAsync(each.Ship)));
        await saved.WaitAsync(MaxTimeToSaveAtStop, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await base.StopAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (store.Upgrade is { } upgrade)
        {
            LogUpgraded(upgrade.Version, Schema.Version, upgrade.Copy);
        }

        return Task.WhenAll(
        [
            .. Workers(MaxLiveTurns, backlog.Live, AdvanceAsync),
            .. Workers(Environment.ProcessorCount, backlog.Late, RecomputeAsync),
            TendAsync(stoppingToken),
        ]);

        IEnumerable<Task> Workers(int count, TurnQueue queue, Func<ActiveShip, CancellationToken, Task<bool>> step) =>
            Enumerable.Range(0, count).Select(_ => queue.WorkAsync(ship => TryAsync(ship, step, stoppingToken), stoppingToken));
    }

    private async Task<bool> AdvanceAsync(ActiveShip active, CancellationToken stop)
    {
        var step = await StepAsync(active, () => Task.FromResult(store.Read(Advance)), stop);
        if (step.HasWork)
        {
            backlog.AddLate(active.Ship);
        }

        return true;

        ShipStep Advance(Session db) => active.Advance(db, mustSave: active.WantsSave |= backlog.TakeSaveRequest(active.Ship));
    }

    // A slice has a thread of its own, because the pool's few threads must stay free for requests.
    private async Task<bool> RecomputeAsync(ActiveShip active, CancellationToken stop)
    {
        var ship = active.Ship;
        var reindex = await OnOwnThread(db =>
            db.WorkOf(ship.Id) is { Reindexes: true } work ? reindexer.Prepare(db, ship, work) : null);
        if (reindex is not null)
        {
            await StepAsync(active, () => Task.FromResult(new ShipStep(reindex) { HasWork = true }), stop);
            return false;
        }

        var step = await StepAsync(active, () => OnOwnThread(db => db.WorkOf(ship.Id) switch
        {
            null => new ShipStep(Write: null),
            { Reindexes: true } => new(Write: null) { HasWork = true },
            var work => active.Recompute(db, work),
        }), stop);
        if (!step.HasWork)
        {
            backlog.MarkPassEnded(ship);
        }

        return !step.HasWork;

        Task<T> OnOwnThread<T>(Func<Session, T> query) =>
            Task.Factory.StartNew(() => store.Read(query), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private async Task<bool> CloseAsync(ActiveShip active, CancellationToken stop)
    {
        await StepAsync(active, () => Task.FromResult(store.Read(Close)), stop);
        return true;

        ShipStep Close(Session db)
        {
            var step = active.Close(db);
            active.Forget();
            return step;
        }
    }

    private async Task<ShipStep> StepAsync(ActiveShip active, Func<Task<ShipStep>> prepare, CancellationToken stop)
    {
        await active.Turn.WaitAsync(stop);
        try
        {
            var step = await prepare();
            if (step.Write is { } write)
            {
                await store.WriteDerivedAsync(write);
            }

            if (step.IsSaved is true)
            {
                active.WantsSave = false;
                backlog.MarkSaved(active.Ship);
            }
            else if (step.IsSaved is false)
            {
                backlog.MarkUnsaved(active.Ship);
            }

            if (step is { IsSaved: not null, HasWork: false })
            {
                _stuck.TryRemove(active.Ship.Id, out _);
            }

            if (step.Write is not null)
            {
                Updated?.Invoke(active.Ship);
            }

            return step;
        }
        catch
        {
            active.Forget();
            throw;
        }
        finally
        {
            active.Turn.Release();
        }
    }

    private async Task<bool> TryAsync(Ship ship, Func<ActiveShip, CancellationToken, Task<bool>> step, CancellationToken stop)
    {
        var active = _ships.GetOrAdd(ship.Id, _ => new(ship, services));
        try
        {
            return await WithRetryAsync(() => step(active, stop), stop);
        }
        catch (LostStateException lost)
        {
            LogLostState(lost.Message);
        }
        catch (Exception defect) when (!stop.IsCancellationRequested)
        {
            LogDefect(defect, ship.Id);
        }

        _stuck[ship.Id] = true;
        backlog.MarkSaved(ship);
        return true;
    }

    // A full disk is logged once, however long it lasts and however many ships wait for it.
    private async Task<bool> WithRetryAsync(Func<Task<bool>> step, CancellationToken stop)
    {
        var isWaiting = false;
        try
        {
            while (true)
            {
                try
                {
                    return await step();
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

    // This paces the machine's work and decides no result, so it goes by the real clock.
    private async Task TendAsync(CancellationToken stop)
    {
        var pacer = new SavePacer(backlog);
        using var timer = new PeriodicTimer(Tick);
        while (await timer.WaitForNextTickAsync(stop))
        {
            backlog.ReleasePostponed();
            pacer.RequestDueSaves();
            foreach (var (_, idle) in _ships.Where(each => each.Value.IdleFor > MaxIdle).Take(MaxLiveTurns))
            {
                await TryAsync(idle.Ship, CloseAsync, stop);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "The store was upgraded from version {From} to {To}, and every ship is recomputed. "
        + "The old store is kept as {Copy}; delete it when you no longer need to go back.")]
    private partial void LogUpgraded(int from, int to, string copy);

    [LoggerMessage(LogLevel.Error, "{Failure}")]
    private partial void LogLostState(string failure);

    [LoggerMessage(LogLevel.Error, "Results are waiting: {Failure}")]
    private partial void LogStoreFailure(string failure);

    [LoggerMessage(LogLevel.Error, "The results of {Ship} could not be computed. Its data is safe. Please report this.")]
    private partial void LogDefect(Exception defect, string ship);
}
