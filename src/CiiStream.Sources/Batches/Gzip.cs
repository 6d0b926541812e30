using System.IO.Compression;
using CiiStream.Core;

namespace CiiStream.Sources.Batches;

internal static class Gzip
{
    /// <summary>Whether the stream starts as gzip does. It is left at its start.</summary>
    public static bool IsGzip(Stream bytes)
    {
        var isPacked = bytes.ReadByte() == 0x1f && bytes.ReadByte() == 0x8b;
        bytes.Position = 0;
        return isPacked;
    }

    /// <summary><paramref name="plain"/> must be seekable, and is left at its start.</summary>
    /// <exception cref="InputException">The bytes are damaged or cut short.</exception>
    /// <exception cref="TooLargeException">They unpack to more than <paramref name="limit"/> bytes.</exception>
    public static void Unpack(Stream packed, Stream plain, int limit, string name)
    {
        var buffer = new byte[64 * 1024];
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
            }
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{name}: the gzip data is damaged or cut short. Send it again.");
        }

        plain.Position = 0;
    }
}
