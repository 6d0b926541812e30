using MathNet.Numerics;

namespace CiiStream.Training.Cleaning;

/// <summary>Finds the points that lie more than three standard deviations off their least-squares line.</summary>
internal static class ThreeSigma
{
    // Less scatter than this share of the values is rounding error: the points are on the line.
    private const double Negligible = 1e-9;

    /// <summary>Their indices. A point with a NaN is neither fitted nor judged. Null when no line can be fitted.</summary>
    public static HashSet<int>? Outliers(IReadOnlyList<(double X, double Y)> points)
    {
        var known = points.Index().Where(point => double.IsFinite(point.Item.X + point.Item.Y)).ToList();
        if (known.Count < 3 || known.TrueForAll(point => point.Item.X == known[0].Item.X))
        {
            return null;
        }

        var (intercept, slope) = Fit.Line([.. known.Select(point => point.Item.X)], [.. known.Select(point => point.Item.Y)]);
        var sigma = Math.Sqrt(known.Sum(point => Math.Pow(Residual(point.Item), 2)) / (known.Count - 2));
        var limit = Math.Max(3 * sigma, Negligible * known.Max(point => Math.Abs(point.Item.Y)));
        return [.. known.Where(point => Math.Abs(Residual(point.Item)) > limit).Select(point => point.Index)];

        double Residual((double X, double Y) point) => point.Y - intercept - (slope * point.X);
    }
}
