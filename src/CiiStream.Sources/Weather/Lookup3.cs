using System.Buffers.Binary;
using static System.Numerics.BitOperations;

namespace CiiStream.Sources.Weather;

/// <summary>Bob Jenkins's hash, which HDF5 uses as the checksum of its metadata.</summary>
internal static class Lookup3
{
    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        uint a = 0xDEADBEEF + (uint)bytes.Length, b = a, c = a;
        for (; bytes.Length > 12; bytes = bytes[12..])
        {
            (a, b, c) = (a + Word(bytes, 0), b + Word(bytes, 4), c + Word(bytes, 8));
            (a, c) = ((a - c) ^ RotateLeft(c, 4), c + b);
            (b, a) = ((b - a) ^ RotateLeft(a, 6), a + c);
            (c, b) = ((c - b) ^ RotateLeft(b, 8), b + a);
            (a, c) = ((a - c) ^ RotateLeft(c, 16), c + b);
            (b, a) = ((b - a) ^ RotateLeft(a, 19), a + c);
            (c, b) = ((c - b) ^ RotateLeft(b, 4), b + a);
        }

        Span<byte> last = stackalloc byte[12];
        bytes.CopyTo(last);
        (a, b, c) = (a + Word(last, 0), b + Word(last, 4), c + Word(last, 8));
        c = (c ^ b) - RotateLeft(b, 14);
        a = (a ^ c) - RotateLeft(c, 11);
        b = (b ^ a) - RotateLeft(a, 25);
        c = (c ^ b) - RotateLeft(b, 16);
        a = (a ^ c) - RotateLeft(c, 4);
        b = (b ^ a) - RotateLeft(a, 14);
        return (c ^ b) - RotateLeft(b, 24);
    }

    private static uint Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);
}
