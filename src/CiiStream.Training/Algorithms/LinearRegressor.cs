namespace CiiStream.Training;

/// <summary>A weighted sum of standardised features. The intercept is never penalised.</summary>
internal sealed class LinearRegressor(Scaler scaler, double[] weights, double intercept) : Regressor(scaler)
{
    private const int MaxSweeps = 10_000;
    private const double Tolerance = 1e-9;

    public IReadOnlyList<double> Weights => weights;

    /// <summary>Ridge; with an alpha of 0, ordinary least squares. Features that repeat each other share their weight.</summary>
    public static LinearRegressor Fit(IReadOnlyList<Sample> rows, double alpha)
    {
        var moments = Moments.Of(rows);
        var weights = new double[moments.WithTarget.Length];
        foreach (var (variance, direction) in moments.Axes().Where(axis => axis.Variance > 0))
        {
            var length = Vectors.Dot(direction, moments.WithTarget) / (variance + (alpha / rows.Count));
            weights = [.. weights.Zip(direction, (weight, share) => weight + (length * share))];
        }

        return new(moments.Scaler, weights, moments.TargetMean);
    }

    /// <summary>Minimises half the mean squared error plus alpha times the weights' L1 norm, by coordinate descent.</summary>
    public static LinearRegressor FitLasso(Moments moments, double alpha)
    {
        var weights = new double[moments.WithTarget.Length];
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            var largestChange = 0.0;
            for (var i = 0; i < weights.Length; i++)
            {
                var variance = moments.Correlations[i][i];
                var covariance = moments.WithTarget[i] - Vectors.Dot(moments.Correlations[i], weights) + (variance * weights[i]);
                var weight = variance > Moments.Negligible ? (covariance - Math.Clamp(covariance, -alpha, alpha)) / variance : 0;
                largestChange = Math.Max(largestChange, Math.Abs(weight - weights[i]));
                weights[i] = weight;
            }

            if (largestChange <= Tolerance * weights.Max(Math.Abs))
            {
                break;
            }
        }

        return new(moments.Scaler, weights, moments.TargetMean);
    }

    protected override double PredictScaled(double[] scaled) => intercept + Vectors.Dot(weights, scaled);

    protected override string AddScaledTo(OnnxGraph graph, string scaled) => graph.Dense(scaled, [weights], [intercept]);
}
