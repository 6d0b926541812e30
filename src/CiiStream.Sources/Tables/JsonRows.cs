using System.Text;
using System.Text.Json;
using CiiStream.Core;

namespace CiiStream.Sources.Tables;

/// <summary>Cuts a JSON document into rows: an object, the items of an array, or the instants of an ISO 19848 package.</summary>
internal static class JsonRows
{
    public const int MaxDepth = 16;
    public const int MaxDocumentBytes = 256 * 1024 * 1024;

    public static readonly JsonReaderOptions Syntax = new() { MaxDepth = MaxDepth, AllowTrailingCommas = true };

    /// <summary>
    /// Each row is on one line. A syntax error fails the whole document, since later rows cannot be found reliably.
    /// </summary>
    /// <exception cref="InputException">The text is not JSON.</exception>
    public static List<RawRow> Of(string text, string name)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var json = new Utf8JsonReader(bytes, Syntax with { AllowMultipleValues = true });
        var rows = new List<RawRow>();
        var line = 1;
        var counted = 0;
        try
        {
            while (json.Read())
            {
                if (json is { CurrentDepth: 0, TokenType: JsonTokenType.StartArray or JsonTokenType.EndArray })
                {
                    continue;
                }

                var start = (int)json.TokenStartIndex;
                var isPackage = IsPackage(json);
                json.Skip();
                var value = bytes.AsMemory(start..(int)json.BytesConsumed);
                line = line + bytes.AsSpan(counted..start).Count((byte)'\n');
                counted = start;
                if (isPackage)
                {
                    rows.AddRange(Iso19848Package.Rows(value, name));
                }
                else
                {
                    rows.Add(Row(value.Span, line) with { Ordinal = rows.Count + 1 });
                }
            }
        }
        catch (JsonException fault)
        {
            throw new InputException($"{name}, line {fault.LineNumber + 1}: {Explain(fault)}", fault);
        }

        return rows;
    }

    public static string Explain(JsonException fault) =>
        $"the JSON is broken, cut short or over {MaxDepth} levels deep at byte {fault.BytePositionInLine + 1}. "
        + "Write each reading as {\"column\": 1234.5, ...}, with null for no value.";

    private static RawRow Row(ReadOnlySpan<byte> value, int line) => value.Length > TextLines.MaxLength
        ? new("", line) { Damage = $"the object is longer than {TextLines.MaxLength} bytes. Give each reading its own." }
        : new(Encoding.UTF8.GetString(value).Replace('\n', ' ').Replace('\r', ' '), line);

    // The schema allows no other key beside this one. The reader is a copy, so the caller's does not move.
    private static bool IsPackage(Utf8JsonReader json) =>
        json.TokenType is JsonTokenType.StartObject
        && json.Read() && json.TokenType is JsonTokenType.PropertyName && json.ValueSpan.SequenceEqual("Package"u8)
        && json.Read() && json.TokenType is JsonTokenType.StartObject;
}
