using System.Text.Json;
using CiiStream.Core;
using CiiStream.Core.Text;

namespace CiiStream.Models;

/// <summary>A JSON file beside a model with entries for its card, so that a model from another tool need not be edited.</summary>
internal static class Sidecar
{
    /// <summary>The metadata, with the sidecar's entries in place of its own.</summary>
    /// <exception cref="InputException">The sidecar is not a JSON object of known keys.</exception>
    public static IReadOnlyDictionary<string, string> Merge(IReadOnlyDictionary<string, string> metadata, string? sidecar)
    {
        var entries = metadata.ToDictionary();
        foreach (var (key, value) in sidecar is null ? [] : Parse(sidecar))
        {
            if (!ModelCard.Keys.Contains(key))
            {
                throw new InputException(
                    $"its sidecar has the unknown key {Vocabulary.Quote(key)}. {Vocabulary.Suggest(key, ModelCard.Keys)}");
            }

            entries[ModelCard.Prefix + key] = value.ValueKind is JsonValueKind.String ? value.GetString()! : value.GetRawText();
        }

        return entries;
    }

    private static Dictionary<string, JsonElement> Parse(string sidecar)
    {
        try
        {
            return JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(sidecar) ?? [];
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"its sidecar, line {error.LineNumber + 1}, is not a JSON object. Correct it, or copy it again.", error);
        }
    }
}
