namespace CiiStream.Training;

/// <summary>One hidden layer of tanh units, and their weighted sum.</summary>
internal sealed class NeuralNetwork(Scaler scaler, double[][] inward, double[] biases, double[] outward, double intercept)
    : Regressor(scaler)
{
    /// <param name="alpha">The penalty on the squares of the weights, with the target standardised too.</param>
    public static NeuralNetwork Fit(IReadOnlyList<Sample> rows, int hidden, double alpha, int iterations, int seed)
    {
        var scaler = Scaler.Fit(rows);
        var width = rows[0].Features.Length;
        var targetScaler = Scaler.Fit([.. rows.Select(row => new Sample([row.Target], 0))]);
        var mean = targetScaler.Means[0];
        var deviation = targetScaler.Deviations[0];
        var fit = new LevenbergMarquardt(
            [.. rows.Select(row => new Sample([.. scaler.Apply(row.Features), 1], (row.Target - mean) / deviation))],
            hidden, alpha);

        var weights = fit.Run(iterations, new Random(seed));
        double[][] units = [.. weights[..^1].Chunk(width + 2)];
        return new(
            scaler, [.. units.Select(unit => unit[..width])], [.. units.Select(unit => unit[width])],
            [.. units.Select(unit => deviation * unit[^1])], mean + (deviation * weights[^1]));
    }

    protected override double PredictScaled(double[] scaled) =>
        intercept + inward.Select((unit, i) => outward[i] * Math.Tanh(biases[i] + Vectors.Dot(unit, scaled))).Sum();

    protected override string AddScaledTo(OnnxGraph graph, string scaled) =>
        graph.Dense(graph.Node("Tanh", [graph.Dense(scaled, inward, biases)]), [outward], [intercept]);
}
