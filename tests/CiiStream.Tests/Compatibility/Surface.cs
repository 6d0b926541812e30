using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Compatibility;

/// <summary>
/// Names that other programs rely on, grouped by where they appear. In a file, a line <c>[group]</c> is followed by its names,
/// with spaces between them. A name with a type is written <c>name:type</c>.
/// </summary>
internal sealed class Surface
{
    private const int LineWidth = 130;

    private readonly SortedDictionary<string, SortedSet<string>> _groups = new(StringComparer.Ordinal);

    public static string ReleasedFile(string name) =>
        Path.Combine(Paths.Repository, "tests", "CiiStream.Tests", "Compatibility", "Released", name);

    public static Surface Parse(IEnumerable<string> lines)
    {
        var surface = new Surface();
        var group = "";
        foreach (var line in lines)
        {
            if (line is ['[', .. var heading, ']'])
            {
                group = heading;
                surface.Add(group);
            }
            else if (line is not "")
            {
                surface.Add(group, line.Split(' '));
            }
        }

        return surface;
    }

    public void Add(string group, params IEnumerable<string> names)
    {
        _groups.TryAdd(group, new(StringComparer.Ordinal));
        _groups[group].UnionWith(names);
    }

    /// <summary>Adds the path of each key, with its type unless it is null. The items of an array share one path.</summary>
    public void AddJson(string group, JsonNode? document) => Add(group, KeysOf(document, ""));

    public bool Has(string group) => _groups.ContainsKey(group);

    /// <summary>A name without a type is met by that name with any type.</summary>
    public bool Has(string group, string name) =>
        _groups.TryGetValue(group, out var names) && (names.Contains(name) || HasTyped(names, name));

    public IEnumerable<string> MissingFrom(Surface other) => _groups.SelectMany(group => other.Has(group.Key)
        ? group.Value.Where(name => !other.Has(group.Key, name)).Select(name => $"[{group.Key}] {name}")
        : [$"[{group.Key}]"]);

    /// <summary>Also writes this surface to <c>observed/</c> beside the test assembly, as the next release's list.</summary>
    public void AssertKeeps(string file)
    {
        var observed = Path.Combine(Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "observed")).FullName, file);
        File.WriteAllText(observed, ToString());

        var missing = Parse(File.ReadLines(ReleasedFile(file))).MissingFrom(this).ToList();
        Assert.True(missing is [], $"Released, and now gone or of another type (see {observed}):\n{string.Join('\n', missing)}");
    }

    public override string ToString() => string.Join('\n', _groups.Select(group => $"[{group.Key}]\n{Wrapped(group.Value)}"));

    private static bool HasTyped(SortedSet<string> names, string name) =>
        names.Any(each => each.StartsWith($"{name}:", StringComparison.Ordinal));

    private static string Wrapped(SortedSet<string> names)
    {
        List<StringBuilder> lines = [];
        foreach (var name in names.Where(name => !HasTyped(names, name)))
        {
            if (lines is [.., var last] && last.Length + name.Length < LineWidth)
            {
                last.Append(' ').Append(name);
            }
            else
            {
                lines.Add(new(name));
            }
        }

        return string.Concat(lines.Select(line => $"{line}\n"));
    }

    // The document itself is named $.
    private static IEnumerable<string> KeysOf(JsonNode? node, string path)
    {
        var name = path is "" ? "$" : path;
        return node switch
        {
            null => [name],
            JsonArray items => items.SelectMany(item => KeysOf(item, path is "" ? "" : $"{path}.*")).Append($"{name}:array"),
            JsonObject keys => keys.SelectMany(key => KeysOf(key.Value, path is "" ? key.Key : $"{path}.{key.Key}"))
                .Append($"{name}:object"),
            _ when node.GetValueKind() is JsonValueKind.String => [$"{name}:string"],
            _ when node.GetValueKind() is JsonValueKind.Number => [$"{name}:number"],
            _ => [$"{name}:boolean"],
        };
    }
}
