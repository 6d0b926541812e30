using System.Text;
using System.Text.Json.Nodes;

namespace CiiStream.Tests.Support;

/// <summary>InfluxDB 1.x. Tests that share one keep apart by <see cref="NewDatabaseName"/>.</summary>
public sealed class InfluxServer() : Server("influxd")
{
    public const string Administrator = "admin:admin-secret";

    /// <summary>Whether requests need a user. <see cref="Administrator"/> is then the first.</summary>
    public bool Authenticates { get; init; }

    public static string NewDatabaseName() => $"test_{Guid.NewGuid():N}";

    /// <summary>The rows of one InfluxQL statement that must succeed, each with its series' tags. Times are ISO text.</summary>
    public async Task<IReadOnlyList<JsonObject>> QueryAsync(string database, string statement)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"{Url}/query")
        {
            Content = new FormUrlEncodedContent([new("db", database), new("q", statement)]),
            Headers = { Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Administrator))) },
        };
        using var answer = await Http.SendAsync(request);
        var body = await answer.Content.ReadAsStringAsync();
        var result = JsonNode.Parse(body)!["results"]?[0];
        Assert.True(result is not null && result["error"] is null, $"{statement}\n{body}");
        return
        [
            .. from series in result["series"]?.AsArray() ?? []
               from values in series!["values"]?.AsArray() ?? []
               let cells = series["columns"]!.AsArray().Zip(values!.AsArray())
                   .Select(cell => KeyValuePair.Create($"{cell.First}", cell.Second))
               select new JsonObject(cells.Concat(series["tags"]?.AsObject() ?? [])
                   .Select(cell => KeyValuePair.Create(cell.Key, cell.Value?.DeepClone()))),
        ];
    }

    protected override IEnumerable<string> Configure(int port)
    {
        var settings = Path.Combine(Folder, "influxdb.conf");

        // Debian's build and InfluxData's name the switch for usage reports differently.
        File.WriteAllText(settings, $"""
            reporting-enabled = false
            reporting-disabled = true
            bind-address = "127.0.0.1:0"
            [meta]
            dir = '{Path.Combine(Folder, "meta")}'
            [data]
            dir = '{Path.Combine(Folder, "data")}'
            wal-dir = '{Path.Combine(Folder, "wal")}'
            query-log-enabled = false
            [monitor]
            store-enabled = false
            [http]
            bind-address = "127.0.0.1:{port}"
            auth-enabled = {(Authenticates ? "true" : "false")}
            log-enabled = false
            """);
        return ["run", "-config", settings];
    }

    protected override Task PrepareAsync() => Authenticates && Administrator.Split(':') is [var user, var password]
        ? QueryAsync("", $"CREATE USER \"{user}\" WITH PASSWORD '{password}' WITH ALL PRIVILEGES")
        : Task.CompletedTask;
}
