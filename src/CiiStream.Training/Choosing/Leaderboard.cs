using CiiStream.Core;
using CiiStream.Core.Text;

namespace CiiStream.Training;

/// <summary>One line of a leaderboard.</summary>
/// <param name="Name">The algorithm, or for the baseline <c>mean</c> or <c>last_value</c>.</param>
/// <param name="CvRmse">Over the folds of the training part; null where there was nothing to choose.</param>
/// <param name="Test">Null without a test part.</param>
internal sealed record Placing(string Name, double? CvRmse, Errors? Test)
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

/// <summary>Each algorithm at its best settings on each set of features, ranked without a look at the test part.</summary>
internal sealed record Leaderboard(IReadOnlyList<Placing> Models, Placing Baseline)
{
    // A fold's rows are thinned to this many for the algorithms that take long. It is still judged on all that it holds out.
    private const int MostSearchRows = 2_000;

    public Placing Winner => Models[0];

    /// <summary>The models and the baseline, the best in cross-validation first.</summary>
    public IEnumerable<Placing> All => Models.Append(Baseline).OrderBy(placing => placing.CvRmse);

    /// <summary>Whether the naive guess does as well as the winner on the test part.</summary>
    public bool BaselineHolds => Baseline.Test?.Rmse <= Winner.Test?.Rmse;

    /// <exception cref="InputException">There are too few rows or voyages, or too many for the algorithm.</exception>
    public static Leaderboard Of(Split split, Recipe recipe)
    {
        var (train, test) = (split.Train, split.Test);
        var width = train.Concat(test).Select(row => row.Features.Length).FirstOrDefault();
        var fewest = Math.Max(recipe.Folds, width + 1);
        if (train.Length < fewest)
        {
            throw new InputException(
                $"Of {train.Length + test.Length} usable rows, {train.Length} are left to train on, and {fewest} are needed. "
                + "Give more rows, fewer features or a smaller test fraction.");
        }

        List<Entrant> entrants = [.. recipe.FeatureSets.Prepend([.. Enumerable.Range(0, width)]).SelectMany(Entrants)];
        var isContest = entrants.Count > 1;
        var models = InParallel(entrants, entrant => isContest ? entrant with { CvRmse = CrossValidate(entrant) } : entrant)
            .OrderBy(entrant => entrant.CvRmse)
            .DistinctBy(entrant => (entrant.Inputs, entrant.Candidate.Algorithm));
        return new(InParallel([.. models], entrant => Finish(entrant, test)), new(
            recipe.IsCumulative ? "last_value" : "mean",
            isContest ? Rmse(Split.Folds(train, recipe.Folds), Naive) : null,
            test.Length > 0 ? Errors.Of(test, Naive(split)) : null));

        IEnumerable<Entrant> Entrants(int[] columns)
        {
            var inputs = InputSet.Choose(recipe.Selection, columns, train);
            var rows = inputs.Apply(train);
            var folds = new Lazy<Split[]>(() => Split.Folds(rows, recipe.Folds));
            var candidates = SearchSpace.Candidates(recipe, rows).ToList();
            var able = candidates.FindAll(candidate => candidate.Obstacle(rows.Length, inputs.Count) is null);
            return able.Count > 0
                ? able.Select(candidate => new Entrant(candidate, inputs, rows, folds))
                : throw new InputException(candidates[0].Obstacle(rows.Length, inputs.Count)!);
        }

        Func<double[], double> Naive(Split part)
        {
            var guess = part.NaiveGuess(recipe.IsCumulative);
            return _ => guess;
        }
    }

    private static double CrossValidate(Entrant entrant) => Rmse(entrant.Folds.Value, fold =>
    {
        var rows = fold.Train;
        var isQuick = entrant.Candidate is { IsRidge: true } or { Algorithm: Algorithm.Linear or Algorithm.Lasso };
        var count = isQuick ? rows.Length : Math.Min(rows.Length, MostSearchRows);
        return entrant.Candidate.Fit([.. Enumerable.Range(0, count).Select(i => rows[(long)i * rows.Length / count])]).Predict;
    });

    private static double Rmse(Split[] folds, Func<Split, Func<double[], double>> fit) =>
        Math.Sqrt(folds.Average(fold => Math.Pow(Errors.Of(fold.Test, fit(fold)).Rmse, 2)));

    private static Placing Finish(Entrant entrant, Sample[] test)
    {
        var (candidate, inputs, rows, _) = entrant;
        var model = candidate.Fit(rows);
        var errors = test.Length > 0 ? Errors.Of(inputs.Apply(test), model.Predict) : null;
        return new(candidate.Algorithm.Name(), entrant.CvRmse, errors)
        {
            Settings = candidate.Settings(inputs.Count).Select(setting => (setting.Key.Name(), setting.Value))
                .Concat(model.Findings).ToDictionary(),
            Columns = inputs.Columns,
            Components = inputs.Components,
            Model = inputs.Feeding(model),
        };
    }

    // Each fit runs on one thread and keeps its place, so the number of cores changes nothing but the time.
    private static T[] InParallel<T>(List<Entrant> entrants, Func<Entrant, T> work)
    {
        var results = new T[entrants.Count];
        try
        {
            var onePerCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
            Parallel.For(0, results.Length, onePerCore, i => results[i] = work(entrants[i]));
            return results;
        }
        catch (AggregateException error) when (error.InnerException is InputException cause)
        {
            throw new InputException(cause.Message, error);
        }
    }

    private sealed record Entrant(Candidate Candidate, InputSet Inputs, Sample[] Rows, Lazy<Split[]> Folds)
    {
        public double? CvRmse { get; init; }
    }
}
