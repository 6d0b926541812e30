using CiiStream.Core;

namespace CiiStream.Training;

/// <summary>Groups of similar ships, numbered from 0, the largest first. A particular is above 0, or NaN if unknown.</summary>
internal sealed class SisterGroups
{
    public const int MaxGroups = 30;

    private const double MaxUnexplainedShare = 0.1;
    private const int MaxGapPatterns = 64;
    private const int Folds = 5;

    private readonly double[][] _complete;
    private readonly int[] _groups;

    private SisterGroups(double[][] complete, int[] groups, int count, double silhouette)
    {
        _complete = complete;
        _groups = groups;
        Count = count;
        Silhouette = silhouette;
    }

    public int Count { get; }

    public double Silhouette { get; }

    public int CompleteShips => _complete.Length;

    /// <summary>How often always naming the largest group is right.</summary>
    public double LargestShare => _groups.Average(group => group == 0 ? 1.0 : 0);

    /// <summary>Makes <paramref name="count"/> groups; if it is null, the fewest that explain 90 % of the variance.</summary>
    /// <exception cref="InputException">Too few ships have every particular.</exception>
    public static SisterGroups Fit(IEnumerable<double[]> ships, int? count)
    {
        // Sorted, so that the table's order changes nothing.
        var byValues = Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
        double[][] complete = [.. ships.Where(IsComplete).Order(byValues)];
        var different = complete.DistinctBy(Key).Count();
        var needed = Math.Max(Folds, count ?? 0);
        if (different < needed)
        {
            throw new InputException($"{different} different ships have every particular, and {needed} are needed. "
                + "Give more ships, fewer --features or fewer --groups.");
        }

        // Logarithms are used because ships are similar by ratio, not by difference.
        Sample[] logs = [.. complete.Select(ship => new Sample(Array.ConvertAll(ship, Math.Log), 0))];
        var scaler = Scaler.Fit(logs);
        var points = Array.ConvertAll(logs, row => scaler.Apply(row.Features));
        var best = count is { } given ? KMeans.Fit(points, given) : FitFewestGroups(points);
        var bySize = best.Labels.CountBy(label => label).OrderByDescending(size => size.Value).Select(size => size.Key).ToList();
        return new(complete, Array.ConvertAll(best.Labels, bySize.IndexOf), bySize.Count, best.Silhouette());
    }

    public static bool IsComplete(double[] ship) => ship.All(double.IsFinite);

    /// <summary>Each ship's group. One with gaps is placed by trees that see only what it has; with nothing, null.</summary>
    /// <param name="ships">Those that the groups were made from.</param>
    /// <exception cref="InputException">The gaps fall in too many different ways.</exception>
    public int?[] Place(IReadOnlyList<double[]> ships)
    {
        var kinds = ships.Index().GroupBy(ship => string.Join(' ', Known(ship.Item))).ToList();
        if (kinds.Count > MaxGapPatterns)
        {
            throw new InputException($"The ships lack particulars in over {MaxGapPatterns} different ways. "
                + "Leave the emptiest columns out of --features.");
        }

        var clustered = _complete.Zip(_groups).DistinctBy(ship => Key(ship.First))
            .ToDictionary(ship => Key(ship.First), ship => ship.Second);
        var placed = new int?[ships.Count];
        foreach (var kind in kinds.Where(kind => kind.Key.Length > 0))
        {
            var first = kind.First().Item;
            var groupOf = IsComplete(first) ? ship => clustered[Key(ship)] : Classifier(Known(first), _ => true);
            foreach (var (index, ship) in kind)
            {
                placed[index] = groupOf(ship);
            }
        }

        return placed;
    }

    /// <summary>How often a held-out complete ship's group is found from these columns alone.</summary>
    /// <param name="withTwins">Whether ships that are equal in all of them are held out together.</param>
    /// <returns>Null when that leaves no ship to learn from.</returns>
    public double? HitRate(int[] shown, bool withTwins)
    {
        var units = _complete.Select((ship, i) => withTwins ? Key(shown.Select(column => ship[column])) : Key([i])).ToList();
        var folds = units.Distinct().Index().ToDictionary(unit => unit.Item, unit => unit.Index % Folds);
        if (folds.Count < 2)
        {
            return null;
        }

        var hits = Enumerable.Range(0, units.Count).GroupBy(i => folds[units[i]]).Sum(fold =>
        {
            var groupOf = Classifier(shown, i => folds[units[i]] != fold.Key);
            return fold.Count(i => groupOf(_complete[i]) == _groups[i]);
        });
        return hits / (double)units.Count;
    }

    // The best silhouette is not used, because it favours splitting a few unusual ships from all the rest.
    private static KMeans FitFewestGroups(double[][] points)
    {
        var maxInertia = MaxUnexplainedShare * KMeans.Fit(points, 1).Inertia;
        return Enumerable.Range(2, MaxGroups - 2).Select(count => KMeans.Fit(points, count))
            .FirstOrDefault(fit => fit.Inertia <= maxInertia) ?? KMeans.Fit(points, MaxGroups);
    }

    private static int[] Known(double[] ship) => [.. Enumerable.Range(0, ship.Length).Where(i => double.IsFinite(ship[i]))];

    private static string Key(IEnumerable<double> values) => string.Join(' ', values.Select(BitConverter.DoubleToInt64Bits));

    // One-versus-rest: each group has its own boosted trees, and the highest score wins.
    private Func<double[], int> Classifier(int[] columns, Func<int, bool> learnsFrom)
    {
        var known = Enumerable.Range(0, _complete.Length).Where(learnsFrom).ToList();
        var trees = Enumerable.Range(0, Count).Select(group => new Candidate(Algorithm.Boosted)
            .Fit([.. known.Select(i => new Sample(_complete[i], _groups[i] == group ? 1 : 0).Only(columns))])).ToList();
        return ship => trees.Index().MaxBy(group => group.Item.Predict(Array.ConvertAll(columns, i => ship[i]))).Index;
    }
}
