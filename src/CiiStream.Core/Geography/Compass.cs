using System.Runtime.CompilerServices;

namespace CiiStream.Core.Geography;

internal static class Compass
{
    private const int Most = 540;

    // Most sensors give whole degrees, and an angle is the difference of two.
    private static readonly (double Sin, double Cos)[] Whole = [.. Enumerable.Range(-Most, (2 * Most) + 1).Select(Exact)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Sin, double Cos) SinCos(double degrees)
    {
        var whole = double.ConvertToIntegerNative<int>(degrees);
        return whole == degrees && whole is >= -Most and <= Most ? Whole[whole + Most] : double.SinCosPi(degrees / 180);
    }

    private static (double, double) Exact(int degrees) => double.SinCosPi(degrees / 180.0);
}
