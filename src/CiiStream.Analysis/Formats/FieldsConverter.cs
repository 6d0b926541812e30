using System.Text.Json;
using System.Text.Json.Serialization;
using CiiStream.Core.Text;

namespace CiiStream.Analysis.Formats;

/// <summary>Writes a row as the object that the command line prints.</summary>
internal sealed class FieldsConverter : JsonConverter<Field[]>
{
    public override Field[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException();

    public override void Write(Utf8JsonWriter writer, Field[] value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteFields(value);
        writer.WriteEndObject();
    }
}
