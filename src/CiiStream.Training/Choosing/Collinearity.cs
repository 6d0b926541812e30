namespace CiiStream.Training;

/// <summary>Measures how far the features of a table are linear combinations of each other.</summary>
internal static class Collinearity
{
    /// <summary>Of the correlation matrix, the largest first.</summary>
    public static double[] Eigenvalues(IReadOnlyList<Sample> rows) => [.. Moments.Of(rows).Axes().Select(axis => axis.Variance)];

    /// <summary>Each feature's variance inflation factor: infinite for a constant, and for one that the others define.</summary>
    public static double[] Vif(IReadOnlyList<Sample> rows)
    {
        // The diagonal of the inverse of the correlation matrix.
        var axes = Moments.Of(rows).Axes();
        return [.. axes.Select((_, i) => axes
            .Select(axis => (axis.Variance, Share: axis.Direction[i] * axis.Direction[i]))
            .Sum(part => part.Share > Moments.Negligible ? part.Share / part.Variance : 0))];
    }
}
