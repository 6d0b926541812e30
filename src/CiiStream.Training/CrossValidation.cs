namespace CiiStream.Training;

/// <summary>Judges settings on rows that their fit never saw. Folds are contiguous, since neighbouring days are alike.</summary>
internal static class CrossValidation
{
    public const int Folds = 5;

    /// <summary>The candidate with the least mean squared error, averaged over the folds; the first among equals.</summary>
    public static T Best<T>(IEnumerable<T> candidates, Sample[] rows, Func<Sample[], T, Regressor> fit) =>
        candidates.MinBy(candidate => Enumerable.Range(0, Folds).Average(fold =>
        {
            var (from, to) = (Start(fold, rows.Length), Start(fold + 1, rows.Length));
            var rmse = Errors.Of(rows[from..to], fit([.. rows[..from], .. rows[to..]], candidate).Predict).Rmse;
            return rmse * rmse;
        }))!;

    // The rows left over go to the first folds, one each.
    private static int Start(int fold, int rows) => (fold * (rows / Folds)) + Math.Min(fold, rows % Folds);
}
