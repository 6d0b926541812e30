using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Models;
using CiiStream.Training;
using CiiStream.Training.Cleaning;

namespace CiiStream.Analysis.Learning;

/// <summary>The rows to learn from, in their source's order, and what is known of them.</summary>
/// <param name="Card">With the features, the target, their meanings, the ship and the period.</param>
internal sealed record TrainingData(string Source, ModelCard Card, Sample[] Rows)
{
    /// <summary>Null without a fleet file.</summary>
    public Ship? Ship { get; init; }

    /// <summary>Rows that lack a feature or the target.</summary>
    public int Skipped { get; init; }

    /// <summary>Notes for the user on which features were chosen and which rows were left out.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Null when no cleaning was asked for.</summary>
    public Cleaner? Cleaner { get; init; }

    public DailyFuel? Fuel { get; init; }

    /// <summary>Splits off the test rows first and cleans only the training rows, so that no test data leaks.</summary>
    /// <param name="testFrom">The date on which the test rows begin. It overrides the fraction.</param>
    /// <exception cref="InputException">That date does not divide the rows in two.</exception>
    public Split SplitAndClean(double testFraction, Action<string> onNote, DateTime? testFrom = null)
    {
        Notes.ToList().ForEach(onNote);
        var split = testFrom is { } date ? Split.At(Rows, date) : Split.Last(Rows, testFraction);
        if (Cleaner?.Clean(split.Train) is not var (train, notes))
        {
            return split;
        }

        notes.ForEach(sentence => onNote(Vocabulary.Printable(sentence)));
        onNote("The test rows are as measured. Cross-validation is on the cleaned rows, which flatters its figures.");
        return new([.. train, .. split.Test], train.Length, train.Length + split.Test.Length);
    }
}
