using MathNet.Numerics.LinearAlgebra;

namespace CiiStream.Training;

/// <summary>
/// Finds a network's weights by damped Gauss-Newton steps. They lie in one array: for each unit its inward weights and then its
/// outward one, and last the intercept. Each row ends in a constant 1, whose weight is the unit's bias.
/// </summary>
internal sealed class LevenbergMarquardt(Sample[] rows, int hidden, double alpha)
{
    private const int BlockRows = 64;
    private const double MinDamping = 1e-6;
    private const double MaxDamping = 1e10;
    private const double Tolerance = 1e-6;

    private readonly int _inputs = rows[0].Features.Length;

    public static int WeightCount(int features, int hidden) => (hidden * (features + 2)) + 1;

    public double[] Run(int iterations, Random random)
    {
        var limit = Math.Sqrt(6.0 / (_inputs + hidden));
        var weights = Vector<double>.Build.Dense(WeightCount(_inputs - 1, hidden), _ => limit * ((2 * random.NextDouble()) - 1));
        var loss = Loss(weights.AsArray());
        var damping = (double)rows.Length;
        for (var i = 0; i < iterations; i++)
        {
            var (curvature, descent) = Linearise(weights.AsArray());
            var before = loss;
            while (loss == before && damping < MaxDamping)
            {
                var damped = curvature + Matrix<double>.Build.DenseDiagonal(weights.Count, damping);
                var tried = weights + damped.Cholesky().Solve(descent);
                var triedLoss = Loss(tried.AsArray());
                if (triedLoss < loss)
                {
                    weights = tried;
                    loss = triedLoss;
                    damping = Math.Max(damping / 3, MinDamping * rows.Length);
                }
                else
                {
                    damping *= 4;
                }
            }

            if (before - loss <= Tolerance * loss)
            {
                break;
            }
        }

        return weights.AsArray();
    }

    private double Loss(double[] weights)
    {
        var loss = weights.Select((weight, i) => Penalty(i) * weight * weight).Sum();
        var activations = new double[hidden];
        foreach (var row in rows)
        {
            var residual = Residual(weights, row, activations);
            loss += residual * residual;
        }

        return loss;
    }

    // The Jacobian is built a block of rows at a time, which stays in the processor's cache.
    private (Matrix<double> Curvature, Vector<double> Descent) Linearise(double[] weights)
    {
        var count = weights.Length;
        var curvature = new double[count, count];
        var descent = weights.Select((weight, i) => -Penalty(i) * weight).ToArray();
        double[][] slopes = [.. weights.Select(_ => new double[BlockRows])];
        var residuals = new double[BlockRows];
        var activations = new double[hidden];
        foreach (var block in rows.Chunk(BlockRows))
        {
            for (var r = 0; r < block.Length; r++)
            {
                residuals[r] = Residual(weights, block[r], activations);
                FillJacobianRow(weights, block[r].Features, activations, slopes, r);
            }

            for (var i = 0; i < count; i++)
            {
                var slope = slopes[i].AsSpan(0, block.Length);
                descent[i] += Vectors.Dot(slope, residuals);
                for (var j = 0; j <= i; j++)
                {
                    curvature[i, j] += Vectors.Dot(slope, slopes[j]);
                }
            }
        }

        return (Matrix<double>.Build.Dense(count, count, Penalised), Vector<double>.Build.Dense(descent));

        double Penalised(int i, int j) => curvature[Math.Max(i, j), Math.Min(i, j)] + (i == j ? Penalty(i) : 0);
    }

    private void FillJacobianRow(double[] weights, double[] inputs, double[] activations, double[][] slopes, int r)
    {
        for (var unit = 0; unit < hidden; unit++)
        {
            var first = unit * (_inputs + 1);
            var activation = activations[unit];
            var steepness = weights[first + _inputs] * (1 - (activation * activation));
            for (var i = 0; i < inputs.Length; i++)
            {
                slopes[first + i][r] = steepness * inputs[i];
            }

            slopes[first + _inputs][r] = activation;
        }

        slopes[^1][r] = 1;
    }

    private double Residual(double[] weights, Sample row, double[] activations)
    {
        var residual = row.Target - weights[^1];
        for (var unit = 0; unit < hidden; unit++)
        {
            // This is tanh, from a single exponential.
            var first = unit * (_inputs + 1);
            activations[unit] = 1 - (2 / (Math.Exp(2 * Vectors.Dot(row.Features, weights.AsSpan(first))) + 1));
            residual -= weights[first + _inputs] * activations[unit];
        }

        return residual;
    }

    // The biases and the intercept are not penalised.
    private double Penalty(int weight) => weight % (_inputs + 1) == _inputs - 1 || weight == hidden * (_inputs + 1) ? 0 : alpha;
}
