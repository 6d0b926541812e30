namespace CiiStream.Training;

/// <summary>How far predictions lie from the truth.</summary>
/// <param name="R2">Null where the truth never varies.</param>
/// <param name="MapePct">Null where a true value is 0.</param>
/// <param name="TotalErrorPct">How far the sum of the predictions lies above the true sum; null where that is 0.</param>
internal sealed record Errors(int Rows, double Rmse, double Mae, double? R2, double? MapePct, double? TotalErrorPct)
{
    public static Errors Of(IReadOnlyList<Sample> rows, Func<double[], double> predict)
    {
        var misses = rows.Select(row => predict(row.Features) - row.Target).ToList();
        var meanSquare = misses.Average(miss => miss * miss);
        var mean = rows.Average(row => row.Target);
        var variance = rows.Average(row => (row.Target - mean) * (row.Target - mean));
        var varies = rows.Any(row => row.Target != rows[0].Target) && variance > 0;
        return new(
            rows.Count, Math.Sqrt(meanSquare), misses.Average(Math.Abs), varies ? 1 - (meanSquare / variance) : null,
            Percent(misses.Zip(rows, (miss, row) => Math.Abs(miss / row.Target)).Average()),
            Percent(misses.Average() / Math.Abs(mean)));

        static double? Percent(double share) => double.IsFinite(share) ? 100 * share : null;
    }

    /// <summary>R², lowered for the number of inputs. Null where there are too few rows for so many.</summary>
    public double? AdjustedR2(int inputs) => Rows > inputs + 1 ? 1 - ((1 - R2) * (Rows - 1) / (Rows - inputs - 1)) : null;
}
