namespace CiiStream.Training;

/// <summary>A model's predictions as one feature is swept, with the others held at their means.</summary>
internal sealed record ResponseCurve(IReadOnlyList<(double Input, double Answer)> Points)
{
    private const int Steps = 50;
    private const int EdgeSteps = Steps / 10;
    private const double ClearRise = 0.01;

    /// <summary>
    /// The input with the lowest answer. Null unless that lies in the middle four fifths of the sweep, and the answers at both
    /// ends are at least 1 % higher.
    /// </summary>
    public double? ClearMinimum
    {
        get
        {
            var lowest = Points.Min(point => point.Answer);

            // A tree's predictions are piecewise constant, so the minimum may be flat.
            var bottom = Points.Index().Where(point => point.Item.Answer == lowest).ToList();
            return bottom is [{ Index: >= EdgeSteps }, ..] and [.., { Index: <= Steps - EdgeSteps }]
                && Math.Min(Points[0].Answer, Points[^1].Answer) - lowest >= ClearRise * Math.Abs(lowest)
                ? bottom[bottom.Count / 2].Item.Input
                : null;
        }
    }

    /// <summary>Sweeps from the feature's 1st percentile to its 99th, because the model has little data outside them.</summary>
    public static ResponseCurve Of(Func<double[], double> predict, IReadOnlyList<Sample> rows, int feature)
    {
        var means = Scaler.Fit(rows).Means;
        double[] sorted = [.. rows.Select(row => row.Features[feature]).Order()];
        var (low, high) = (sorted[sorted.Length / 100], sorted[^(1 + (sorted.Length / 100))]);
        return new([.. from step in Enumerable.Range(0, Steps + 1)
                       let input = low + ((high - low) * step / Steps)
                       select (input, predict([.. means[..feature], input, .. means[(feature + 1)..]]))]);
    }
}
