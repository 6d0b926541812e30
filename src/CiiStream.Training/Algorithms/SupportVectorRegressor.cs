using static CiiStream.Training.OnnxGraph;

namespace CiiStream.Training;

/// <summary>Epsilon-insensitive regression with a Gaussian kernel.</summary>
internal sealed class SupportVectorRegressor(Scaler scaler, double[][] vectors, double[] weights, double bias, double gamma)
    : Regressor(scaler)
{
    public static SupportVectorRegressor Fit(IReadOnlyList<Sample> rows, double c, double gamma, double epsilon)
    {
        var scaler = Scaler.Fit(rows);
        var solver = new PairwiseSolver(new(scaler.Columns(rows), gamma), [.. rows.Select(row => row.Target)], c, epsilon);
        var (weights, bias) = solver.Solve();

        // ONNX treats a model without support vectors as linear, so at least one is kept.
        int[] support = [.. Enumerable.Range(0, rows.Count).Where(i => weights[i] != 0).DefaultIfEmpty(0)];
        double[][] vectors = [.. support.Select(i => scaler.Apply(rows[i].Features))];
        return new(scaler, vectors, [.. support.Select(i => weights[i])], bias, gamma);
    }

    protected override double PredictScaled(double[] scaled)
    {
        var sum = bias;
        for (var v = 0; v < vectors.Length; v++)
        {
            var vector = vectors[v];
            var square = 0.0;
            for (var i = 0; i < scaled.Length; i++)
            {
                square += (scaled[i] - vector[i]) * (scaled[i] - vector[i]);
            }

            sum += weights[v] * Math.Exp(-gamma * square);
        }

        return sum;
    }

    protected override string AddScaledTo(OnnxGraph graph, string scaled) => graph.MlNode(
        "SVMRegressor", scaled,
        Attribute("kernel_type", "RBF"),
        Attribute("kernel_params", [gamma, 0, 0]),
        Attribute("n_supports", vectors.Length),
        Attribute("support_vectors", vectors.SelectMany(vector => vector)),
        Attribute("coefficients", weights),
        Attribute("rho", [bias]));
}
