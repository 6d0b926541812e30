namespace CiiStream.Core.Evaluation;

/// <summary>
/// The mean and standard deviation of some voyages' values; the deviation of one value is NaN. <paramref name="Leverage"/> is the
/// variance of the mean as a share of that of one value: 1 / N for equal weights.
/// </summary>
internal sealed record SampleStatistics(int Count, double Mean, double Deviation, double Leverage)
{
    public double StandardError => Deviation * Math.Sqrt(Leverage);

    /// <summary>How many voyages bring the standard error down to 1 % of the mean.</summary>
    public double VoyagesForOnePercent => Math.Round(Math.Pow(Deviation / Mean / 0.01, 2));

    public static SampleStatistics Of(IEnumerable<double> values) => Of([.. values.Select(value => (value, 1.0))]);

    /// <summary>When ratios are weighted by their denominators, their mean is the ratio of the sums.</summary>
    public static SampleStatistics Of(IReadOnlyList<(double Value, double Weight)> values)
    {
        var total = values.Sum(each => each.Weight);
        var mean = values.Sum(each => each.Value * each.Weight) / total;
        var variance = values.Sum(each => Math.Pow(each.Value - mean, 2)) / (values.Count - 1);
        return new(values.Count, mean, Math.Sqrt(variance), values.Sum(each => Math.Pow(each.Weight / total, 2)));
    }
}
