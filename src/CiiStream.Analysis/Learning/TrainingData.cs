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

    /// <summary>Sentences on what was chosen and left out.</summary>
    public IReadOnlyList<string> Account { get; init; } = [];

    /// <summary>Null when no cleaning was asked for.</summary>
    public Cleaner? Cleaner { get; init; }

    public DailyFuel? Fuel { get; init; }

    /// <summary>Holds out the test part and only then cleans the rest, so that neither touches the other.</summary>
    /// <param name="testFrom">Where the test part begins, whatever fraction that is.</param>
    /// <exception cref="InputException">That date does not divide the rows in two.</exception>
    public Split Divide(double testFraction, Action<string> tell, DateTime? testFrom = null)
    {
        Account.ToList().ForEach(tell);
        var split = testFrom is { } date ? Split.At(Rows, date) : Split.Last(Rows, testFraction);
        if (Cleaner?.Clean(split.Train) is not var (train, account))
        {
            return split;
        }

        account.ForEach(sentence => tell(Vocabulary.Printable(sentence)));
        tell("The test rows are as measured. Cross-validation is on the cleaned rows, which flatters its figures.");
        return new([.. train, .. split.Test], train.Length, train.Length + split.Test.Length);
    }
}
