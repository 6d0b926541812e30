namespace CiiStream.Training;

/// <summary>The errors of predictions against actual values.</summary>
/// <param name="Rows">The number of rows compared.</param>
/// <param name="Rmse">The root mean squared error, in the target's unit.</param>
/// <param name="Mae">The mean absolute error, in the target's unit.</param>
/// <param name="R2">Null where the actual value never varies.</param>
/// <param name="MapePct">Null where an actual value is 0.</param>
/// <param name="TotalErrorPct">How far the sum of the predictions lies above the actual sum; null where that is 0.</param>
internal sealed record ErrorMetrics(int Rows, double Rmse, double Mae, double? R2, double? MapePct, double? TotalErrorPct)
{
    public static ErrorMetrics Of(IReadOnlyList<Sample> rows, Func<double[], double> predict)
    {
        var residuals = rows.Select(row => predict(row.Features) - row.Target).ToList();
        var meanSquare = residuals.Average(residual => residual * residual);
        var mean = rows.Average(row => row.Target);
        var variance = rows.Average(row => (row.Target - mean) * (row.Target - mean));
        var varies = rows.Any(row => row.Target != rows[0].Target) && variance > 0;
        return new(
            rows.Count, Math.Sqrt(meanSquare), residuals.Average(Math.Abs), varies ? 1 - (meanSquare / variance) : null,
            Percent(residuals.Zip(rows, (residual, row) => Math.Abs(residual / row.Target)).Average()),
            Percent(residuals.Average() / Math.Abs(mean)));

        static double? Percent(double share) => double.IsFinite(share) ? 100 * share : null;
    }

    /// <summary>R², lowered for the number of inputs. Null where there are too few rows for so many.</summary>
    public double? AdjustedR2(int inputs) => Rows > inputs + 1 ? 1 - ((1 - R2) * (Rows - 1) / (Rows - inputs - 1)) : null;
}
