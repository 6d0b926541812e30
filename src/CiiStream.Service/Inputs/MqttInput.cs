using System.Security.Cryptography;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Mqtt;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Inputs;

/// <summary>Without a <paramref name="ClientId"/>, the store keeps one of its own.</summary>
internal sealed record MqttSettings(Broker Broker, ShipTopic Topic, string? ClientId);

/// <summary>Journals a broker's messages, and acknowledges each once it is on disk or can never be.</summary>
internal sealed partial class MqttInput(
    MqttSettings settings, Fleet fleet, Intake intake, Store store, TimeProvider clock, ILogger<MqttInput> log)
    : BackgroundService
{
    private const string ClientIdSetting = "mqtt client id";

    private readonly Backoff _backoff = new();
    private long _dropped;

    /// <summary>Why no messages come in; null while they can.</summary>
    public string? Trouble { get; private set; } = "Not connected yet.";

    /// <summary>Messages since the start that were acknowledged and not journalled.</summary>
    public long Dropped => Interlocked.Read(ref _dropped);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                await ListenAsync(stoppingToken);
            }
            catch (Exception failure) when (failure is BrokerException or StoreException)
            {
                await PauseAsync(failure, stoppingToken);
            }
        }
    }

    private async Task ListenAsync(CancellationToken stop)
    {
        using var subscription = new Subscription();
        await subscription.OpenAsync(settings.Broker.SessionOf(await ClientIdAsync()), settings.Topic.Filter, stop);
        LogSubscribed(settings.Topic.Filter, settings.Broker);
        Trouble = null;
        while (await subscription.TakeAsync(stop) is { Count: > 0 } messages)
        {
            // Begun together, they share a commit. MQTT wants them acknowledged in their order.
            foreach (var (message, kept) in messages.Select(message => (message, StoreAsync(message))).ToList())
            {
                for (var failure = await kept; failure is not null; failure = await StoreAsync(message))
                {
                    await PauseAsync(failure, stop);
                }

                Trouble = null;
                _backoff.Reset();
                await message.AcknowledgeAsync(stop);
            }
        }

        await subscription.CloseAsync(stop);
    }

    /// <summary>Null when the broker may forget the message.</summary>
    private async Task<StoreException?> StoreAsync(MqttMessage message)
    {
        var source = $"mqtt {Vocabulary.Printable(message.Topic[..Math.Min(200, message.Topic.Length)])}";
        try
        {
            // An empty message only clears a retained one.
            if (message.Payload.Length > 0)
            {
                await intake.AcceptAsync(ToDelivery(message, source));
            }
        }
        catch (StoreException failure)
        {
            return failure;
        }
        catch (Exception fault)
        {
            // Whatever the fault, a message left unacknowledged would in the end hold up every ship.
            Interlocked.Increment(ref _dropped);
            LogDropped(fault is InputException or TooLargeException ? fault.Message : $"{source}: {fault}");
        }

        return null;
    }

    private Delivery ToDelivery(MqttMessage message, string source)
    {
        var id = settings.Topic.ShipIn(message.Topic)
            ?? throw new InputException($"{source}: this is an earlier --mqtt-topic. Publish to {settings.Topic.Filter}.");
        var ship = fleet.Find(id)
            ?? throw new InputException($"{source}: the fleet file has no ship {Vocabulary.Quote(id)}. Add it, or mend the id.");
        var body = Unpacking.Unpack(message.Payload, source, Delivery.MaxBytes, fleet.LayoutsOf(ship));
        return new(ship, BatchFormats.Detect(new MemoryStream(body), source), body, source) { IsKeptRegardless = true };
    }

    // The session belongs to the store: a second service must neither share it nor take its messages.
    private async Task<string> ClientIdAsync()
    {
        if ((settings.ClientId ?? store.Read(db => db.Setting(ClientIdSetting))) is { } known)
        {
            return known;
        }

        var id = $"ciistream{RandomNumberGenerator.GetHexString(12, lowercase: true)}";
        await store.WriteAsync(db => db.SetSetting(ClientIdSetting, id));
        return id;
    }

    private async Task PauseAsync(Exception failure, CancellationToken stop)
    {
        if (Trouble != failure.Message)
        {
            Trouble = failure.Message;
            LogTrouble(settings.Broker, failure.Message);
        }

        await Task.Delay(_backoff.Next(), clock, stop);
    }

    [LoggerMessage(LogLevel.Information, "Subscribed to {Filter} at {Broker}")]
    private partial void LogSubscribed(string filter, Broker broker);

    [LoggerMessage(LogLevel.Warning, "{Broker}: {Trouble} Trying again until it works.")]
    private partial void LogTrouble(Broker broker, string trouble);

    [LoggerMessage(LogLevel.Warning, "A message was dropped. {Reason}")]
    private partial void LogDropped(string reason);
}
