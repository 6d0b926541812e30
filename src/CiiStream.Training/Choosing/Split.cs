using CiiStream.Core;

namespace CiiStream.Training;

/// <summary>
/// Training rows, and a contiguous range held out for testing. Neighbouring rows are correlated, so nothing is shuffled.
/// </summary>
internal sealed class Split(Sample[] rows, int from, int to)
{
    public Sample[] Train { get; } = [.. rows[..from], .. rows[to..]];

    public Sample[] Test { get; } = rows[from..to];

    /// <summary>Holds out the last rows; where they name voyages, from the nearest start of one.</summary>
    /// <exception cref="InputException">There is only one voyage.</exception>
    public static Split Last(Sample[] rows, double fraction)
    {
        // In decimal, since 90 × (1 − 0.3) is just under 63 in binary.
        var at = (int)(rows.Length * (1 - (decimal)fraction));
        if (rows.All(row => row.Voyage is null))
        {
            return new(rows, at, rows.Length);
        }

        rows = [.. rows.Index().GroupBy(row => (object?)row.Item.Voyage ?? row.Index, row => row.Item).SelectMany(rows => rows)];
        return new(rows, fraction > 0 ? Cuts(rows, [at])[0] : at, rows.Length);
    }

    /// <summary>Holds out the rows from a time on.</summary>
    /// <exception cref="InputException">A row has no time, or one side is empty.</exception>
    public static Split At(Sample[] rows, DateTime time)
    {
        var sides = rows.ToLookup(row => row.Context.Time?.CompareTo(time) switch { null => (bool?)null, var side => side < 0 });
        return sides.Contains(true) && sides.Contains(false) && !sides.Contains(null)
            ? new([.. sides[true], .. sides[false]], sides[true].Count(), rows.Length)
            : throw new InputException("--test-from needs a date in every row, and rows on both sides of its own. "
                + "Give another date, or --test-fraction.");
    }

    /// <summary>
    /// Holds out each of <paramref name="count"/> ranges in turn; fewer if whole voyages allow no more. The rows of one voyage
    /// must be adjacent.
    /// </summary>
    /// <exception cref="InputException">There is only one voyage.</exception>
    public static Split[] Folds(Sample[] rows, int count)
    {
        // The rows left over go to the first folds, one each.
        var even = Enumerable.Range(1, count - 1).Select(i => (i * (rows.Length / count)) + Math.Min(i, rows.Length % count));
        int[] edges = [0, .. Cuts(rows, even).Distinct(), rows.Length];
        return [.. edges.Zip(edges.Skip(1), (from, to) => new Split(rows, from, to))];
    }

    /// <summary>The baseline prediction: the mean, or for a cumulative target the last value before the held-out range.</summary>
    public double NaiveGuess(bool isCumulative) =>
        isCumulative ? Train[Math.Max(from - 1, 0)].Target : Train.Average(row => row.Target);

    private static int[] Cuts(Sample[] rows, IEnumerable<int> wanted)
    {
        int[] starts = [.. Enumerable.Range(1, rows.Length - 1).Where(IsStart)];
        return starts.Length > 0
            ? [.. wanted.Select(at => starts.MinBy(start => Math.Abs(start - at)))]
            : throw new InputException("There are too few voyages to hold one out. Give more, or leave out --voyage.");

        bool IsStart(int i) => rows[i].Voyage is null || rows[i].Voyage != rows[i - 1].Voyage;
    }
}
