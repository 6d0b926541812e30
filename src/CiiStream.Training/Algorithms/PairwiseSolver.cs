using System.Runtime.Intrinsics;

namespace CiiStream.Training;

/// <summary>
/// Sequential minimal optimisation for support vector regression. Each row has a weight from −C to C, and the weights sum to 0.
/// Each step moves weight from one row to another. The pair is chosen by a second-order estimate of the gain.
/// </summary>
internal sealed class PairwiseSolver(GaussianKernel kernel, double[] targets, double c, double epsilon)
{
    private const double Tolerance = 1e-3;
    private const double MinCurvature = 1e-12;
    private const int MaxSteps = 1_000_000;

    private readonly double[] _weights = new double[targets.Length];
    private readonly double[] _residuals = Vectors.Padded(targets);

    // Added to a row's residual, these give the gain of raising its weight and the cost of lowering it. A bound is infinite.
    private readonly double[] _raising = Vectors.Padded([.. targets.Select(_ => -epsilon)], double.NegativeInfinity);
    private readonly double[] _lowering = Vectors.Padded([.. targets.Select(_ => epsilon)], double.PositiveInfinity);

    public (double[] Weights, double Bias) Solve()
    {
        // The tolerance is smaller for a target with a small range, such as tonnes per mile.
        var tolerance = Tolerance * Math.Min(1, targets.Max() - targets.Min());
        for (var step = 0; ; step++)
        {
            var (taker, gain, leastCost) = Extremes();
            if (gain - leastCost <= tolerance || step == MaxSteps)
            {
                return (_weights, (gain + leastCost) / 2);
            }

            var takerRow = kernel.Row(taker);
            var giver = BestGiver(takerRow, gain);
            var ideal = (gain - _residuals[giver] - _lowering[giver]) / Math.Max(2 - (2 * takerRow[giver]), MinCurvature);

            // A weight stops at 0 too, where its gain changes.
            var ceiling = _weights[taker] < 0 ? 0 : c;
            var floor = _weights[giver] > 0 ? 0 : -c;
            var roomAbove = ceiling - _weights[taker];
            var roomBelow = _weights[giver] - floor;
            var amount = Math.Min(ideal, Math.Min(roomAbove, roomBelow));
            SetWeight(taker, amount == roomAbove ? ceiling : _weights[taker] + amount);
            SetWeight(giver, amount == roomBelow ? floor : _weights[giver] - amount);
            Shift(takerRow.AsVectors(), kernel.Row(giver).AsVectors(), amount);
        }
    }

    private (int Taker, double Gain, double LeastCost) Extremes()
    {
        Span<Vector256<double>> residuals = _residuals.AsVectors(), raising = _raising.AsVectors(),
            lowering = _lowering.AsVectors();
        var best = new Highest();
        var least = Vector256.Create(double.PositiveInfinity);
        for (var i = 0; i < residuals.Length; i++)
        {
            best = best.Or(residuals[i] + raising[i], i);
            least = Vector256.MinNative(least, residuals[i] + lowering[i]);
        }

        return (best.Index, best.Value, Math.Min(Math.Min(least[0], least[1]), Math.Min(least[2], least[3])));
    }

    private int BestGiver(double[] takerRow, double gain)
    {
        Span<Vector256<double>> residuals = _residuals.AsVectors(), lowering = _lowering.AsVectors(),
            similarity = takerRow.AsVectors();
        var best = new Highest();
        for (var i = 0; i < residuals.Length; i++)
        {
            var gap = Vector256.MaxNative(Vector256.Create(gain) - (residuals[i] + lowering[i]), Vector256<double>.Zero);
            var curvature = Vector256.MaxNative(Vector256<double>.One - similarity[i], Vector256.Create(MinCurvature));
            best = best.Or(gap * gap / curvature, i);
        }

        return best.Index;
    }

    private void SetWeight(int row, double weight)
    {
        _weights[row] = weight;
        _raising[row] = weight switch
        {
            _ when weight >= c => double.NegativeInfinity,
            < 0 => epsilon,
            _ => -epsilon,
        };
        _lowering[row] = weight switch
        {
            _ when weight <= -c => double.PositiveInfinity,
            > 0 => -epsilon,
            _ => epsilon,
        };
    }

    private void Shift(Span<Vector256<double>> takerRow, Span<Vector256<double>> giverRow, double amount)
    {
        var residuals = _residuals.AsVectors();
        for (var i = 0; i < residuals.Length; i++)
        {
            residuals[i] -= (takerRow[i] - giverRow[i]) * amount;
        }
    }

    /// <summary>The highest value so far and its index; the first among equals.</summary>
    private readonly record struct Highest(double Value, int Index)
    {
        public Highest() : this(double.NegativeInfinity, 0)
        {
        }

        public Highest Or(Vector256<double> values, int vector) =>
            Vector256.GreaterThanAny(values, Vector256.Create(Value)) ? Among(values, vector) : this;

        private static Highest Among(Vector256<double> values, int vector)
        {
            var best = 0;
            for (var lane = 1; lane < Vectors.Lanes; lane++)
            {
                best = values[lane] > values[best] ? lane : best;
            }

            return new(values[best], (vector * Vectors.Lanes) + best);
        }
    }
}
