using CiiStream.Sources.Fleets;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Notifying;

/// <summary>Who is told of alerts, and the address of the pages for the links in their messages.</summary>
internal sealed record Audience(IReadOnlyList<Receiver> Receivers, Uri? Site = null);

/// <summary>Sends one receiver its messages in order, and retries during an outage. Each receiver has its own.</summary>
internal sealed partial class Notifier(
    Receiver receiver, Audience audience, Fleet fleet, Store store, TimeProvider clock, ILogger<Notifier> log)
    : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxPause = TimeSpan.FromMinutes(1);

    // Sent, but not yet marked in the store. They are not sent again while the disk is full.
    private AlertEvent[]? _sent;
    private bool _isDown;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var backoff = new Backoff(PollInterval, MaxPause); ; await Task.Delay(backoff.Next(), clock, stoppingToken))
        {
            try
            {
                await SendAllAsync(stoppingToken);
                backoff.Reset();
                _isDown = false;
            }
            catch (Exception failure) when (failure is SendException or StoreException)
            {
                if (!_isDown)
                {
                    LogOutage(receiver.Name, failure.Message);
                }

                _isDown = true;
            }
        }
    }

    private async Task SendAllAsync(CancellationToken stop)
    {
        while ((_sent ?? NextEvents()) is { } events)
        {
            if (_sent is null)
            {
                await SendAsync(Message.Of(events, fleet, audience.Site), stop);
                _sent = events;
            }

            await store.WriteAsync(db => Array.ForEach(events, db.MarkDelivered));
            _sent = null;
        }
    }

    private AlertEvent[]? NextEvents()
    {
        var now = clock.GetUtcNow().UtcDateTime;
        return receiver.Group(store.Read(db => db.DueEvents(receiver.Name, now)), now).FirstOrDefault();
    }

    private async Task SendAsync(Message message, CancellationToken stop)
    {
        try
        {
            await receiver.SendAsync(message, stop);
        }
        catch (SendException refusal) when (refusal.IsFinal)
        {
            LogRefusal(receiver.Name, message.Events[0].Record.Id, refusal.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Alerts wait for {Receiver}: {Failure}")]
    private partial void LogOutage(string receiver, string failure);

    [LoggerMessage(LogLevel.Warning, "{Receiver} refused alert {Id}, which is not sent again: {Failure}")]
    private partial void LogRefusal(string receiver, long id, string failure);
}
