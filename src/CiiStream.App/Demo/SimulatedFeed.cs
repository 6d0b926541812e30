using System.Text;
using CiiStream.Core.Windows;
using CiiStream.Service.Ingest;
using CiiStream.Simulation;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Demo;

/// <summary>Sends the simulated ships' logs up to now, and then live. After a restart it resumes from the journal.</summary>
internal sealed partial class SimulatedFeed(
    IReadOnlyList<SimulatedShip> ships, Fleet fleet, Store store, Intake intake, TimeProvider clock, ILogger<SimulatedFeed> log)
    : BackgroundService
{
    private const string Source = "simulator";
    private const int BatchSize = 2_000;

    private static readonly TimeSpan LiveStep = TimeSpan.FromSeconds(SimulatedShip.MinStepSeconds);

    private readonly DateTime[] _sent = [.. ships.Select(ship => store.Read(db => LastSent(db, ship, clock.GetUtcNow().Year)))];

    /// <summary>Sends the whole history during start-up, so that no request sees only a part of it.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await CatchUpAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(LiveStep, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await CatchUpAsync(stoppingToken);
            }
            catch (StoreException failure)
            {
                LogFailure(failure.Message);
            }
        }
    }

    // A new store starts with last year.
    private static DateTime LastSent(Session db, SimulatedShip simulated, int thisYear)
    {
        var id = simulated.Ship.Id;
        var horizon = db.RecordOf(id).Horizon;
        var start = horizon > simulated.Scenario.Start ? horizon : Scenarios.Day(thisYear - 1, 1, 1);
        return db.BatchesSince(id, horizon).Where(batch => batch.Source == Source).Max(batch => batch.Contents.Last)
            ?? start.AddTicks(-1);
    }

    // The step changes only at a time that suits both the old step and the new one, so no time is covered twice.
    private static (TimeSpan Step, DateTime Until)[] Stages(DateTime sent, DateTime now) =>
    [
        (LiveStep, Period.Hour.StartOf(sent.AddTicks(TimeSpan.TicksPerHour - 1))),
        (TimeSpan.FromHours(1), now.Date.AddDays(-1)),
        (TimeSpan.FromMinutes(1), Period.Minute.StartOf(now)),
        (LiveStep, now),
    ];

    private Task CatchUpAsync(CancellationToken stop) => Parallel.ForAsync(0, ships.Count, stop, async (i, cancel) =>
    {
        var simulated = ships[i];
        var now = clock.GetUtcNow().UtcDateTime;
        foreach (var (step, until) in Stages(_sent[i], now))
        {
            foreach (var readings in simulated.ReadingsAfter(_sent[i], until < now ? until : now, step).Chunk(BatchSize))
            {
                cancel.ThrowIfCancellationRequested();
                var csv = Encoding.UTF8.GetBytes(simulated.Csv(readings));
                await intake.AcceptAsync(new(fleet.Choose(simulated.Ship.Id), BatchFormat.Csv, csv, Source));
                _sent[i] = readings[^1].Time;
            }
        }
    });

    [LoggerMessage(LogLevel.Warning, "The simulated ships will send again: {Failure}")]
    private partial void LogFailure(string failure);
}
