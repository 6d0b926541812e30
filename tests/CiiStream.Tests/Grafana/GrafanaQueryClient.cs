using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Grafana;

/// <summary>Asks InfluxDB what Grafana would ask at the time <paramref name="Now"/>, with this ship chosen.</summary>
internal sealed partial record GrafanaQueryClient(InfluxServer Influx, string Database, DateTimeOffset Now, string Ship = "")
{
    /// <summary>The start of the time range. The dashboards open on the year so far.</summary>
    public DateTimeOffset? From { get; init; }

    public static DateTimeOffset At(string time) => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture);

    /// <summary>The rows of each of a panel's queries.</summary>
    public Task<IReadOnlyList<JsonObject>[]> ShowAsync(JsonNode panel) =>
        Task.WhenAll(panel.Each("targets").Select(target => QueryAsync(target.Text("query")!)));

    public async Task<IReadOnlyList<JsonObject>> RowsAsync(string title) => (await ShowAsync(ProvisioningFiles.Panel(title)))[0];

    /// <summary>The browser fills in the variables, and then the server the time range.</summary>
    public Task<IReadOnlyList<JsonObject>> QueryAsync(string query) => AskAsync(
        query.Replace("/^$ship$/", $"/^{SpecialInRegex().Replace(Ship, @"\$0")}$/", StringComparison.Ordinal),
        From ?? new(Now.Year, 1, 1, 0, 0, 0, TimeSpan.Zero));

    /// <summary>The ships for which a rule's condition holds; an empty name for an alert without a ship.</summary>
    public async Task<string[]> FiringAsync(string uid)
    {
        var rule = ProvisioningFiles.Rules.Single(rule => rule.Text("uid") == $"ciistream-{uid}");
        var threshold = Step(rule.Text("condition"))["model"]!;
        var reduce = Step(threshold.Text("expression"))["model"]!;
        var source = Step(reduce.Text("expression"));
        Assert.Equal("last", reduce.Text("reducer"));

        var rows = await AskAsync(source["model"].Text("query")!, Now.AddSeconds(-source["relativeTimeRange"].Number("from")));
        var values = rows.Select(row => (Ship: $"{row["ship"]}", row.Single(cell => cell.Key is not ("time" or "ship")).Value))
            .Where(each => each.Value is not null).GroupBy(each => each.Ship, each => (double)each.Value!).ToList();
        var evaluator = threshold["conditions"]![0]!["evaluator"]!;
        var (limit, side) = ((double)evaluator["params"]![0]!, evaluator.Text("type") switch
        {
            "gt" => 1,
            "lt" => -1,
            var other => throw new NotSupportedException(other),
        });
        return values.Count == 0 && rule.Text("noDataState") is "Alerting"
            ? [""]
            : [.. values.Where(series => Math.Sign(series.Last() - limit) == side).Select(series => series.Key).Order()];

        JsonNode Step(string? id) => rule.Each("data").Single(step => step.Text("refId") == id);
    }

    [GeneratedRegex(@"[\\^$*+?.()|\[\]{}/]")]
    private static partial Regex SpecialInRegex();

    private Task<IReadOnlyList<JsonObject>> AskAsync(string query, DateTimeOffset from)
    {
        var range = $"time >= {from.ToUnixTimeMilliseconds()}ms and time <= {Now.ToUnixTimeMilliseconds()}ms";
        var expanded = query.Replace("$timeFilter", range, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\$[\w{]|;", expanded);
        return Influx.QueryAsync(Database, expanded);
    }
}
