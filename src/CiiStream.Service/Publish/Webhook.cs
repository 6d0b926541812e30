using System.Net;
using System.Text.Json;
using CiiStream.Core.Text;
using CiiStream.Service.Queries;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Publish;

/// <summary>Posts each alert's start and end, in order. The address may hold a secret, and is never logged.</summary>
internal sealed partial class Webhook(Uri address, Store store, TimeProvider clock, ILogger<Webhook> log) : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxPause = TimeSpan.FromMinutes(1);

    private readonly HttpClient _http =
        new(new SocketsHttpHandler { AllowAutoRedirect = false }) { Timeout = TimeSpan.FromSeconds(15) };

    // Posted, but not yet marked in the store. It is not posted again while the disk is full.
    private AlertRecord? _posted;

    private bool _isDown;

    public override void Dispose()
    {
        base.Dispose();
        _http.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var backoff = new Backoff(PollInterval, MaxPause); ; await Task.Delay(backoff.Next(), clock, stoppingToken))
        {
            try
            {
                await PostAllAsync(stoppingToken);
                backoff.Reset();
                _isDown = false;
            }
            catch (Exception failure) when (failure is HttpRequestException or TaskCanceledException or StoreException
                && !stoppingToken.IsCancellationRequested)
            {
                if (!_isDown)
                {
                    LogOutage(failure.Message);
                }

                _isDown = true;
            }
        }
    }

    private static byte[] Body(AlertRecord record)
    {
        var change = record.ToPost is WebhookProgress.Start ? "raised" : record.IsWithdrawn ? "withdrawn" : "ended";
        var alert = AlertView.Of(record);
        var text = $"{alert.Ship}: {alert.Kind} alert {change}. {alert.Cause}";
        return JsonSerializer.SerializeToUtf8Bytes(
            new { Event = change, Text = text, Alert = alert }, JsonSerializerOptions.Web);
    }

    private async Task PostAllAsync(CancellationToken stop)
    {
        while ((_posted ?? store.Read(db => db.NextToPost(clock.GetUtcNow().UtcDateTime))) is { } alert)
        {
            if (_posted is null)
            {
                await PostAsync(alert, stop);
                _posted = alert;
            }

            await store.WriteAsync(db => db.MarkPosted(alert));
            _posted = null;
        }
    }

    private async Task PostAsync(AlertRecord alert, CancellationToken stop)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, address)
        {
            Content = new ByteArrayContent(Body(alert)) { Headers = { ContentType = new("application/json") } },
            Headers = { { "Idempotency-Key", $"{alert.Id}-{alert.ToPost.Name()}" } },
        };
        using var answer = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);

        // A receiver that refuses this message will always do so, and the others must not wait behind it.
        if (answer.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity)
        {
            LogRefusal(alert.Id, (int)answer.StatusCode);
            return;
        }

        answer.EnsureSuccessStatusCode();
    }

    [LoggerMessage(LogLevel.Warning, "Alerts wait for the webhook: {Failure}")]
    private partial void LogOutage(string failure);

    [LoggerMessage(LogLevel.Warning, "The webhook refused alert {Id} with status {Status}. It is not sent again.")]
    private partial void LogRefusal(long id, int status);
}
