using System.IO.Compression;
using System.Text;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Web.Api.ApiFixture;

namespace CiiStream.Tests.Web.Api;

public sealed class RouteTests(ApiFixture harbour) : IClassFixture<ApiFixture>
{
    private const string First = """{"time":"2024-03-01T00:00:00Z","speed":12,"fuel":2}""";
    private const string Second = """{"time":"2024-03-01T01:00:00Z","speed":12,"fuel":2}""";
    private const int Limit = 32 * 1024 * 1024;

    private readonly ServiceProcess _service = harbour.Service;
    private readonly string _ship = harbour.NewShip();

    private string Ship => $"/api/v1/ships/{_ship}";

    private string Post => $"POST {Ship}/readings";

    [Theory]
    [InlineData("text/csv", $"{Header}2024-03-01T00:00:00Z,12,2\n2024-03-01T01:00:00Z,12,2\n")]
    [InlineData("application/json", $"[{First},{Second}]")]
    [InlineData("application/x-ndjson", $"{First}\n{Second}\n")]
    public async Task Every_format_gives_the_same_hour_plain_or_packed(string type, string body)
    {
        await _service.PostAsync(_ship, body, type).OkAsync();
        var again = await PostPackedAsync(Gzip(Encoding.UTF8.GetBytes(body)), type).OkAsync();

        Assert.True((bool)again["repeat"]!);
        var year = (await _service.GetAsync("/api/v1/fleet")).AsArray().Single(each => each.Text("ship") == _ship);
        Assert.Equal(2 * 3.114e6 / (80_000 * 12), year.Number("cii"), 1e-9);
    }

    [Fact]
    public async Task Bad_rows_are_named_and_counted_and_the_good_ones_kept()
    {
        var readings = await _service.MetricAsync("readings_total");
        var rejects = await _service.MetricAsync("rejected_rows_total");
        var log = $"{Header}{Rows(0, 1)}noon,12,1\n{Rows(2, 3)}2099-01-01T00:00Z,12,1\n";

        var receipt = await _service.PostAsync(_ship, log).OkAsync();

        Assert.Equal((4, 2), (receipt.Number("accepted"), receipt.Number("rejected")));
        Assert.Matches("line 4.*noon", (string)receipt["errors"]![0]!);
        Assert.Matches("line 7.*future", (string)receipt["errors"]![1]!);
        Assert.Equal(3, await _service.FuelOfYearAsync(_ship));
        Assert.Equal(readings + 4, await _service.MetricAsync("readings_total"));
        Assert.Equal(rejects + 2, await _service.MetricAsync("rejected_rows_total"));
    }

    [Fact]
    public async Task Replacement_and_withdrawal_change_the_year_and_stay_on_record()
    {
        var replace = $"PUT {Ship}/readings?from=2024-03-01T03:00Z&to=2024-03-01T07:00%2B02:00";
        await _service.PostAsync(_ship, Header + Rows(0, 10)).OkAsync();

        Assert.Contains("nothing was stored", await _service.SendAsync(replace, Header + Rows(3, 5, 2)).ProblemAsync(400));
        var id = (await _service.SendAsync(replace, Header + Rows(3, 4, 2)).OkAsync())["batch"];
        Assert.Equal(12, await _service.FuelOfYearAsync(_ship));
        await _service.SendAsync($"DELETE /api/v1/ships/{harbour.NewShip()}/batches/{id}").ProblemAsync(404);
        await _service.SendAsync($"DELETE {Ship}/batches/{id}").OkAsync();

        Assert.Equal(10, await _service.FuelOfYearAsync(_ship));
        Assert.Equal(["2024-03-01T05:00:00Z", null], await FollowAsync($"{Ship}/batches?limit=1", "replaces_to"));
        Assert.Equal([true, false], (await FollowAsync($"{Ship}/batches", "withdrawn")).Select(time => time is not null));
    }

    [Fact]
    public async Task Links_lead_through_a_half_open_range_once()
    {
        await _service.PostAsync(_ship, Header + Rows(0, 24 * 9)).OkAsync();

        var starts = await FollowAsync($"{Ship}/windows/day?from=2024-03-02&to=2024-03-07&limit=2", "start");

        Assert.Equal(Enumerable.Range(2, 5).Select(day => $"2024-03-0{day}T00:00:00Z"), starts);
    }

