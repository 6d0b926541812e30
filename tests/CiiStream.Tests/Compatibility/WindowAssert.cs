using System.Text.Json.Nodes;

namespace CiiStream.Tests.Compatibility;

internal static class WindowAssert
{
    /// <summary>Recorded figures come from another processor, whose last digits may differ, most of all in a model's.</summary>
    public static bool AreClose(JsonNode? expected, JsonNode? actual) =>
        expected is JsonValue value && value.TryGetValue<double>(out var number)
            ? Math.Abs(number - (actual?.GetValue<double>() ?? double.NaN)) <= 1e-5 * Math.Max(1, Math.Abs(number))
            : JsonNode.DeepEquals(expected, actual);
}
