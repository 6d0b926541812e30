using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Grafana;

/// <summary>Asks InfluxDB what Grafana would ask at the time <paramref name="Now"/>, with this ship chosen.</summary>
internal sealed partial record GrafanaQueryClient(InfluxServer Influx, string Database, DateTimeOffset Now, string Ship = "")
{
    public static IReadOnlyList<string> Ranges { get; } = ["last 6 hours", "last 30 days", "this year", "last year"];

    public string Range { get; init; } = "this year";

    private (DateTimeOffset From, DateTimeOffset To) Times => Range switch
    {
        "last 6 hours" => (Now.AddHours(-6), Now),
        "last 30 days" => (Now.AddDays(-30), Now),
        "this year" => (StartOf(Now.Year), Now),
        "last year" => (StartOf(Now.Year - 1), StartOf(Now.Year).AddMilliseconds(-1)),
        _ => throw new NotSupportedException(Range),
    };

    public static DateTimeOffset At(string time) => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture);

    /// <summary>The rows of each of a panel's queries.</summary>
    public Task<IReadOnlyList<JsonObject>[]> ShowAsync(JsonNode panel)
    {
        // A time shift rounds the start down and the end up.
        var (from, to) = Times;
        (from, to) = panel.Text("timeShift") switch
        {
            null => (from, to),
            "0d/M" => (StartOf(from.Year, from.Month), StartOf(to.Year, to.Month).AddMonths(1).AddMilliseconds(-1)),
            "0d/y" => (StartOf(from.Year), StartOf(to.Year + 1).AddMilliseconds(-1)),
            "1y/y" => (StartOf(from.Year - 1), StartOf(to.Year).AddMilliseconds(-1)),
            var other => throw new NotSupportedException(other),
        };
        return Task.WhenAll(panel.Each("targets").Select(target => AskAsync(WithVariables(target.Text("query")!), from, to)));
    }

    public Task<IReadOnlyList<JsonObject>> QueryAsync(string query) => AskAsync(WithVariables(query), Times.From, Times.To);

    /// <summary>A rule's query, in which Grafana fills in no variable.</summary>
    public Task<IReadOnlyList<JsonObject>> QueryForRuleAsync(JsonNode step) => AskAsync(
        step["model"].Text("query")!, Now.AddSeconds(-step["relativeTimeRange"].Number("from")), Now, inBrowser: false);

    private static DateTimeOffset StartOf(int year, int month = 1) => new(year, month, 1, 0, 0, 0, TimeSpan.Zero);

    [GeneratedRegex(@"[\\^$*+?.()|\[\]{}/]")]
    private static partial Regex SpecialInRegex();

    private string WithVariables(string query) =>
        query.Replace("/^$ships$/", "/^.*$/").Replace("/^$ship$/", $"/^{SpecialInRegex().Replace(Ship, @"\$0")}$/");

    private Task<IReadOnlyList<JsonObject>> AskAsync(string query, DateTimeOffset from, DateTimeOffset to, bool inBrowser = true)
    {
        var (first, last) = (from.ToUnixTimeMilliseconds(), to.ToUnixTimeMilliseconds());
        if (inBrowser)
        {
            query = query.Replace("${__from}", $"{first}").Replace("${__to}", $"{last}");
        }

        // InfluxDB's own clock is not the test's.
        query = query.Replace("now()", $"{Now.ToUnixTimeMilliseconds()}ms")
            .Replace("$timeFilter", $"time >= {first}ms and time <= {last}ms")
            .Replace("$__interval", $"{Math.Max(1, (long)(to - from).TotalMinutes / 200)}m");
        Assert.DoesNotMatch(@"\$[\w{]|;", query);
        return Influx.QueryAsync(Database, query);
    }
}
