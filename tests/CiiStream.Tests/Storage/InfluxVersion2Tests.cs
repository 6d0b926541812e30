using System.Text.Json.Nodes;
using CiiStream.Storage.Influx;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Storage.SampleWindows;

namespace CiiStream.Tests.Storage;

public class InfluxVersion2Tests(VictoriaMetricsServer server) : IClassFixture<VictoriaMetricsServer>
{
    [Theory]
    [InlineData("aurora", false)]
    [InlineData("Ærø, hull=2", true)]
    public async Task Points_reach_a_real_server_through_the_version_2_api(string id, bool gzip)
    {
        await WriteAsync(new(server.Url, "cii", "acme", "secret") { Gzip = gzip }, [.. Minutes(Bulker(id), 2), Day(Bulker(id))]);

        Assert.Equal([(Start, 4), (Start.AddMinutes(1), 4)], await server.ReadAsync("cii_minute", "cii", id, count: 2));
        Assert.Equal([(Start, 4.25)], await server.ReadAsync("cii_day", "predicted_cii", id, count: 1));
        Assert.Equal([(Start, 8)], await server.ReadAsync("cii_ytd", "cii", id, count: 1));
    }

    [Theory]
    [InlineData("3.10.1", 1)]
    [InlineData("v2.7.12", 0)]
    public async Task Version_3_gets_the_points_and_one_warning(string version, int count)
    {
        using var scripted = new ScriptedServer(_ => new(204, "", $"X-Influxdb-Version: {version}"));
        using var connection = new InfluxConnection(new(scripted.Url, "cii"));
        List<string> warnings = [];
        await using var writer = new InfluxWriter(connection, [Bulker()]) { Warn = warnings.Add };

        writer.Write(Day(Bulker()));
        await writer.CompleteAsync();

        Assert.Equal(2, writer.PointsWritten);
        Assert.Equal(count, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains("is InfluxDB 3, which is not supported", warning));
    }

    [Fact]
    public async Task Server_that_cannot_delete_says_so()
    {
        using var connection = new InfluxConnection(new(server.Url, "cii"));

        var failure = await Assert.ThrowsAsync<InfluxRequestException>(
            () => connection.DeleteAsync("cii_day", "a", Start, Start.AddDays(1)));

        Assert.Equal(InfluxFault.SetUpWrong, failure.Fault);
        Assert.Contains("did not delete", failure.Message);
    }

    [Theory]
    [InlineData("v2.7.12", "/influx/api/v2/write?org=acme&bucket=cii&precision=s", "Token u:p")]
    [InlineData("cloud2", "/influx/api/v2/write?org=acme&bucket=cii&precision=s", "Token u:p")]
    [InlineData("v1.11.8", "/influx/write?db=cii&precision=s", "Basic dTpw")]
    public async Task Version_in_the_ping_chooses_path_and_credentials(string version, string path, string authorization)
    {
        using var scripted = new ScriptedServer(_ => new(204, "", $"X-Influxdb-Version: {version}"));
        using var connection = new InfluxConnection(new($"{scripted.Url}/influx", "cii", "acme", "u:p"));

        await connection.WriteAsync(["m v=1 1", "m v=2 2"]);

        Assert.Equal(["/influx/ping", path], scripted.Requests.Select(request => request.PathAndQuery));
        Assert.Equal(new(path, authorization, "m v=1 1\nm v=2 2"), scripted.Requests.Last());
    }

    [Fact]
    public async Task Delete_names_the_ship_and_stops_short_of_the_end()
    {
        using var scripted = new ScriptedServer(_ => new(204));
        using var connection = new InfluxConnection(new(scripted.Url, "cii", "a&b", "secret"));

        await connection.DeleteAsync("cii_day", "the \"Star\"", Start, Start.AddDays(1));

        var request = scripted.Requests.Last();
        var body = JsonNode.Parse(request.Body);
        Assert.Equal(("/api/v2/delete?org=a%26b&bucket=cii", "Token secret"), (request.PathAndQuery, request.Authorization));
        Assert.Equal(("2024-03-05T00:00:00.0000000Z", "2024-03-05T23:59:59.9999999Z"), (body.Text("start"), body.Text("stop")));
        Assert.Equal("_measurement=\"cii_day\" AND ship=\"the \\\"Star\\\"\"", body.Text("predicate"));
    }

    [Theory]
    [InlineData(503, "", "RetryLater", "HTTP 503", "Retry-After: 30")]
    [InlineData(503, "", "RetryLater", "HTTP 503", "Retry-After: Tue, 05 Mar 2024 00:00:00 GMT")]
    [InlineData(429, "", "RetryLater", "HTTP 429")]
    [InlineData(422, """{"message":"partial write: field type conflict"}""", "LinesRejected", "field type conflict")]
    [InlineData(413, "", "LinesRejected", "HTTP 413")]
    [InlineData(401, """{"message":"Token secret is unknown"}""", "SetUpWrong", "Token *** is unknown")]
    [InlineData(404, """{"message":"bucket \"cii\" not found"}""", "SetUpWrong", "influx bucket create")]
    [InlineData(404, """{"message":"organization name \"-\" not found"}""", "SetUpWrong", "--influx-org")]
    [InlineData(404, "404 page not found", "SetUpWrong", "--influx-url")]
    [InlineData(302, "", "SetUpWrong", "Redirects", "Location: /login")]
    [InlineData(200, "<html>Log in</html>", "SetUpWrong", "--influx-url")]
    public async Task Answer_tells_what_to_do(int status, string body, string fault, string words, params string[] headers)
    {
        using var scripted = new ScriptedServer(
            request => request.PathAndQuery == "/ping" ? new(204) : new(status, body, headers));
        using var connection = new InfluxConnection(new(scripted.Url, "cii", token: "secret"));

        var failure = await Assert.ThrowsAsync<InfluxRequestException>(() => connection.WriteAsync(["m v=1 1"]));

        Assert.Equal(fault, $"{failure.Fault}");
        Assert.Contains(words, failure.Message);
        Assert.DoesNotContain("secret", failure.ToString());
    }
}
