using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace CiiStream.Sources.Weather;

/// <summary>NetCDF-4, which is HDF5 with conventions for dimensions.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The caller owns the file, and the wrapper around it holds nothing else.")]
internal sealed class HdfNetCdf
{
    private const int MaxAttributeLength = 64;

    private readonly HdfValidator _inspector;
    private readonly ReadLimitedStream _stream;
    private readonly BlockCache _cache;
    private readonly NativeFile _file;
    private readonly Dictionary<string, NativeDataset> _datasets;

    /// <exception cref="EndOfStreamException">The file is shorter than its header says.</exception>
    public HdfNetCdf(Stream file, BlockCache cache)
    {
        if (StatedLength(file) > file.Length)
        {
            throw new EndOfStreamException();
        }

        _inspector = new(file);
        _stream = new(file, _inspector) { Position = 0 };
        _cache = cache;
        _stream.ResetLimits();
        _file = H5File.Open(_stream, leaveOpen: true);
        _datasets = _file.Children().OfType<NativeDataset>().ToDictionary(dataset => dataset.Name);
    }

    public Variable? Find(string name)
    {
        _stream.ResetLimits();
        if (!_datasets.TryGetValue(name, out var dataset))
        {
            return null;
        }

        var chunkBytes = dataset.Layout.Class is not H5DataLayoutClass.Chunked ? 0
            : dataset.Layout.Chunks.Aggregate((double)dataset.Type.Size, (product, each) => product * each);
        if (chunkBytes > BlockCache.MaxBlockBytes || dataset.Layout.Class is H5DataLayoutClass.VirtualStorage)
        {
            throw new UnusableWeatherException(
                $"{name} is stored in other files, or in chunks over {BlockCache.MaxBlockBytes >> 20} MB. "
                + "Rewrite it with nccopy -k nc6");
        }

        var access = new H5DatasetAccess(ChunkCache: new Chunks(_cache, _stream));
        return new(
            name, DimensionsOf(dataset), [.. dataset.Space.Dimensions.Select(length => checked((int)length))],
            attribute => Attribute(dataset, attribute), (start, count) => Read(dataset, access, start, count));
    }

    private static long StatedLength(Stream file)
    {
        Span<byte> superblock = stackalloc byte[52];
        file.Position = 0;
        file.ReadExactly(superblock);
        var (widthAt, lengthAt) = superblock[8] switch { 0 => (13, 40), 1 => (13, 44), _ => (9, 28) };
        return superblock[widthAt] == sizeof(long) ? BinaryPrimitives.ReadInt64LittleEndian(superblock[lengthAt..]) : 0;
    }

    private static object? Attribute(NativeDataset dataset, string name)
    {
        if (!dataset.AttributeExists(name) || dataset.Attribute(name) is not { Space.Type: not H5DataspaceType.Null } attribute)
        {
            return null;
        }

        if (attribute.Space.Dimensions is not ([] or [<= MaxAttributeLength]))
        {
            throw new InvalidDataException();
        }

        return attribute.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength
            ? attribute.Read<string[]>()[0]
            : Numbers(attribute.Type, new AttributeSource(attribute));
    }

    private static double[] Numbers(IH5DataType type, ISource source) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4) => Widen<float>(source),
        (H5DataTypeClass.FloatingPoint, 8) => source.Read<double>(),
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? Widen<sbyte>(source) : Widen<byte>(source),
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? Widen<short>(source) : Widen<ushort>(source),
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? Widen<int>(source) : Widen<uint>(source),
        (H5DataTypeClass.FixedPoint, 8) => Widen<long>(source),
        _ => throw new InvalidDataException(),
    };

    private static double[] Widen<T>(ISource source) where T : INumber<T> =>
        Array.ConvertAll(source.Read<T>(), double.CreateTruncating);

    private string[] DimensionsOf(NativeDataset dataset)
    {
        if (!dataset.AttributeExists("DIMENSION_LIST"))
        {
            return [dataset.Name];
        }

        if (dataset.Attribute("DIMENSION_LIST") is not { Space.Dimensions: [<= MaxAttributeLength] } list)
        {
            throw new InvalidDataException();
        }

        return [.. list.Read<NativeObjectReference1[][]>().Select(scales => _file.Get(scales[0]).Name)];
    }

    private double[] Read(NativeDataset dataset, H5DatasetAccess access, int[] start, int[] count)
    {
        _stream.ResetLimits();
        _inspector.Rank = start.Length;
        var box = new HyperslabSelection(start.Length, [.. start.Select(i => (ulong)i)], [.. count.Select(i => (ulong)i)]);
        return Numbers(dataset.Type, new BoxSource(dataset, access, box));
    }

    private interface ISource
    {
        T[] Read<T>();
    }

    private sealed class AttributeSource(IH5Attribute attribute) : ISource
    {
        public T[] Read<T>() => attribute.Read<T[]>();
    }

    private sealed class BoxSource(NativeDataset dataset, H5DatasetAccess access, Selection box) : ISource
    {
        public T[] Read<T>() => dataset.Read<T[]>(access, box, memoryDims: [box.TotalElementCount]);
    }

    // Chunks are cached, since decompression dominates a look-up and one chunk holds many tiles.
    private sealed class Chunks(BlockCache cache, ReadLimitedStream stream) : IReadingChunkCache
    {
        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) =>
            cache.Find<byte>(this, (long)chunkIndex) ?? cache.Add(this, (long)chunkIndex, Inflate(chunkReader));

        private byte[] Inflate(Func<Memory<byte>> chunkReader)
        {
            var chunk = chunkReader().ToArray();
            stream.ResetLimits();
            return chunk;
        }
    }
}
