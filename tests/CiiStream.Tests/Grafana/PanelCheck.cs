using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Grafana;

/// <summary>Compares what a panel's queries return with what its settings name.</summary>
internal static partial class PanelCheck
{
    /// <summary>The titles of the panels, on all dashboards, in which no query gives a value.</summary>
    public static async Task<string[]> EmptyPanelsAsync(this GrafanaQueryClient viewer)
    {
        var panels = ProvisioningFiles.Panels.ToList();
        var results = await Task.WhenAll(panels.Select(viewer.ShowAsync));
        var empty = panels.Where((_, i) => !results[i].SelectMany(rows => rows).Any(HasValue));
        return [.. empty.Select(panel => panel.Text("title")!)];

        static bool HasValue(JsonObject row) => row.Any(cell => cell is { Key: not ("time" or "ship"), Value: not null });
    }

    /// <summary>What the panel would lack: <c>title: query A</c> for no rows, <c>title: column</c> for no value.</summary>
    public static async Task<IEnumerable<string>> GapsAsync(this GrafanaQueryClient viewer, JsonNode panel)
    {
        var results = await viewer.ShowAsync(panel);
        var targets = panel.Each("targets").ToList();

        // A series bears its column's name only through this alias.
        Assert.All(targets, target => Assert.True(target.Text("resultFormat") is "table" || target.Text("alias") is "$col"));
        var filled = results.SelectMany(rows => rows).SelectMany(row => row).Where(cell => cell.Value is not null)
            .Select(cell => cell.Key is "time" ? "Time" : cell.Key);
        var renamed = panel.Objects().Where(each => each["id"]?.ToString() is "displayName").Select(each => each.Text("value")!);
        var empty = targets.Where((_, i) => results[i].Count == 0).Select(target => $"query {target["refId"]}");
        var gaps = results.All(rows => rows.Count == 0) ? ["no data"] : empty.Concat(Named(panel).Except(filled).Except(renamed));
        return gaps.Select(gap => $"{panel["title"]}: {gap}");
    }

    private static IEnumerable<string> Named(JsonNode panel) =>
    [
        .. panel.Each("targets").SelectMany(target => Captures(Alias(), target.Text("query")!.Split(" FROM ")[0])),
        .. Captures(FieldInLink(), panel.ToJsonString()),
        .. panel["options"].Each("sortBy").Select(sort => sort.Text("displayName")!),
        .. panel.Objects().SelectMany(NamedIn),
    ];

    private static IEnumerable<string> NamedIn(JsonObject setting) => setting["id"]?.ToString() switch
    {
        "byName" => [setting.Text("options")!],
        "byRegexp" => Alternatives(setting.Text("options")!),
        "custom.fillBelowTo" => [setting.Text("value")!],
        _ => setting.SelectMany(pair => pair.Key switch
        {
            "field" or "latitude" or "longitude" => [$"{pair.Value}"],
            "fields" => Alternatives($"{pair.Value}"),
            "names" => pair.Value!.AsArray().Select(name => $"{name}"),
            "indexByName" => pair.Value!.AsObject().Select(each => each.Key),
            _ => [],
        }),
    };

    // The dashboards keep their patterns to the form /^(one|two)$/.
    private static string[] Alternatives(string pattern) => pattern["/^(".Length..^")$/".Length].Split('|');

    private static IEnumerable<string> Captures(Regex regex, string text) =>
        regex.Matches(text).Select(each => each.Groups[1].Value);

    [GeneratedRegex("AS \"([^\"]+)\"")]
    private static partial Regex Alias();

    [GeneratedRegex(@"__data\.fields\.(\w+)")]
    private static partial Regex FieldInLink();
}
