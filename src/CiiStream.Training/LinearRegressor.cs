using MathNet.Numerics.LinearAlgebra;

namespace CiiStream.Training;

/// <summary>Least squares on standardised features, with a ridge penalty on the weights and none on the intercept.</summary>
internal sealed class LinearRegressor(Scaler scaler, double[] weights, double intercept) : Regressor(scaler)
{
    // A direction with less than this share of the largest variance is rounding error: the features repeat each other there.
    private const double Negligible = 1e-12;

    /// <summary>With an alpha of 0 this is ordinary least squares; features that repeat each other share their weight.</summary>
    public static LinearRegressor Fit(IReadOnlyList<Sample> rows, double alpha)
    {
        var scaler = Scaler.Fit(rows);
        var intercept = rows.Average(row => row.Target);
        var width = scaler.Means.Length;

        // Summed here in row order: a library's product may split its sums by the number of cores.
        var (gram, moments) = (new double[width, width], new double[width]);
        foreach (var row in rows)
        {
            var scaled = scaler.Apply(row.Features);
            for (var i = 0; i < width; i++)
            {
                moments[i] += scaled[i] * (row.Target - intercept);
                for (var j = 0; j < width; j++)
                {
                    gram[i, j] += scaled[i] * scaled[j];
                }
            }
        }

        var eigen = Matrix<double>.Build.DenseOfArray(gram).Evd(Symmetricity.Symmetric);
        var floor = Negligible * Math.Max(rows.Count, eigen.EigenValues.Max(value => value.Real));
        var weights = Vector<double>.Build.Dense(width);
        foreach (var (direction, variance) in eigen.EigenVectors.EnumerateColumns().Zip(eigen.EigenValues))
        {
            weights += direction * (variance.Real > floor ? Dot([.. direction], moments) / (variance.Real + alpha) : 0);
        }

        return new(scaler, [.. weights], intercept);
    }

    public override void AddTo(OnnxGraph graph, string scaled, string prediction) => graph.Node(
        "Gemm", prediction, scaled,
        graph.Constant("weights", weights, weights.Length, 1), graph.Constant("intercept", [intercept], 1));

    protected override double PredictScaled(double[] scaled) => intercept + Dot(weights, scaled);

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
}
