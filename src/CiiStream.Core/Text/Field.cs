using System.Globalization;
using System.Text.Json;

namespace CiiStream.Core.Text;

/// <summary>A named result. It has the same name in JSON, CSV and InfluxDB.</summary>
internal readonly record struct Field(string Name, FieldValue Value);

internal static class Fields
{
    /// <summary>As members of the object that is open.</summary>
    public static void WriteFields(this Utf8JsonWriter json, IEnumerable<Field> fields)
    {
        foreach (var (name, value) in fields)
        {
            json.WritePropertyName(name);
            value.WriteTo(json);
        }
    }
}

/// <summary>A number, a text, a list of values, or nothing. A number that is not finite is nothing.</summary>
internal readonly struct FieldValue
{
    private readonly object? _textOrItems;

    private FieldValue(double? number, object? textOrItems)
    {
        Number = number;
        _textOrItems = textOrItems;
    }

    public double? Number { get; }

    public string? Text => _textOrItems as string;

    public IReadOnlyList<FieldValue>? Items => _textOrItems as FieldValue[];

    public bool IsMissing => Number is null && _textOrItems is null;

    public static implicit operator FieldValue(double? number) => new(number is { } n && double.IsFinite(n) ? n : null, null);

    public static implicit operator FieldValue(string? text) => new(null, text);

    public static implicit operator FieldValue(DateTime time) => Iso(time);

    public static FieldValue List(FieldValue[] items) => new(null, items);

    public static FieldValue List(IEnumerable<string> items) => List([.. items.Select(item => (FieldValue)item)]);

    public static FieldValue List(IEnumerable<double> items) => List([.. items.Select(item => (FieldValue)item)]);

    public static string Iso(DateTime time) => time.ToString("s", CultureInfo.InvariantCulture) + "Z";

    public void WriteTo(Utf8JsonWriter json)
    {
        if (Number is { } number)
        {
            json.WriteNumberValue(number);
        }
        else if (Items is { } items)
        {
            json.WriteStartArray();
            foreach (var item in items)
            {
                item.WriteTo(json);
            }

            json.WriteEndArray();
        }
        else
        {
            json.WriteStringValue(Text);
        }
    }

    /// <summary>The value as one cell: numbers in full, lists with spaces between, nothing as empty.</summary>
    public override string ToString() =>
        Number?.ToString(CultureInfo.InvariantCulture) ?? Text ?? string.Join(' ', Items ?? []);
}
