using System.Buffers.Binary;
using CiiStream.Core.Text;

namespace CiiStream.Storage.Sqlite;

/// <summary>
/// Rows of one series that were computed together, as one value in the store. SQLite takes about 100,000 rows a second,
/// so a row for each minute would set the pace of the whole service.
/// </summary>
internal sealed record Chunk(string Series, DateTime First, DateTime Last, int Count, IReadOnlyList<string> Names, byte[] Bytes)
{
    // A row is its start in ticks, then each value as one of these and its content, as BinaryWriter writes them.
    private const byte Nothing = 0;
    private const byte Number = 1;
    private const byte Text = 2;
    private const byte List = 3;
    private const byte Zero = 4;

    public IEnumerable<Row> Rows()
    {
        using var bytes = new BinaryReader(new MemoryStream(Bytes));
        for (var i = 0; i < Count; i++)
        {
            yield return new(new(bytes.ReadInt64(), DateTimeKind.Utc), Names, ReadValues(bytes, Names.Count));
        }
    }

    /// <summary>Each row's bytes, which compare and join without being decoded.</summary>
    public List<PackedRow> PackedRows()
    {
        var rows = new List<PackedRow>(Count);
        for (var at = 0; at < Bytes.Length;)
        {
            var end = Skip(at + sizeof(long), Names.Count);
            rows.Add(new(new(BinaryPrimitives.ReadInt64LittleEndian(Bytes.AsSpan(at)), DateTimeKind.Utc), this, at..end));
            at = end;
        }

        return rows;
    }

    /// <summary>The rows from one to another of this chunk.</summary>
    public Chunk Part(PackedRow first, PackedRow last, int count) => count == Count
        ? this
        : this with { First = first.Start, Last = last.Start, Count = count, Bytes = Bytes[first.Place.Start..last.Place.End] };

    private int Skip(int at, int values)
    {
        for (var i = 0; i < values; i++)
        {
            var kind = Bytes[at++];
            if (kind is Number)
            {
                at += sizeof(double);
            }
            else if (kind is Text or List)
            {
                var length = ReadLength(ref at);
                at = kind is Text ? at + length : Skip(at, length);
            }
        }

        return at;
    }

    // Seven bits a byte, as BinaryWriter writes a length.
    private int ReadLength(ref int at)
    {
        var length = 0;
        for (var shift = 0; ; shift += 7)
        {
            length |= (Bytes[at] & 0x7F) << shift;
            if (Bytes[at++] < 0x80)
            {
                return length;
            }
        }
    }

    private static FieldValue[] ReadValues(BinaryReader bytes, int count)
    {
        var values = new FieldValue[count];
        for (var i = 0; i < count; i++)
        {
            values[i] = bytes.ReadByte() switch
            {
                Number => bytes.ReadDouble(),
                Zero => 0.0,
                Text => bytes.ReadString(),
                List => FieldValue.List(ReadValues(bytes, bytes.Read7BitEncodedInt())),
                _ => default(FieldValue),
            };
        }

        return values;
    }

    /// <summary>Takes rows in the order of their starts.</summary>
    internal sealed class Builder(string series, Row first) : IDisposable
    {
        private readonly BinaryWriter _bytes = new(new MemoryStream());
        private DateTime _last;
        private int _count;

        public void Add(Row row)
        {
            _bytes.Write(row.Start.Ticks);
            foreach (var value in row.Values)
            {
                Write(value);
            }

            _last = row.Start;
            _count++;
        }

        public Chunk Build() => new(series, first.Start, _last, _count, first.Names, ((MemoryStream)_bytes.BaseStream).ToArray());

        public void Dispose() => _bytes.Dispose();

        private void Write(FieldValue value)
        {
            switch (value)
            {
                case { Number: { } number and not 0 }:
                    _bytes.Write(Number);
                    _bytes.Write(number);
                    break;
                case { Text: { } text }:
                    _bytes.Write(Text);
                    _bytes.Write(text);
                    break;
                case { Items: { } items }:
                    _bytes.Write(List);
                    _bytes.Write7BitEncodedInt(items.Count);
                    items.ToList().ForEach(Write);
                    break;
                default:
                    _bytes.Write(value.IsMissing ? Nothing : Zero);
                    break;
            }
        }
    }
}

/// <summary>One row of a chunk, at its place in the chunk's bytes.</summary>
internal sealed record PackedRow(DateTime Start, Chunk Chunk, Range Place)
{
    public bool HasSameValues(PackedRow other) => Chunk.Bytes.AsSpan(Place).SequenceEqual(other.Chunk.Bytes.AsSpan(other.Place));

    public Row Unpack() => Chunk.Part(this, this, count: 1).Rows().Single();
}
