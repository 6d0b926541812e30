using System.Net;
using System.Text.Json.Nodes;
using CiiStream.App;
using CiiStream.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace CiiStream.Tests.Compatibility;

public sealed class ReleasedWebhookTests
{
    private const string Position = "$GPRMC,000000,A,5400.000,N,01100.000,E,12.0,90.0,010525,,*15\r\n";

    [Fact]
    public async Task Webhook_body_keeps_its_keys()
    {
        using var scratch = new TempFolder();
        using var webhook = new ScriptedServer(_ => new(204));
        using var stop = new CancellationTokenSource();
        var clock = new FakeTimeProvider(new(2025, 5, 1, 0, 0, 0, TimeSpan.Zero));
        var url = $"http://127.0.0.1:{Server.FreePort()}";
        var serving = Cli.RunAsync(
            ["serve", "--fleet", SampleLogs.Fleet, "--data", scratch.Folder, "--urls", url, "--webhook-url", webhook.Url],
            new(TextWriter.Null, TextWriter.Null, _ => null) { Clock = clock },
            stop.Token);

        // The ship sends one position and no more, so in time an alert says that it is silent.
        await Eventually.HoldsAsync(() => serving.IsCompleted || TrySendPosition(url));
        await Eventually.HoldsAsync(() =>
        {
            clock.Advance(TimeSpan.FromMinutes(1));
            return serving.IsCompleted || !webhook.Requests.IsEmpty;
        });
        await stop.CancelAsync();
        Assert.Equal(0, await serving);

        var surface = new Surface();
        surface.AddJson("body", JsonNode.Parse(webhook.Requests.First().Body));
        surface.AssertKeeps("webhook.txt");
    }

    /// <summary>False until the service listens.</summary>
    private static bool TrySendPosition(string url)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(HttpMethod.Post, $"{url}/api/v1/ships/tanker/readings");
        request.Content = new StringContent(Position, null, "text/x-nmea");
        try
        {
            using var answer = http.Send(request);
            Assert.Equal(HttpStatusCode.OK, answer.StatusCode);
            return true;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
