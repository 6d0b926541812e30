namespace CiiStream.Training;

/// <summary>One row to learn from. Every number is finite.</summary>
internal readonly record struct Sample(double[] Features, double Target);

/// <summary>How far predictions lie from the truth. R² is null where the truth never varies.</summary>
internal sealed record Errors(double Rmse, double Mae, double? R2)
{
    public static Errors Of(IReadOnlyList<Sample> rows, Func<double[], double> predict)
    {
        var misses = rows.Select(row => predict(row.Features) - row.Target).ToList();
        var meanSquare = misses.Average(miss => miss * miss);
        var mean = rows.Average(row => row.Target);
        var variance = rows.Average(row => (row.Target - mean) * (row.Target - mean));
        var varies = rows.Any(row => row.Target != rows[0].Target) && variance > 0;
        return new(Math.Sqrt(meanSquare), misses.Average(Math.Abs), varies ? 1 - (meanSquare / variance) : null);
    }
}
