using System.Net;
using System.Text.Json;
using static System.FormattableString;

namespace CiiStream.Service.Notifying;

/// <summary>Posts each message as JSON. The address may hold a secret, and is never logged.</summary>
internal abstract class HttpReceiver(string name, Uri address) : Receiver(name)
{
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false }) { Timeout = TimeSpan.FromSeconds(15) };

    public override async Task SendAsync(Message message, CancellationToken stop)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, address);
        request.Content = new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(Body(message), JsonSerializerOptions.Web));
        request.Content.Headers.ContentType = new("application/json");
        if (message.Events is [var first, ..])
        {
            request.Headers.Add("Idempotency-Key", Invariant($"{first.Record.Id}-{(first.IsStart ? "start" : "end")}"));
        }

        try
        {
            using var answer = await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);
            if (!answer.IsSuccessStatusCode)
            {
                throw Refusal(answer.StatusCode);
            }
        }
        catch (HttpRequestException failure)
        {
            throw new SendException(
                $"Cannot reach {address.Host}. Check the address and the network. {failure.GetBaseException().Message}", failure);
        }
        catch (OperationCanceledException failure) when (!stop.IsCancellationRequested)
        {
            throw new SendException(Invariant($"{address.Host} gave no answer in {Http.Timeout.TotalSeconds} s."), failure);
        }
    }

    protected abstract object Body(Message message);

    private SendException Refusal(HttpStatusCode status)
    {
        var isFinal = status is HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity;
        var remedy = (int)status switch
        {
            _ when isFinal => "It does not take this message. Check that the address is meant for this kind of receiver.",
            < 400 => "Redirects are not followed. Give the final address.",
            429 or >= 500 => "It is busy or out of order.",
            _ => "Check that the address is complete and still valid.",
        };
        return new(Invariant($"{address.Host} answered with status {(int)status}. {remedy}")) { IsFinal = isFinal };
    }
}
