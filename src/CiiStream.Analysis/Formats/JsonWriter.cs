using System.Buffers;
using System.Text;
using System.Text.Json;
using CiiStream.Core.Text;

namespace CiiStream.Analysis.Formats;

/// <summary>A JSON array with one object on each line.</summary>
internal sealed class JsonWriter(TextWriter text) : RowWriter
{
    private readonly ArrayBufferWriter<byte> _buffer = new();
    private bool _hasRows;

    public override void Write(IReadOnlyList<Field> row)
    {
        text.Write(_hasRows ? ",\n" : "[\n");
        text.Write(Serialize(row, indented: false));
        _hasRows = true;
    }

    public override void Flush() => text.Flush();

    public override void Complete()
    {
        text.WriteLine(_hasRows ? "\n]" : "[]");
        Flush();
    }

    protected override void WriteAlone(IReadOnlyList<Field> fields) => text.WriteLine(Serialize(fields, indented: true));

    private string Serialize(IReadOnlyList<Field> fields, bool indented)
    {
        _buffer.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(_buffer, new() { Indented = indented }))
        {
            json.WriteStartObject();
            json.WriteFields(fields);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(_buffer.WrittenSpan);
    }
}
