using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace CiiStream.Sources.Weather;

/// <summary>
/// Checks a block of HDF5 metadata before PureHDF parses it. PureHDF ignores checksums and allocates whatever a size says, so
/// one wrong byte could cost gigabytes. The layouts are those of the HDF5 File Format Specification, with 8-byte addresses.
/// </summary>
internal sealed class HdfValidator(Stream file)
{
    private const int MaxBlockBytes = 16 << 20;
    private const int MaxNodeBytes = 4_096;
    private const int MaxHeapBlockBytes = 65_536;
    private const int Continuation = 0x10;

    private readonly long _length = file.Length;
    private readonly HashSet<long> _validated = [];

    /// <summary>Of the variable whose values are being read.</summary>
    public int Rank { get; set; }

    /// <summary>False if the bytes just read are the signature of a block, and that block is damaged.</summary>
    public bool IsValid(ReadOnlySpan<byte> signature)
    {
        var at = signature.Length is 3 or 4 ? file.Position - 4 : -1;
        if (at < 0 || signature.ContainsAnyExceptInRange((byte)'A', (byte)'Z') || _validated.Contains(at))
        {
            return true;
        }

        var isValid = Encoding.ASCII.GetString(signature) switch
        {
            // Its first letter is read apart, since the older kind of header has a version there.
            "OHDR" or "HDR" => IsValidHeader(at),
            "BTHD" or "BTIN" or "BTLF" or "FRHP" or "FHIB" => IsValidNode(Bytes(at, MaxNodeBytes)),
            "FHDB" => IsValidHeapBlock(Bytes(at, MaxHeapBlockBytes)),
            "GCOL" => IsValidCollection(at),
            "TREE" => IsValidChunkIndex(at),
            _ => true,
        };
        file.Position = at + 4;
        return isValid && _validated.Add(at);
    }

    private static bool EndsInChecksum(ReadOnlySpan<byte> block) =>
        ReadUInt32LittleEndian(block[^4..]) == Lookup3.Of(block[..^4]);

    // A node's length is known only to its parent, so every length is tried.
    private static bool IsValidNode(byte[] bytes) =>
        Enumerable.Range(10, bytes.Length - 9).Any(length => EndsInChecksum(bytes.AsSpan(0, length)));

    // Its size is a power of two. The checksum stands at 17 among links and at 18 among attributes, and is hashed as zero.
    private static bool IsValidHeapBlock(byte[] bytes) => Enumerable.Range(17, 2).Any(place =>
    {
        var block = bytes.ToArray();
        block.AsSpan(place, 4).Clear();
        return Enumerable.Range(8, 9).Select(power => 1 << power).Any(size =>
            size <= block.Length && Lookup3.Of(block.AsSpan(0, size)) == ReadUInt32LittleEndian(bytes.AsSpan(place)));
    });

    // An object's header, and the blocks in which it continues.
    private bool IsValidHeader(long at)
    {
        var prefix = Bytes(at, 34);
        var flags = prefix[5];
        var sizeAt = 6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0);
        var width = 1 << (flags & 3);
        prefix.AsSpan(sizeAt + width).Clear();
        var messageHead = (flags & 4) != 0 ? 6 : 4;
        Stack<(long At, long Length, int FirstMessage)> blocks = [];
        blocks.Push((at, sizeAt + width + ReadInt64LittleEndian(prefix.AsSpan(sizeAt)) + 4, sizeAt + width));
        for (HashSet<long> seen = []; blocks.TryPop(out var next);)
        {
            var block = Bytes(next.At, next.Length);
            if (!seen.Add(next.At) || !EndsInChecksum(block))
            {
                return false;
            }

            for (var rest = block.AsSpan(next.FirstMessage..^4); rest.Length >= messageHead;)
            {
                var body = rest.Slice(messageHead, ReadUInt16LittleEndian(rest[1..]));
                if (rest[0] == Continuation)
                {
                    blocks.Push((ReadInt64LittleEndian(body), ReadInt64LittleEndian(body[8..]), 4));
                }

                rest = rest[(messageHead + body.Length)..];
            }
        }

        return true;
    }

    // A global heap has no checksum, but its objects must lie within it. Object 0 is the free space at its end.
    private bool IsValidCollection(long at)
    {
        var rest = Bytes(at, ReadInt64LittleEndian(Bytes(at + 8, 8))).AsSpan(16);
        while (rest.Length >= 16 && ReadUInt16LittleEndian(rest) != 0)
        {
            var size = ReadUInt64LittleEndian(rest[8..]);
            if (size > (ulong)rest.Length - 16)
            {
                return false;
            }

            rest = rest[Math.Min(rest.Length, 16 + (((int)size + 7) & ~7))..];
        }

        return true;
    }

    // A chunk index has no checksum either, but no chunk can be longer than the file.
    private bool IsValidChunkIndex(long at)
    {
        var head = Bytes(at, 8);
        var entry = 8 + (8 * (Rank + 1)) + 8;
        var isOfChunks = head[4] == 1;
        var count = ReadUInt16LittleEndian(head.AsSpan(6));
        return !isOfChunks || Bytes(at + 24, count * entry).Chunk(entry).All(key => ReadUInt32LittleEndian(key) <= _length);
    }

    /// <summary>Returns fewer bytes at the end of the file.</summary>
    private byte[] Bytes(long at, long count)
    {
        if (count > MaxBlockBytes)
        {
            throw new InvalidDataException();
        }

        var bytes = new byte[Math.Min(count, _length - at)];
        file.Position = at;
        file.ReadExactly(bytes);
        return bytes;
    }
}
