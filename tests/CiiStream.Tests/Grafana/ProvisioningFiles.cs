using System.Text.Json;
using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using YamlDotNet.Serialization;

namespace CiiStream.Tests.Grafana;

/// <summary>The files that Grafana and Compose are given.</summary>
internal static class ProvisioningFiles
{
    public static IEnumerable<JsonNode> Dashboards =>
        Directory.GetFiles(PathOf("grafana/dashboards")).Order().Select(path => JsonNode.Parse(File.ReadAllText(path))!);

    public static IEnumerable<JsonNode> Panels => Dashboards.SelectMany(dashboard => dashboard.Each("panels"));

    public static IEnumerable<JsonNode> Rules =>
        Yaml("grafana/provisioning/alerting/rules.yaml").Each("groups").SelectMany(group => group.Each("rules"));

    public static JsonNode Compose => Yaml("docker-compose.yml");

    public static string PathOf(string file) => Path.Combine(Paths.Repository, file);

    public static JsonNode Panel(string title) => Panels.Single(panel => panel.Text("title") == title);

    public static JsonNode Yaml(string file) => ParseYaml(File.ReadAllText(PathOf(file)));

    public static JsonNode ParseYaml(string text) => JsonSerializer.SerializeToNode(
        new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build().Deserialize<object>(text))!;

    /// <summary>The items of a list; none if it is absent.</summary>
    public static IEnumerable<JsonNode> Each(this JsonNode? node, string list) => node?[list]?.AsArray().OfType<JsonNode>() ?? [];

    /// <summary>Every object in a tree.</summary>
    public static IEnumerable<JsonObject> Objects(this JsonNode? node) => node switch
    {
        JsonObject map => map.SelectMany(pair => pair.Value.Objects()).Prepend(map),
        JsonArray list => list.SelectMany(Objects),
        _ => [],
    };
}
