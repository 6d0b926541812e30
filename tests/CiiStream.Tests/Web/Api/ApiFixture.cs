using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.Web.Api;

/// <summary>One running service for many tests, each of which takes a ship of its own.</summary>
public sealed class ApiFixture : IAsyncLifetime
{
    public const string Header = "time,speed,fuel\n";

    private const int Ships = 60;

    private readonly TempFolder _scratch = new();
    private int _taken;

    internal ServiceProcess Service { get; private set; } = null!;

    /// <summary>Ships s1, s2 and so on, which log knots and tonnes an hour.</summary>
    internal static string FleetIn(TempFolder scratch) => scratch.Write("fleet.toml", """
        [layout.log]
        time = "time"
        speed = "speed"
        fuel = [{ column = "fuel", kind = "rate", unit = "t/h", grade = "hfo" }]

        """ + string.Concat(Enumerable.Range(1, Ships).Select(n => Invariant($"""
        [[ship]]
        id = "s{n}"
        type = "bulk_carrier"
        dwt = 80000
        layout = "log"

        """))));

    /// <summary>Rows at 12 knots, for these hours from the start of 1 March 2024, both included.</summary>
    public static string Rows(int from, int to, double tonnesAnHour = 1) => string.Concat(Enumerable.Range(from, to - from + 1)
        .Select(hour => Invariant($"{new DateTime(2024, 3, 1).AddHours(hour):s}Z,12,{tonnesAnHour}\n")));

    public string NewShip() => Invariant($"s{Interlocked.Increment(ref _taken)}");

    public async ValueTask InitializeAsync() =>
        Service = await ServiceProcess.ServeAsync(FleetIn(_scratch), _scratch.PathOf("data"), "--allowed-hosts", "cii.example");

    public async ValueTask DisposeAsync()
    {
        await Service.DisposeAsync();
        _scratch.Dispose();
    }
}

internal static class HttpTestExtensions
{
    /// <param name="service">Where it goes.</param>
    /// <param name="call">Method and path, as <c>GET /healthz</c>.</param>
    /// <param name="csv">The body, if any.</param>
    /// <param name="headers">Each as <c>Name: value</c>.</param>
    public static async Task<HttpResponseMessage> SendAsync(
        this ServiceProcess service, string call, string? csv = null, params string[] headers)
    {
        using var request = new HttpRequestMessage(new(call.Split(' ')[0]), call.Split(' ')[1]);
        request.Content = csv is null ? null : new StringContent(csv, Encoding.UTF8, "text/csv");
        foreach (var header in headers.Select(each => each.Split(": ")))
        {
            Assert.True(request.Headers.TryAddWithoutValidation(header[0], header[1]));
        }

        return await service.Http.SendAsync(request);
    }

    public static async Task<JsonNode> OkAsync(this Task<HttpResponseMessage> call)
    {
        using var answer = await call;
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.StatusCode is HttpStatusCode.OK, $"{answer.StatusCode}: {text}");
        return JsonNode.Parse(text)!;
    }

    /// <summary>The detail of an answer that must be an RFC 9457 problem with this status.</summary>
    public static async Task<string> ProblemAsync(this Task<HttpResponseMessage> call, int status)
    {
        using var answer = await call;
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True((int)answer.StatusCode == status, $"{answer.StatusCode}: {text}");
        Assert.Equal("application/problem+json", answer.Content.Headers.ContentType?.MediaType);
        Assert.Equal(status, JsonNode.Parse(text).Number("status"));
        return JsonNode.Parse(text).Text("detail")!;
    }

    public static async Task<double> FuelOfYearAsync(this ServiceProcess service, string ship) =>
        Math.Round((await service.WindowsAsync(ship, "year")).Sum(year => year.Number("fuel_t")), 6);

    public static async Task<double> MetricAsync(this ServiceProcess service, string name) => JsonNode.Parse(
        (await service.Http.GetStringAsync("/metrics")).Split('\n').Select(line => line.Split(' '))
        .Single(words => words[0] == $"ciistream_{name}")[1])!.GetValue<double>();
}
