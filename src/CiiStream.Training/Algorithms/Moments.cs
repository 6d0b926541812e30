using MathNet.Numerics.LinearAlgebra;

namespace CiiStream.Training;

/// <summary>All that a linear method needs of a table: how its standardised features vary together and with the target.</summary>
internal sealed record Moments(Scaler Scaler, int Rows, double TargetMean, double[][] Correlations, double[] WithTarget)
{
    /// <summary>A direction with no more variance than this is rounding error: the features are collinear there.</summary>
    public const double Negligible = 1e-12;

    // Summed here in a fixed order: a library's product may split its sums by the number of cores.
    public static Moments Of(IReadOnlyList<Sample> rows)
    {
        var scaler = Scaler.Fit(rows);
        var mean = rows.Average(row => row.Target);
        var columns = scaler.Columns(rows);
        return new(scaler, rows.Count, mean, [.. columns.Select(With)], With([.. rows.Select(row => row.Target - mean)]));

        double[] With(double[] other) => [.. columns.Select(column => Vectors.Dot(column, other) / rows.Count)];
    }

    /// <summary>The eigenvalues and unit eigenvectors of the correlation matrix, the largest first.</summary>
    public (double Variance, double[] Direction)[] Axes()
    {
        var eigen = Matrix<double>.Build.DenseOfRowArrays(Correlations).Evd(Symmetricity.Symmetric);
        var floor = Negligible * Math.Max(1, eigen.EigenValues.Max(value => value.Real));
        return [.. eigen.EigenValues
            .Select((value, i) => (Variance: value.Real > floor ? value.Real : 0, eigen.EigenVectors.Column(i).ToArray()))
            .OrderByDescending(axis => axis.Variance)];
    }
}
