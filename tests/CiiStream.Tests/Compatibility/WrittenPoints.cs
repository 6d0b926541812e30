using System.Text.RegularExpressions;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Compatibility;

/// <summary>Reads the line protocol that a server was sent. No name in it may need an escape.</summary>
internal static partial class WrittenPoints
{
    /// <summary>A point is identified by all its tags, so they count as one name: a further tag is a break.</summary>
    public static Surface SurfaceOf(ScriptedServer influx)
    {
        var surface = new Surface();
        var writes = influx.Requests.Where(request => request.PathAndQuery.Contains("/write?", StringComparison.Ordinal));
        foreach (var line in writes.SelectMany(write => write.Body.Split('\n', StringSplitOptions.RemoveEmptyEntries)))
        {
            var series = line[..line.IndexOf(' ')].Split(',');
            var fields = Field().Matches(line, line.IndexOf(' '));
            surface.Add(series[0], $"tags={string.Join(',', series.Skip(1).Select(tag => tag.Split('=')[0]))}");
            surface.Add(series[0], fields.Select(field => $"{field.Groups["name"]}:{TypeOf(field.Groups["value"].ValueSpan)}"));
        }

        return surface;
    }

    private static string TypeOf(ReadOnlySpan<char> value) => value switch
    {
        ['"', ..] => "string",
        ['t' or 'T' or 'f' or 'F', ..] => "boolean",
        [.., 'i'] => "integer",
        [.., 'u'] => "unsigned",
        _ => "float",
    };

    [GeneratedRegex("""\G[ ,](?<name>\w+)=(?<value>"(?:[^"\\]|\\.)*"|[^ ,]+)""")]
    private static partial Regex Field();
}
