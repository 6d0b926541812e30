using CiiStream.Core;
using static System.FormattableString;

namespace CiiStream.Training.Cleaning;

/// <summary>Cleans the rows that a model learns from. The test rows never pass through here.</summary>
/// <param name="Columns">The names of the features, then of the target.</param>
internal sealed record Cleaner(IReadOnlyList<string> Columns)
{
    /// <summary>The names of the two columns for the 3 σ rule; null to drop no row.</summary>
    public (string Fuel, string Power)? Line { get; init; }

    /// <summary>Indices into <see cref="Columns"/>, for the median filter.</summary>
    public IReadOnlyList<int> Filtered { get; init; } = [];

    public int MedianWidth { get; init; } = 1;

    /// <summary>The cleaned rows, and a sentence for each step. The given rows are left as they are.</summary>
    /// <exception cref="InputException">There is no line of fuel against power.</exception>
    public (Sample[] Rows, List<string> Account) Clean(Sample[] rows)
    {
        List<string> account = [];
        HashSet<int> dropped = [];
        if (Line is var (fuel, power))
        {
            var points = rows.Select(row => (row.Context.Power, row.Context.Fuel)).ToList();
            dropped = ThreeSigma.Outliers(points) ?? throw new InputException(
                $"No line of {fuel} against {power} can be fitted: the training rows have too few values of them. "
                + "Give --power another column, or leave out --three-sigma.");
            var unjudged = points.Count(point => double.IsNaN(point.Power + point.Fuel));
            account.Add(Invariant($"Removed {dropped.Count} of {rows.Length} training rows, more than 3 σ off the line of ")
                + $"{fuel} against {power}" + (unjudged > 0 ? Invariant($"; kept {unjudged} that lack one of the two.") : "."));
        }

        var runs = Runs(rows).Select(run => run.Where(i => !dropped.Contains(i)).Select(i => rows[i]).ToArray()).ToList();
        account.AddRange(Filtered.Select(column => Filter(runs, column)));
        return ([.. runs.SelectMany(run => run)], account);
    }

    // A gap in time ends a run, because values such as draft can change completely during a stay in port.
    private static List<List<int>> Runs(Sample[] rows)
    {
        var steps = rows.Zip(rows.Skip(1), (before, after) => (after.Context.Time - before.Context.Time)?.Duration()).ToList();
        var usual = steps.Order().ElementAtOrDefault(steps.Count / 2);
        List<List<int>> runs = [];
        for (var i = 0; i < rows.Length; i++)
        {
            if (i == 0 || steps[i - 1] > usual * 1.5 || rows[i].Voyage != rows[i - 1].Voyage)
            {
                runs.Add([]);
            }

            runs[^1].Add(i);
        }

        return runs;
    }

    private string Filter(List<Sample[]> runs, int column)
    {
        var isTarget = column == Columns.Count - 1;
        List<double> changes = [];
        foreach (var run in runs)
        {
            double[] values = [.. run.Select(row => isTarget ? row.Target : row.Features[column])];
            var medians = MedianFilter.Apply(values, MedianWidth);
            foreach (var (i, median) in medians.Index().Where(each => each.Item != values[each.Index]))
            {
                changes.Add(Math.Abs(median - values[i]));
                run[i] = isTarget
                    ? run[i] with { Target = median }
                    : run[i] with { Features = [.. run[i].Features[..column], median, .. run[i].Features[(column + 1)..]] };
            }
        }

        return Invariant($"The median of {MedianWidth} rows changed {changes.Count} training values of {Columns[column]}")
            + (changes.Count > 0 ? Invariant($", by {changes.Average():G3} on average and {changes.Max():G3} at most.") : ".");
    }
}
