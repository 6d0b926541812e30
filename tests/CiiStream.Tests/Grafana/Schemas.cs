using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using Json.Schema;

namespace CiiStream.Tests.Grafana;

/// <summary>The JSON Schemas that Grafana and the Compose specification publish.</summary>
internal static class Schemas
{
    /// <summary>One definition of one of Grafana's schemas; null if it has none of that name.</summary>
    public static JsonSchema? OfGrafana(string file, string definition)
    {
        var root = Read($"grafana/{file.Replace("-", "")}.jsonschema.json");
        var definitions = root["definitions"]!;
        root["$ref"] = $"#/definitions/{definition}";

        // These take any value, which Grafana's generator wrote down as any object.
        definitions["MatcherConfig"]?["properties"]!["options"] = true;
        definitions["DynamicConfigValue"]?["properties"]!["value"] = true;

        // An annotation's query belongs to its data source. The schema describes only that of Grafana's own.
        if (definitions["AnnotationTarget"] is not null)
        {
            definitions["AnnotationTarget"] = true;
        }

        // Each kind of table cell has its own type, which the generator wrote down as a mere default: no oneOf could hold.
        foreach (var (name, cell) in definitions.AsObject())
        {
            if (name.EndsWith("CellOptions", StringComparison.Ordinal) && cell!["properties"]?["type"] is { } type)
            {
                type["const"] = type["default"]!.DeepClone();
            }
        }

        return definitions[definition] is null ? null : JsonSchema.FromText(root.ToJsonString());
    }

    public static JsonSchema OfCompose() => JsonSchema.FromText(Read("compose/compose-spec.json").ToJsonString());

    public static void Check(this JsonSchema? schema, JsonNode? document)
    {
        Assert.NotNull(schema);
        var result = schema.Evaluate(document?.DeepClone(), new() { OutputFormat = OutputFormat.List });
        Assert.True(result.IsValid, string.Join('\n', result.Details.Where(detail => detail.HasErrors)
            .Select(detail => $"{detail.InstanceLocation}: {string.Join(' ', detail.Errors!.Values)}")));
    }

    private static JsonObject Read(string file)
    {
        var root = JsonNode.Parse(File.ReadAllText(Paths.Shared($"schemas/{file}")))!.AsObject();
        root["$schema"] = "http://json-schema.org/draft-07/schema#";
        root.Remove("$id");
        return root;
    }
}
