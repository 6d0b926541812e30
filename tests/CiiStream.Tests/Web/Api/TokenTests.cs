using CiiStream.Tests.Support;
using static CiiStream.Tests.Web.Api.ApiFixture;

namespace CiiStream.Tests.Web.Api;

public sealed class TokenTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task Each_token_opens_only_its_own_routes_and_none_reaches_the_log()
    {
        await using var service = new ServiceProcess("serve", "--fleet", FleetIn(_scratch), "--data", _scratch.Folder);
        service.Environment["CIISTREAM_LOG_LEVEL"] = "debug";
        service.Environment["CIISTREAM_API_TOKEN"] = "secret-write";
        service.Environment["CIISTREAM_API_READ_TOKEN_FILE"] = _scratch.Write("read.txt", "secret-read\n");
        service.Environment["CIISTREAM_API_SHIP_TOKENS_FILE"] =
            _scratch.Write("ships.txt", "s1 = secret-one==\r\ns2=secret-two\r\n");
        await service.StartAsync();
        string?[] tokens = [null, "secret-writ", "secret-read", "secret-one==", "secret-write"];
        (string Call, int[] Statuses)[] expected =
        [
            ("POST /api/v1/ships/s1/readings", [401, 401, 403, 200, 200]),
            ("POST /api/v1/ships/s2/readings", [401, 401, 403, 403, 200]),
            ("PUT /api/v1/ships/s2/readings?from=2024-03-01&to=2024-03-02", [401, 401, 403, 403, 200]),
            ("DELETE /api/v1/ships/s2/batches/2", [401, 401, 403, 403, 200]),
            ("DELETE /api/v1/ships/s2/imports/2", [401, 401, 403, 403, 404]),
            ("GET /api/v1/ships/S1/windows/day", [401, 401, 200, 200, 200]),
            ("GET /api/v1/ships/s2/windows/day?id=s1", [401, 401, 200, 403, 200]),
            ("GET /api/v1/ships/secret-write/batches", [401, 401, 404, 403, 404]),
            ("GET /api/v1/fleet?token=secret-write", [401, 401, 200, 403, 200]),
            ("GET /api/v1/set-aside", [401, 401, 200, 403, 200]),
            ("GET /metrics", [401, 401, 200, 403, 200]),
            ("GET /healthz", [200, 200, 200, 200, 200]),
            ("GET /openapi/v1.json", [200, 200, 200, 200, 200]),
        ];

        foreach (var (call, statuses) in expected)
        {
            foreach (var (token, status) in tokens.Zip(statuses))
            {
                string[] headers = token is null ? [] : [$"Authorization: Bearer {token}"];
                using var answer = await service.SendAsync(call, call.StartsWith('P') ? Header + Rows(0, 1) : null, headers);
                Assert.Equal((call, token, status), (call, token, (int)answer.StatusCode));
            }
        }

        Assert.Equal(0, await service.StopAsync());
        Assert.Contains("401", service.Error);
        Assert.DoesNotContain("secret", service.Error + service.Out);
    }

    [Theory]
    [InlineData("http://0.0.0.0:0", "CIISTREAM_API_TOKEN")]
    [InlineData("http://[::]:0", "CIISTREAM_API_TOKEN")]
    [InlineData("http://127.0.0.1:0;http://*:0", "CIISTREAM_API_TOKEN")]
    [InlineData("http://cii.example:0", "IP address")]
    [InlineData("https://127.0.0.1:0", "reverse proxy")]
    public void Address_that_is_not_plain_loopback_is_refused_without_a_token(string urls, string remedy) =>
        Assert.Contains(remedy, Refusal([], urls));

    [Theory]
    [InlineData("CIISTREAM_API_READ_TOKEN", "secret-write", "repeats")]
    [InlineData("CIISTREAM_API_READ_TOKEN", "secret\nread", "one line")]
    [InlineData("CIISTREAM_API_SHIP_TOKENS", "s1=secret-one,secret-two", "Entry 2")]
    [InlineData("CIISTREAM_API_SHIP_TOKENS", "secret-one=s1", "Entry 1")]
    [InlineData("CIISTREAM_API_SHIP_TOKENS_FILE", "s1=secret-one", "cannot be read")]
    [InlineData("CIISTREAM_API_TOKEN_FILE", "secret.txt", "Unset one")]
    public void Wrong_token_setting_is_refused_without_quoting_it(string variable, string value, string words)
    {
        var error = Refusal(new() { ["CIISTREAM_API_TOKEN"] = "secret-write", [variable] = value }, "http://127.0.0.1:0");

        Assert.Contains(words, error);
        Assert.DoesNotContain("secret", error);
    }

    public void Dispose() => _scratch.Dispose();

    // The models are missing, so that nothing would listen even if the check under test let it pass.
    private string Refusal(Dictionary<string, string> environment, string urls)
    {
        environment["CIISTREAM_MODELS"] = _scratch.PathOf("none");
        var outcome = CliRunner.Run(
            environment, "serve", "--fleet", FleetIn(_scratch), "--data", _scratch.Folder, "--urls", urls);
        Assert.Equal(2, outcome.ExitCode);
        return outcome.Error;
    }
}
