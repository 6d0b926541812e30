using System.Runtime.CompilerServices;

namespace CiiStream.Core.Geography;

/// <summary>Sines and cosines of angles in degrees, with a table for whole degrees.</summary>
internal static class Compass
{
    private const int MaxDegrees = 540;

    // Most sensors give whole degrees, and an angle is the difference of two.
    private static readonly (double Sin, double Cos)[] Table =
        [.. Enumerable.Range(-MaxDegrees, (2 * MaxDegrees) + 1).Select(Exact)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Sin, double Cos) SinCos(double degrees)
    {
        var whole = double.ConvertToIntegerNative<int>(degrees);
        return whole == degrees && whole is >= -MaxDegrees and <= MaxDegrees
            ? Table[whole + MaxDegrees]
            : double.SinCosPi(degrees / 180);
    }

    private static (double, double) Exact(int degrees) => double.SinCosPi(degrees / 180.0);
}
