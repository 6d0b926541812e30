namespace CiiStream.Training;

/// <summary>Brings each feature to mean 0 and population standard deviation 1. A constant feature is only centred.</summary>
internal sealed record Scaler(double[] Means, double[] Deviations)
{
    // Below this share of the mean, a deviation is the rounding error of a constant.
    private const double Constant = 1e-10;

    public static Scaler Fit(IReadOnlyList<Sample> rows)
    {
        double[] means = [.. rows[0].Features.Select((_, i) => rows.Average(row => row.Features[i]))];
        return new(means, [.. means.Select(Deviation)]);

        double Deviation(double mean, int i)
        {
            var deviation = Math.Sqrt(rows.Average(row => (row.Features[i] - mean) * (row.Features[i] - mean)));
            return deviation > Constant * Math.Abs(mean) ? deviation : 1;
        }
    }

    public double[] Apply(double[] features) => [.. features.Select((value, i) => (value - Means[i]) / Deviations[i])];
}
