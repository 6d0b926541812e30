using System.Buffers;
using System.Security.Authentication;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;

namespace CiiStream.Sources.Mqtt;

/// <summary>The broker sends a message again, on the next connection, until it is acknowledged.</summary>
internal sealed record MqttMessage(string Topic, byte[] Payload, Func<CancellationToken, Task> AcknowledgeAsync);

/// <summary>The broker cannot be reached or refuses the client. The message gives the remedy.</summary>
internal sealed class BrokerException(string message, Exception? cause = null) : IOException(message, cause);

/// <summary>
/// One connection's messages, in order. MQTTnet has no back pressure, so the subscription ends when its queue is full. Later
/// messages stay unacknowledged, and the broker sends them again on the next connection.
/// </summary>
internal sealed class Subscription : IDisposable
{
    private const int MaxWaiting = 10_000;

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly Channel<MqttMessage> _waiting = Channel.CreateBounded<MqttMessage>(MaxWaiting);
    private readonly int _maxBytesWaiting;
    private long _bytesWaiting;

    public Subscription(int maxBytesWaiting = 64 * 1024 * 1024)
    {
        _maxBytesWaiting = maxBytesWaiting;
        _client.ApplicationMessageReceivedAsync += Enqueue;
        _client.DisconnectedAsync += _ => End();
    }

    /// <summary>No more messages will be queued.</summary>
    public bool HasEnded { get; private set; }

    /// <exception cref="BrokerException">There is no subscription at QoS 1.</exception>
    public async Task OpenAsync(MqttClientOptions session, string filter, CancellationToken stop)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timeout.CancelAfter(session.Timeout);
        try
        {
            var answer = await _client.ConnectAsync(session, timeout.Token);
            if (answer.ResultCode is not MqttClientConnectResultCode.Success)
            {
                throw new BrokerException($"The broker refused the connection ({answer.ResultCode}). "
                    + "Check --mqtt-user, CIISTREAM_MQTT_PASSWORD and --mqtt-client-id.");
            }

            var grants = await _client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, timeout.Token);
            if (grants.Items.First().ResultCode is not MqttClientSubscribeResultCode.GrantedQoS1)
            {
                throw new BrokerException($"The broker did not grant {filter} at QoS 1. Check its access list.");
            }
        }
        catch (Exception error) when (error is not BrokerException)
        {
            stop.ThrowIfCancellationRequested();
            throw new BrokerException($"No connection ({error.GetBaseException().Message.TrimEnd('.')}). " + (IsTlsError(error)
                ? "Check that the broker's certificate names this host, and give its authority with --mqtt-ca."
                : "Check --mqtt-url, and that the broker runs."), error);
        }
    }

    /// <summary>
    /// Waits for a message and returns those queued. Empty when the connection is lost or the queue has overflowed.
    /// </summary>
    public async Task<List<MqttMessage>> TakeAsync(CancellationToken stop)
    {
        const int MaxAtOnce = 500;
        List<MqttMessage> messages = [];
        await _waiting.Reader.WaitToReadAsync(stop);
        while (messages.Count < MaxAtOnce && _waiting.Reader.TryRead(out var message))
        {
            Interlocked.Add(ref _bytesWaiting, -message.Payload.Length);
            messages.Add(message);
        }

        return messages;
    }

    /// <summary>
    /// Waits until the broker has read the acknowledgements. One that is lost on closing causes a repeated message.
    /// </summary>
    /// <exception cref="BrokerException">The connection was lost already.</exception>
    public async Task CloseAsync(CancellationToken stop)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timeout.CancelAfter(_client.Options.Timeout);
        try
        {
            await _client.PingAsync(timeout.Token);
            await _client.DisconnectAsync(cancellationToken: timeout.Token);
        }
        catch (Exception error) when (!stop.IsCancellationRequested)
        {
            throw Lost(error);
        }
    }

    public void Dispose() => _client.Dispose();

    private static BrokerException Lost(Exception cause) =>
        new("The connection was lost. Check that the broker runs, and that no other client has this id.", cause);

    private static bool IsTlsError(Exception? error) =>
        error is AuthenticationException || (error is not null && IsTlsError(error.InnerException));

    private Task End()
    {
        HasEnded = true;
        _waiting.Writer.TryComplete();
        return Task.CompletedTask;
    }

    private Task Enqueue(MqttApplicationMessageReceivedEventArgs received)
    {
        received.AutoAcknowledge = false;
        var topic = received.ApplicationMessage.Topic;
        var payload = received.ApplicationMessage.Payload;
        if (Interlocked.Add(ref _bytesWaiting, payload.Length) - payload.Length > _maxBytesWaiting
            || !_waiting.Writer.TryWrite(new(topic, payload.ToArray(), AcknowledgeAsync)))
        {
            return End();
        }

        return Task.CompletedTask;

        async Task AcknowledgeAsync(CancellationToken stop)
        {
            try
            {
                await received.AcknowledgeAsync(stop);
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                throw Lost(error);
            }
        }
    }
}
