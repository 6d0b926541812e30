using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace CiiStream.Sources.Weather;

/// <summary>NetCDF-3, with offsets of 32 or 64 bits: a header, and then big-endian arrays.</summary>
internal sealed class ClassicNetCdf
{
    private const int MaxHeaderBytes = 16 << 20;
    private const int MaxDimensions = 1024;
    private const int StillStreaming = -1;

    private readonly Stream _file;
    private readonly long _headerLimit;
    private readonly List<Entry> _entries;
    private readonly long _recordBytes;
    private readonly int _records;

    /// <exception cref="InvalidDataException">The header is damaged.</exception>
    /// <exception cref="EndOfStreamException">The file is shorter than its header says.</exception>
    public ClassicNetCdf(Stream file)
    {
        _file = file;
        _headerLimit = Math.Min(file.Length, MaxHeaderBytes);
        file.Position = 0;
        var hasLongOffsets = Bytes(4)[3] == 2;
        _records = Integer();
        var dimensions = List(() => (Name: Name(), Length: Count()));
        _ = Attributes();
        _entries = List(() => ReadEntry(dimensions, hasLongOffsets));

        // Each record holds one step of every variable with the unlimited dimension, padded unless there is only one.
        var unlimited = _entries.FindAll(entry => entry.IsUnlimited);
        _recordBytes = unlimited is [var only] ? only.Bytes : unlimited.Sum(entry => Padded(entry.Bytes));
        if (_records == StillStreaming && _recordBytes > 0)
        {
            _records = checked((int)((file.Length - unlimited.Min(entry => entry.Begin)) / _recordBytes));
        }

        if (_entries.Exists(entry => checked(entry.Begin + entry.Bytes + (entry.IsUnlimited ? (_records - 1) * _recordBytes : 0))
            > file.Length))
        {
            throw new EndOfStreamException();
        }
    }

    private enum Kind
    {
        Byte = 1,
        Char,
        Short,
        Int,
        Float,
        Double,
    }

    public Variable? Find(string name) => _entries.Find(entry => entry.Name == name) is not { } entry ? null : new(
        name, entry.Dimensions, entry.IsUnlimited ? [_records, .. entry.Shape[1..]] : entry.Shape,
        attribute => entry.Attributes.Find(each => each.Name == attribute).Value, (start, count) => Read(entry, start, count));

    private static long Padded(long bytes) => (bytes + 3) & ~3;

    private static int SizeOf(Kind kind) => kind switch
    {
        Kind.Byte or Kind.Char => 1,
        Kind.Short => 2,
        Kind.Int or Kind.Float => 4,
        Kind.Double => 8,
        _ => throw new InvalidDataException(),
    };

    private static void Decode(Kind kind, ReadOnlySpan<byte> bytes, Span<double> numbers)
    {
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = kind switch
            {
                Kind.Short => ReadInt16BigEndian(bytes[(2 * i)..]),
                Kind.Int => ReadInt32BigEndian(bytes[(4 * i)..]),
                Kind.Float => ReadSingleBigEndian(bytes[(4 * i)..]),
                Kind.Double => ReadDoubleBigEndian(bytes[(8 * i)..]),
                _ => (sbyte)bytes[i],
            };
        }
    }

    private double[] Read(Entry entry, int[] start, int[] count)
    {
        var numbers = new double[count.Aggregate(1, (product, each) => product * each)];
        var run = entry.IsUnlimited && count.Length == 1 ? 1 : count[^1];
        var bytes = new byte[run * SizeOf(entry.Kind)];
        for (var done = 0; done < numbers.Length; done += run)
        {
            var offset = entry.Begin;
            var stride = (long)SizeOf(entry.Kind);
            var rest = done;
            for (var axis = count.Length - 1; axis >= 0; axis--)
            {
                (rest, var index) = Math.DivRem(rest, count[axis]);
                offset += (start[axis] + index) * (axis == 0 && entry.IsUnlimited ? _recordBytes : stride);
                stride *= entry.Shape[axis];
            }

            _file.Position = offset;
            _file.ReadExactly(bytes);
            Decode(entry.Kind, bytes, numbers.AsSpan(done, run));
        }

        return numbers;
    }

    private Entry ReadEntry(List<(string Name, int Length)> dimensions, bool hasLongOffsets)
    {
        var name = Name();
        var rank = Count();
        if (rank > MaxDimensions)
        {
            throw new InvalidDataException();
        }

        var own = Enumerable.Range(0, rank).Select(_ => dimensions[Count()]).ToList();
        var attributes = Attributes();
        var kind = (Kind)Integer();

        // The stated size overflows for large variables, so the shape is used instead.
        _ = Integer();
        var begin = hasLongOffsets ? ReadInt64BigEndian(Bytes(8)) : (uint)Integer();
        var bytes = own.Aggregate((long)SizeOf(kind), (product, each) => checked(product * Math.Max(1, each.Length)));
        return new(
            name, [.. own.Select(each => each.Name)], [.. own.Select(each => each.Length)], attributes, kind, begin, bytes);
    }

    private List<(string Name, object Value)> Attributes() => List<(string, object)>(() =>
    {
        var name = Name();
        var kind = (Kind)Integer();
        var count = Count();
        var bytes = Bytes((long)count * SizeOf(kind));
        if (kind is Kind.Char)
        {
            return (name, Encoding.UTF8.GetString(bytes));
        }

        var numbers = new double[count];
        Decode(kind, bytes, numbers);
        return (name, numbers);
    });

    // The list is not preallocated, since a damaged count could be huge.
    private List<T> List<T>(Func<T> read)
    {
        List<T> items = [];
        _ = Integer();
        for (var left = Count(); left > 0; left--)
        {
            items.Add(read());
        }

        return items;
    }

    private string Name() => Encoding.UTF8.GetString(Bytes(Count()));

    private int Count() => Integer() is >= 0 and var count ? count : throw new InvalidDataException();

    private int Integer() => ReadInt32BigEndian(Bytes(4));

    private byte[] Bytes(long count)
    {
        if (count > _headerLimit - _file.Position)
        {
            throw new EndOfStreamException();
        }

        var bytes = new byte[count];
        _file.ReadExactly(bytes);
        _file.Position += Padded(count) - count;
        return bytes;
    }

    private sealed record Entry(
        string Name, string[] Dimensions, int[] Shape, List<(string Name, object Value)> Attributes, Kind Kind, long Begin,
        long Bytes)
    {
        /// <summary>Its first dimension is the unlimited one, and <see cref="Bytes"/> is the size of one step.</summary>
        public bool IsUnlimited => Shape is [0, ..];
    }
}
