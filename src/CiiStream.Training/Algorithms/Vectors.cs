using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CiiStream.Training;

/// <summary>Arithmetic on four numbers at a time, on every processor, so that sums always add up in the same order.</summary>
internal static class Vectors
{
    public const int Lanes = 4;

    /// <summary>A copy, filled up to a whole number of vectors.</summary>
    public static double[] Padded(double[] values, double filler = 0) =>
        [.. values, .. Enumerable.Repeat(filler, -values.Length & (Lanes - 1))];

    public static Span<Vector256<double>> AsVectors(this double[] values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values.AsSpan());

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var left = MemoryMarshal.Cast<double, Vector256<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector256<double>>(b)[..left.Length];
        var sums = Vector256<double>.Zero;
        for (var i = 0; i < left.Length; i++)
        {
            sums += left[i] * right[i];
        }

        var sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (var i = left.Length * Lanes; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
