using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using CiiStream.Core.Metering;
using CiiStream.Core.Windows;
using CiiStream.Service.Inputs;
using CiiStream.Service.Scoring;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Compatibility;

/// <summary>These tests do not say what is right. They notice a change that old stores must be told about.</summary>
public sealed class StoreVersionTests
{
    private const string Remedy = "Add a step to Schema, as Compatibility/Stores/README.md says.";

    [Fact]
    public void Stored_state_does_not_change_shape_without_a_new_version()
    {
        string[] shape = [.. Tables(), .. CheckpointShape(), .. SettingShapes()];

        var recorded = Recorded($"shape-{Schema.Version}.txt", string.Join('\n', shape)).Split('\n');

        var changes = recorded.Except(shape).Select(line => $"- {line}")
            .Concat(shape.Except(recorded).Select(line => $"+ {line}"));
        Assert.True(!changes.Any(), $"Stored state has changed. {Remedy}\n{string.Join('\n', changes)}");
    }

    [Fact]
    public void Results_do_not_change_without_a_new_version()
    {
        JsonObject[] windows =
        [
            .. from ship in ReleasedStore.Ships
               from window in (string[])["month", "voyage", "day", "year"]
               select ReleasedStore.Replay(ship, window)[window == "year" ? ^1 : ^2]!.AsObject(),
        ];

        var text = $"[\n{string.Join(",\n", windows.Select(window => window.ToJsonString()))}\n]";
        var recorded = JsonNode.Parse(Recorded($"results-{Schema.Version}.json", text))!.AsArray();

        foreach (var (was, now) in recorded.Zip(windows))
        {
            Assert.All(now.Concat(was!.AsObject()).Select(field => field.Key), name => Assert.True(
                was.AsObject().ContainsKey(name) && WindowAssert.AreClose(was[name], now[name]),
                $"{name} of {now["ship"]} at {now["start"]} was {was[name]} and is {now[name]}. {Remedy}"));
        }
    }

    // A file that exists is never written again, so recording cannot hide a change.
    private static string Recorded(string name, string current)
    {
        var path = Path.Combine(ReleasedStore.Folder, name);
        if (!File.Exists(path) && Environment.GetEnvironmentVariable("CIISTREAM_TEST_RECORD") == "1")
        {
            File.WriteAllText(path, $"{current}\n");
        }

        return File.ReadAllText(path).TrimEnd();
    }

    private static List<string> Tables()
    {
        using var scratch = new TempFolder();
        using var store = Store.Open(scratch.Folder);
        return store.Read(db => db.Query("""
            SELECT 'column ' || t.name || '.' || c.name || ' ' || c.type FROM sqlite_schema t, pragma_table_info(t.name) c
            WHERE t.type = 'table' ORDER BY 1
            """, row => row.Text(0)).ToList());
    }

    private static IEnumerable<string> CheckpointShape()
    {
        var ship = FleetFile.Load(ReleasedStore.Fleet).Choose("puffin");
        var options = StateJson.For(ship);
        options.MakeReadOnly();
        var sample = new Reading(DateTime.UnixEpoch);
        return
        [
            .. Shape("checkpoint", typeof(Checkpoint), options),
            $"reading {JsonSerializer.Serialize(sample, options)}",
            .. Reading.CellNames(ship).OfType<string>().Order(StringComparer.Ordinal).Select(name => $"reading cell {name}"),
            .. Totals.CellNames(ship).OfType<string>().Order(StringComparer.Ordinal).Select(name => $"totals cell {name}"),
        ];
    }

    private static IEnumerable<string> SettingShapes() =>
    [
        .. Shape("models.status", typeof(ModelStatus), JsonSerializerOptions.Default),
        .. Shape("models.accepted", Nested(typeof(ModelAssigner), "Entry"), JsonSerializerOptions.Default),
        .. Shape("weather.files", Nested(typeof(WeatherWatcher), "Served"), JsonSerializerOptions.Default),
        .. Shape("watched", Nested(typeof(FileImport), "Progress"), JsonSerializerOptions.Default),
    ];

    private static Type Nested(Type owner, string name) => owner.GetNestedType(name, BindingFlags.NonPublic)!;

    // By path, and not by the names of classes, which are not stored.
    private static IEnumerable<string> Shape(string path, Type type, JsonSerializerOptions options)
    {
        if (Nullable.GetUnderlyingType(type) is { } value)
        {
            return Shape($"{path}?", value, options);
        }

        if (type.IsEnum)
        {
            return [$"{path}: {string.Join('|', Enum.GetNames(type))}"];
        }

        if (options.GetTypeInfo(type) is { Kind: JsonTypeInfoKind.Object } contract)
        {
            return contract.Properties.OrderBy(property => property.Name, StringComparer.Ordinal)
                .SelectMany(property => Shape($"{path}.{property.Name}", property.PropertyType, options));
        }

        var items = type.IsArray ? [type.GetElementType()!] : type.GenericTypeArguments;
        return items.Length == 0
            ? [$"{path}: {type.Name}"]
            : items.SelectMany((item, i) => Shape(i < items.Length - 1 ? $"{path} key" : $"{path}[]", item, options));
    }
}
