using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>Applies the retention at the start and every ten minutes, in passes too short to hold up ingestion.</summary>
internal sealed partial class RetentionWorker(Store store, Retention retention, TimeProvider clock, ILogger<RetentionWorker> log)
    : BackgroundService
{
    public async Task ExpireAsync(CancellationToken stop)
    {
        while (await store.WriteAsync(db => retention.Expire(db, clock.GetUtcNow().UtcDateTime)))
        {
            stop.ThrowIfCancellationRequested();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(10), clock);
        do
        {
            try
            {
                await ExpireAsync(stoppingToken);
            }
            catch (StoreException failure)
            {
                LogFailure(failure.Message);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Warning, "Expired data stays for now: {Failure}")]
    private partial void LogFailure(string failure);
}