    [Fact]
    public async Task Gaps_are_listed_as_notices_newest_first()
    {
        await _service.PostAsync(_ship, Header + Rows(0, 10) + Rows(30, 40) + Rows(60, 70)).OkAsync();

        var notices = await FollowAsync($"{Ship}/notices?limit=1", "first");

        Assert.Equal(
            ["2024-03-03T12", "2024-03-02T06"],
            notices.Where(text => text!.Contains("no readings")).Select(text => text![..13]));
    }

    [Fact]
    public async Task Mistakes_are_problems_that_name_the_remedy()
    {
        (string Call, string? Body, int Status, string Words)[] mistakes =
        [
            ("POST /api/v1/ships/ghost/readings", Header, 404, "fleet file"),
            ("GET /api/v1/ships/ghost/windows/day", null, 404, "\"ghost\""),
            ($"GET {Ship}/windows/days", null, 400, "Did you mean \"day\""),
            ($"GET {Ship}/windows/day?from=05-03-2024", null, 400, "2026-03-05"),
            ($"GET {Ship}/windows/day?from=2024-03-05&to=2024-03-01", null, 400, "Swap"),
            ($"GET {Ship}/windows/day?limit=0", null, 400, "1 to 10000"),
            ($"PUT {Ship}/readings?from=2024-03-05", Header, 400, "needs its range"),
            ($"PUT {Ship}/readings?from=2024-03-05&to=2024-03-06", "", 400, "empty"),
            (Post, "time,speed\n2024-03-01T00:00Z,12\n", 400, "fuel"),
            (Post, $"{Header}noon,12,1\n", 400, "No row could be used"),
            (Post, null, 415, "text/csv"),
            ($"DELETE {Ship}/batches/last", null, 404, "/batches"),
            ($"DELETE {Ship}/readings", null, 405, "openapi"),
            ("GET /api/v2/fleet", null, 404, "openapi"),
        ];

        foreach (var (call, body, status, words) in mistakes)
        {
            Assert.Contains(words, await _service.SendAsync(call, body).ProblemAsync(status));
        }

        Assert.Empty(await FollowAsync($"{Ship}/batches", "source"));
    }

    [Fact]
    public async Task Gzip_that_is_cut_short_or_is_none_stores_nothing()
    {
        var plain = Encoding.UTF8.GetBytes(Header + Rows(0, 500));

        Assert.Contains("cut short", await PostPackedAsync(Gzip(plain)[..^40]).ProblemAsync(400));
        Assert.Contains("not gzip", await PostPackedAsync(plain).ProblemAsync(400));
        Assert.Empty(await FollowAsync($"{Ship}/batches", "source"));
    }

    [Fact]
    public async Task Input_past_a_limit_is_413()
    {
        var tooLarge = new string('\n', Limit + 1);

        Assert.Contains("32 MB", await _service.SendAsync(Post, tooLarge, "Expect: 100-continue").ProblemAsync(413));
        Assert.Contains("32 MB", await PostPackedAsync(Gzip(Encoding.UTF8.GetBytes(tooLarge))).ProblemAsync(413));
        Assert.Contains("line 2", await _service.PostAsync(_ship, Header + new string('1', 70_000)).ProblemAsync(413));
        Assert.Contains("nested", await _service.PostAsync(_ship, new string('[', 100), "application/json").ProblemAsync(413));
    }

