using System.Text.Json;
using System.Text.Json.Serialization;
using CiiStream.Core.Windows;

namespace CiiStream.Storage;

/// <summary>A day's findings, as one value of its row. They are for the review list, and do not go to InfluxDB.</summary>
internal static class StoredFindings
{
    public const string Name = "findings";

    private static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter() },
    };

    public static WindowFields.Column Column { get; } =
        new(Name, window => window.Findings is [_, ..] findings ? JsonSerializer.Serialize(findings, Json) : null);

    public static Finding[] Findings(this Row day) =>
        day[Name].Text is { } json ? JsonSerializer.Deserialize<Finding[]>(json, Json)! : [];
}
