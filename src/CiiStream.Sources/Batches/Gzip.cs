using System.Buffers.Binary;
using System.IO.Compression;
using CiiStream.Core;

namespace CiiStream.Sources.Batches;

internal static class Gzip
{
    /// <summary>Whether the stream starts as gzip does. It is left at its start.</summary>
    public static bool IsPacked(Stream bytes)
    {
        var isPacked = bytes.ReadByte() == 0x1f && bytes.ReadByte() == 0x8b;
        bytes.Position = 0;
        return isPacked;
    }

    /// <summary>Both streams must be seekable; <paramref name="plain"/> is left at its start.</summary>
    /// <exception cref="InputException">The bytes are damaged or cut short.</exception>
    /// <exception cref="TooLargeException">They unpack to more than <paramref name="limit"/> bytes.</exception>
    public static void Unpack(Stream packed, Stream plain, int limit, string name)
    {
        var (buffer, last) = (new byte[64 * 1024], (byte)0);
        try
        {
            using var source = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
            while (source.Read(buffer) is > 0 and var count)
            {
                if (plain.Position + count > limit)
                {
                    throw new TooLargeException($"{name}: it unpacks to more than {limit >> 20} MB. Send it in parts.");
                }

                plain.Write(buffer, 0, count);
                last = buffer[count - 1];
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }

        // GZipStream ends quietly on a stream cut short. Archives put end to end have only the last one's size in
        // their trailer, so for them a whole last line must do.
        if (last != '\n' && StatedSize(packed) != plain.Position)
        {
            throw Damaged();
        }

        plain.Position = 0;

        InputException Damaged() => new($"{name}: the gzip data is damaged or cut short. Send it again.");
    }

    private static uint StatedSize(Stream packed)
    {
        Span<byte> trailer = stackalloc byte[sizeof(uint)];
        packed.Position = Math.Max(0, packed.Length - trailer.Length);
        packed.ReadAtLeast(trailer, trailer.Length, throwOnEndOfStream: false);
        return BinaryPrimitives.ReadUInt32LittleEndian(trailer);
    }
}
