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

    /// <summary>Leaves every feature as it is.</summary>
    public static Scaler Identity(int width) => new(new double[width], [.. Enumerable.Repeat(1.0, width)]);

    public double[] Apply(double[] features)
    {
        var scaled = new double[features.Length];
        for (var i = 0; i < scaled.Length; i++)
        {
            scaled[i] = (features[i] - Means[i]) / Deviations[i];
        }

        return scaled;
    }

    /// <summary>The scaled rows, turned so that each array is one feature.</summary>
    public double[][] Columns(IReadOnlyList<Sample> rows) =>
        [.. Means.Select((mean, i) => rows.Select(row => (row.Features[i] - mean) / Deviations[i]).ToArray())];
}
