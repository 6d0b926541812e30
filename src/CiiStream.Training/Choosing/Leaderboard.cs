using CiiStream.Core;
using CiiStream.Core.Text;

namespace CiiStream.Training;

/// <summary>One line of a leaderboard.</summary>
/// <param name="Name">The algorithm, or for the baseline <c>mean</c> or <c>last_value</c>.</param>
/// <param name="CvRmse">Over the folds of the training part; null where there was nothing to choose.</param>
/// <param name="Test">Null without a test part.</param>
internal sealed record Placing(string Name, double? CvRmse, ErrorMetrics? Test)
{
    public IReadOnlyDictionary<string, double> Settings { get; init; } = new Dictionary<string, double>();

    /// <summary>The features that <see cref="Model"/> takes, by their position in the table.</summary>
    public int[] Columns { get; init; } = [];

    /// <summary>How many principal components the features are reduced to; null without PCA.</summary>
    public int? Components { get; init; }

    /// <summary>Fitted on the whole training part. Null for the baseline.</summary>
    public Regressor? Model { get; init; }

    public double? AdjustedR2 => Test?.AdjustedR2(Components ?? Columns.Length);
}

/// <summary>Each algorithm at its best settings on each set of features, ranked without using the test part.</summary>
internal sealed record Leaderboard(IReadOnlyList<Placing> Models, Placing Baseline)
{
    // For slow algorithms a fold's training rows are thinned to this many. All of its held-out rows are still scored.
    private const int MaxSearchRows = 2_000;

    public Placing Winner => Models[0];

    /// <summary>The models and the baseline, the best in cross-validation first.</summary>
    public IEnumerable<Placing> All => Models.Append(Baseline).OrderBy(row => row.CvRmse);

    /// <summary>Whether the naive guess does as well as the winner on the test part.</summary>
    public bool IsBaselineAsGood => Baseline.Test?.Rmse <= Winner.Test?.Rmse;

    /// <exception cref="InputException">There are too few rows or voyages, or too many for the algorithm.</exception>
    public static Leaderboard Of(Split split, TrainingOptions options)
    {
        var train = split.Train;
        var test = split.Test;
        var width = train.Concat(test).Select(row => row.Features.Length).FirstOrDefault();
        var minRows = Math.Max(options.Folds, width + 1);
        if (train.Length < minRows)
        {
            throw new InputException(
                $"Of {train.Length + test.Length} usable rows, {train.Length} are left to train on, and {minRows} are needed. "
                + "Give more rows, fewer features or a smaller test fraction.");
        }

        List<Contender> contenders = [.. options.FeatureSets.Prepend([.. Enumerable.Range(0, width)]).SelectMany(Contenders)];
        var hasChoice = contenders.Count > 1;
        var models = InParallel(contenders, each => hasChoice ? each with { CvRmse = CrossValidate(each) } : each)
            .OrderBy(contender => contender.CvRmse)
            .DistinctBy(contender => (contender.Inputs, contender.Candidate.Algorithm));
        var finished = InParallel([.. models], contender => Finish(contender, test));
        var baseline = new Placing(
            options.IsCumulative ? "last_value" : "mean",
            hasChoice ? Rmse(Split.Folds(train, options.Folds), Naive) : null,
            test.Length > 0 ? ErrorMetrics.Of(test, Naive(split)) : null);
        return new(finished, baseline);

        IEnumerable<Contender> Contenders(int[] columns)
        {
            var inputs = InputSet.Choose(options.Selection, columns, train);
            var rows = inputs.Apply(train);
            var folds = new Lazy<Split[]>(() => Split.Folds(rows, options.Folds));
            var candidates = SearchSpace.Candidates(options, rows).ToList();
            var feasible = candidates.FindAll(candidate => candidate.SizeError(rows.Length, inputs.Count) is null);
            return feasible.Count > 0
                ? feasible.Select(candidate => new Contender(candidate, inputs, rows, folds))
                : throw new InputException(candidates[0].SizeError(rows.Length, inputs.Count)!);
        }

        Func<double[], double> Naive(Split part)
        {
            var guess = part.NaiveGuess(options.IsCumulative);
            return _ => guess;
        }
    }

    private static double CrossValidate(Contender contender) => Rmse(contender.Folds.Value, fold =>
    {
        var rows = fold.Train;
        var isQuick = contender.Candidate is { IsRidge: true } or { Algorithm: Algorithm.Linear or Algorithm.Lasso };
        var count = isQuick ? rows.Length : Math.Min(rows.Length, MaxSearchRows);
        Sample[] thinned = [.. Enumerable.Range(0, count).Select(i => rows[(long)i * rows.Length / count])];
        return contender.Candidate.Fit(thinned).Predict;
    });

    private static double Rmse(Split[] folds, Func<Split, Func<double[], double>> fit) =>
        Math.Sqrt(folds.Average(fold => Math.Pow(ErrorMetrics.Of(fold.Test, fit(fold)).Rmse, 2)));

    private static Placing Finish(Contender contender, Sample[] test)
    {
        var (candidate, inputs, rows, _) = contender;
        var model = candidate.Fit(rows);
        var errors = test.Length > 0 ? ErrorMetrics.Of(inputs.Apply(test), model.Predict) : null;
        return new(candidate.Algorithm.Name(), contender.CvRmse, errors)
        {
            Settings = candidate.Settings(inputs.Count).Select(setting => (setting.Key.Name(), setting.Value))
                .Concat(model.LearnedSettings).ToDictionary(),
            Columns = inputs.Columns,
            Components = inputs.Components,
            Model = inputs.Wrap(model),
        };
    }

    // Each fit runs on one thread and writes to its own index, so results do not depend on the number of cores.
    private static T[] InParallel<T>(List<Contender> contenders, Func<Contender, T> work)
    {
        var results = new T[contenders.Count];
        try
        {
            var onePerCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
            Parallel.For(0, results.Length, onePerCore, i => results[i] = work(contenders[i]));
            return results;
        }
        catch (AggregateException error) when (error.InnerException is InputException cause)
        {
            throw new InputException(cause.Message, error);
        }
    }

    private sealed record Contender(Candidate Candidate, InputSet Inputs, Sample[] Rows, Lazy<Split[]> Folds)
    {
        public double? CvRmse { get; init; }
    }
}