    [Fact]
    public async Task Ship_whose_uploads_stall_gets_429_while_others_go_on()
    {
        using var hangUp = new CancellationTokenSource();
        var never = new TaskCompletionSource().Task;

        // Each starts with enough to stay above the web server's lowest rate for a minute.
        var stalled = Enumerable.Range(0, 512)
            .Select(_ => _service.Http.PostAsync($"{Ship}/readings", new PausedUpload(new byte[16_000], never, []), hangUp.Token))
            .ToList();
        await Eventually.HoldsAsync(() => _service.MetricAsync("http_queue_depth").Result == 512);

        var refused = _service.PostAsync(_ship, Header + Rows(0, 1));
        Assert.NotNull((await refused).Headers.RetryAfter);
        await refused.ProblemAsync(429);
        await _service.PostAsync(harbour.NewShip(), Header + Rows(0, 1)).OkAsync();

        await hangUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(stalled));
        await Eventually.HoldsAsync(() => _service.MetricAsync("http_queue_depth").Result == 0);
        Assert.Equal(2, (await _service.PostAsync(_ship, Header + Rows(0, 1)).OkAsync()).Number("accepted"));
        Assert.DoesNotContain("defect", _service.Error);
    }

    [Theory]
    [InlineData("Origin: https://other.example")]
    [InlineData("Origin: http://127.0.0.1:1")]
    [InlineData("Origin: https://cii.example:8443")]
    [InlineData("Origin: null")]
    [InlineData("Host: other.example", "Origin: http://other.example")]
    [InlineData("Host: localhost.other.example")]
    [InlineData("Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: script")]
    public async Task Page_of_another_site_can_neither_post_nor_read(params string[] headers)
    {
        await _service.SendAsync(Post, Header + Rows(0, 1), headers).ProblemAsync(403);
        await _service.SendAsync("GET /api/v1/fleet", null, headers).ProblemAsync(403);

        Assert.Empty(await FollowAsync($"{Ship}/batches", "source"));
    }

    [Theory]
    [InlineData("Host: localhost:8080", "Origin: http://localhost:8080", "Sec-Fetch-Site: same-origin")]
    [InlineData("Host: [::1]:8080", "Origin: http://[::1]:8080")]
    [InlineData("Host: cii.example", "Origin: https://cii.example")]
    [InlineData("Origin: https://cii.example")]
    public async Task Own_page_may_post_directly_or_through_the_named_proxy(params string[] headers) =>
        Assert.Equal(2, (await _service.SendAsync(Post, Header + Rows(0, 1), headers).OkAsync()).Number("accepted"));

    [Fact]
    public async Task Link_on_another_site_may_be_followed()
    {
        var link = _service.SendAsync("GET /healthz", null, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document");

        Assert.Equal("ok", (await link.OkAsync()).Text("status"));
    }

    [Fact]
    public async Task OpenApi_document_has_the_routes_of_the_manual_and_the_fields_of_a_window()
    {
        await _service.PostAsync(_ship, Header + Rows(0, 1)).OkAsync();
        var manual = File.ReadAllText(Path.Combine(Paths.Repository, "docs", "service.md"));

        var paths = (await _service.GetAsync("/openapi/v1.json"))["paths"]!.AsObject();

        Assert.All(
            paths.SelectMany(path => path.Value!.AsObject(), (path, method) => $"`{method.Key.ToUpperInvariant()} {path.Key}"),
            route => Assert.Contains(route, manual));
        var schema = paths["/api/v1/fleet"]!["get"]!["responses"]!["200"]!["content"]!["application/json"]!["schema"]!;
        Assert.All((await _service.WindowsAsync(_ship, "day"))[0]!.AsObject(), field => Assert.Contains(
            field.Value?.GetValueKind().ToString().ToLowerInvariant() ?? "null",
            schema["items"]!["properties"]![field.Key]!["type"]!.ToJsonString()));
    }

    [Fact]
    public async Task Schema_of_rejected_points_keeps_its_released_name()
    {
        var schemas = (await _service.GetAsync("/openapi/v1.json"))["components"]!["schemas"]!.AsObject();

        Assert.Contains("SetAside", schemas.Select(schema => schema.Key));
    }

    private static byte[] Gzip(byte[] plain)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(plain);
        }

        return packed.ToArray();
    }

    private Task<HttpResponseMessage> PostPackedAsync(byte[] body, string type = "text/csv") => _service.Http.PostAsync(
        $"{Ship}/readings", new ByteArrayContent(body) { Headers = { ContentType = new(type), ContentEncoding = { "gzip" } } });

    /// <summary>One field of every item on every page.</summary>
    private async Task<List<string?>> FollowAsync(string path, string field)
    {
        var call = _service.Http.GetAsync(path);
        var next = (await call).Headers.TryGetValues("Link", out var links) ? links.Single().Split('<', '>')[1] : null;
        var page = (await call.OkAsync()).AsArray().Select(item => item.Text(field));
        return [.. page, .. next is null ? [] : await FollowAsync(next, field)];
    }
}
