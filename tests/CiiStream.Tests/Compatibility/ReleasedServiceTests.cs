using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CiiStream.Tests.Compatibility;

public sealed partial class ReleasedServiceTests(SampleService service) : IClassFixture<SampleService>
{
    private const string Ship = "/api/v1/ships/puffin";

    private readonly Surface _surface = new();

    [Fact]
    public async Task Api_keeps_its_routes_parameters_and_body_formats()
    {
        var document = await service.SendAsync(HttpMethod.Get, "/openapi/v1.json");
        foreach (var (path, methods) in document!["paths"]!.AsObject())
        {
            foreach (var (method, operation) in methods!.AsObject())
            {
                var route = $"{method.ToUpperInvariant()} {path}";
                var query = (operation!["parameters"]?.AsArray() ?? []).Where(each => (string?)each!["in"] is "query");
                _surface.Add(route, query.Select(each => $"?{each!["name"]}"));
                _surface.Add(route, (operation["requestBody"]?["content"]?.AsObject() ?? []).Select(format => format.Key));
            }
        }

        _surface.AssertKeeps("routes.txt");
    }

    [Theory]
    [InlineData("/", "q=puffin")]
    [InlineData("/ships/puffin", "view=week year=2024")]
    [InlineData("/ships/puffin/windows.csv", "view=week from=2025-03-01 to=2025-03-01")]
    [InlineData("/ships/puffin/report", "year=2024 format=json")]
    [InlineData("/plan", "ship=tanker speed=15 port_days=30 fuel=lng trim=1 clean_hull=5 target=D")]
    [InlineData("/plan?fuel=lng", "fuel_share=0.5")]
    [InlineData("/predict", "ship=tanker year=2029")]
    [InlineData("/import", "ship=tanker")]
    [InlineData("/models", "")]
    [InlineData("/sign-in", "next=/plan")]
    [InlineData("/assets/echarts.js", "")]
    public async Task Page_is_there_and_each_parameter_changes_it(string path, string parameters)
    {
        var plain = await service.Http.GetStringAsync(path);
        foreach (var parameter in parameters.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            using var answer = await service.Http.GetAsync($"{path}{(path.Contains('?') ? '&' : '?')}{parameter}");
            Assert.True(plain != await answer.Content.ReadAsStringAsync(), $"{path} ignores {parameter}.");
        }
    }

    [Theory]
    [InlineData("/predict", HttpStatusCode.OK)]
    [InlineData("/import", HttpStatusCode.OK)]
    [InlineData("/sign-in", HttpStatusCode.Found)]
    [InlineData("/sign-out", HttpStatusCode.Found)]
    public async Task Page_takes_its_form(string path, HttpStatusCode status)
    {
        using var form = new FormUrlEncodedContent([new("token", SampleService.Token)]);
        using var answer = await service.Http.PostAsync(path, form);
        Assert.Equal(status, answer.StatusCode);
    }

    [Fact]
    public async Task Answers_keep_their_keys()
    {
        string[] paths =
        [
            "/healthz", "/api/v1/fleet", "/api/v1/alerts", "/api/v1/models", "/api/v1/set-aside",
            $"{Ship}/alerts", $"{Ship}/notices", $"{Ship}/report", $"{Ship}/plan?speed=15",
            $"{Ship}/plan/route?waypoint=48.5,-5.8,15&waypoint=43.2,-10",
            .. SampleLogs.Windows.Select(window => $"{Ship}/windows/{window}"),
        ];
        foreach (var path in paths)
        {
            _surface.AddJson($"GET {path}", await service.SendAsync(HttpMethod.Get, path));
        }

        await ObserveCorrectionsAsync();
        using var csv = new StringReader(await service.Http.GetStringAsync("/ships/puffin/windows.csv"));
        _surface.Add("GET /ships/puffin/windows.csv", csv.ReadLine()!.Split(','));

        _surface.AssertKeeps("answers.txt");
    }

    [Fact]
    public async Task Metrics_keep_their_names_types_and_labels()
    {
        using var problem = await service.Http.GetAsync("/api/v1/ships/unknown/alerts");
        var text = await service.Http.GetStringAsync("/metrics");

        _surface.Add("types", MetricType().Matches(text).Select(each => $"{each.Groups[1]}:{each.Groups[2]}"));
        _surface.Add("labels", MetricLabel().Matches(text).Select(each => $"{each.Groups[1]}:{each.Groups[2]}"));
        _surface.AssertKeeps("metrics.txt");
    }

    [Fact]
    public void Service_keeps_its_measurements_tags_and_fields() =>
        WrittenPoints.SurfaceOf(service.Influx).AssertKeeps("service-influxdb.txt");

    [GeneratedRegex(@"^# TYPE (\w+) (\w+)$", RegexOptions.Multiline)]
    private static partial Regex MetricType();

    [GeneratedRegex(@"^(\w+)\{(\w+)=", RegexOptions.Multiline)]
    private static partial Regex MetricLabel();

    // On another ship, so that the results which the other tests read stay as they are.
    private async Task ObserveCorrectionsAsync()
    {
        const string Sister = "/api/v1/ships/sister";
        var lines = File.ReadLines(service.Logs.Hours).Take(3).ToList();
        var sound = $"{lines[0]}\n{lines[1]}\n";
        var badTime = $"noon{lines[2][lines[2].IndexOf(',')..]}\n";
        var badCell = $"{lines[2].Replace(",7,1,9,", ",calm,1,9,")}\n";

        var added = await service.SendAsync(HttpMethod.Post, $"{Sister}/readings", sound + badCell + badTime);
        _surface.AddJson("POST readings", added);
        _surface.AddJson(
            "PUT readings", await service.SendAsync(HttpMethod.Put, $"{Sister}/readings?from=2025-01-01&to=2025-01-02", sound));
        _surface.AddJson("DELETE batch", await service.SendAsync(HttpMethod.Delete, $"{Sister}/batches/{added!["batch"]}"));
        _surface.AddJson("GET batches", await service.SendAsync(HttpMethod.Get, $"{Sister}/batches"));

        using var refused = await service.Http.PostAsync(
            $"{Sister}/readings", new StringContent($"{lines[0]}\n{badTime}", null, "text/csv"));
        _surface.AddJson("POST readings, refused", JsonNode.Parse(await refused.Content.ReadAsStringAsync()));
    }
}
