using System.Collections.Immutable;
using System.CommandLine;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Training;

namespace CiiStream.App.Options;

/// <summary>The options that say how a model is chosen and fitted.</summary>
internal sealed class TrainingFlags(Algorithm defaultAlgorithm = Algorithm.Ridge)
{
    private const int MaxFeatureSets = 16;

    private readonly Option<Algorithm?> _algorithm =
        Flags.Choice<Algorithm>("--algorithm", $"How to fit. Default: {defaultAlgorithm.Name()}.");

    private readonly Option<Search?> _search = Flags.Choice<Search>("--search", "Tune the settings. Ridge and best use grid.");
    private readonly Option<int?> _trials = Flags.Integer("--trials", "Random draws for each algorithm. Default: 6.", 1, 200);
    private readonly Option<int?> _folds = Flags.Integer("--folds", "The folds of cross-validation. Default: 5.", 2, 20);
    private readonly Option<Selection?> _select = Flags.Choice<Selection>("--select", "How to choose inputs. Default: hand.");
    private readonly Option<string[]> _compare = new("--compare") { Description = "Also try these features alone. Repeatable." };
    private readonly Option<bool> _cumulative = new("--cumulative") { Description = "The target is a running figure." };
    private readonly Option<ClassLimits?> _classLimits =
        Flags.Choice<ClassLimits>("--class-limits", "segments: where calm and rough begin. Default: published.");

    private readonly Option<double?> _testFraction = Flags.Number(
        "--test-fraction", "The share of the rows, from the end, kept for the test. Default: 0.2.", 0, 0.9);

    private readonly (Setting Setting, Option<double?> Option)[] _numbers =
    [
        (Setting.Alpha, Flags.Number("--alpha", "The penalty. Default: ridge by cross-validation; lasso and ann 1.", 0, 1e9)),
        (Setting.C, Flags.Number("--c", "svr: the cost of a miss. Default: 1.", 1e-9, 1e12)),
        (Setting.Gamma, Flags.Number("--gamma", "svr: how narrow the kernel is. Default: 1 / features.", 1e-9, 1e6)),
        (Setting.Epsilon, Flags.Number("--epsilon", "svr: the miss that costs nothing. Default: 0.1.", 0, 1e12)),
        (Setting.LearningRate, Flags.Number("--learning-rate", "boosted: each tree's share. Default: 0.1.", 0.0001, 1)),
    ];

    private readonly (Setting Setting, Option<int?> Option)[] _counts =
    [
        (Setting.Trees, Flags.Integer("--trees", "forest, boosted: how many. Default: 100.", 1, 5_000)),
        (Setting.Depth, Flags.Integer("--depth", "A tree's most levels. Default: forest 64, boosted 3.", 1, Candidate.MaxDepth)),
        (Setting.Leaf, Flags.Integer("--leaf", "forest, boosted: the fewest rows in a leaf. Default: 1.", 1, 1_000_000)),
        (Setting.Hidden, Flags.Integer("--hidden", "ann: its tanh units. Default: 10.", 1, 200)),
        (Setting.Iterations, Flags.Integer("--iterations", "ann: the most steps. Default: 50.", 1, 5_000)),
        (Setting.Seed, Flags.Integer("--seed", "For forest, ann and random search. Default: 0.", 0, int.MaxValue)),
    ];

    public IEnumerable<Option> All =>
    [
        _algorithm, .. _numbers.Select(flag => flag.Option), .. _counts.Select(flag => flag.Option),
        _search, _trials, _folds, _select, _compare, _cumulative, _classLimits, _testFraction,
    ];

    public Algorithm AlgorithmOf(ParseResult args) => args.GetValue(_algorithm) ?? defaultAlgorithm;

    public bool HasTestFraction(ParseResult args) => args.GetValue(_testFraction) is not null;

    /// <exception cref="InputException">The options contradict each other, or name an unknown feature.</exception>
    public TrainingOptions Read(ParseResult args, string[] features)
    {
        var defaults = new TrainingOptions(AlgorithmOf(args));
        var recipe = defaults with
        {
            Settings = _numbers.Select(flag => (flag.Setting, Value: args.GetValue(flag.Option)))
                .Concat(_counts.Select(flag => (flag.Setting, Value: (double?)args.GetValue(flag.Option))))
                .Where(given => given.Value is not null)
                .ToImmutableSortedDictionary(given => given.Setting, given => given.Value!.Value),
            Search = args.GetValue(_search),
            Trials = args.GetValue(_trials) ?? defaults.Trials,
            Folds = args.GetValue(_folds) ?? defaults.Folds,
            Selection = args.GetValue(_select) ?? defaults.Selection,
            FeatureSets = [.. (args.GetValue(_compare) ?? []).Select(list => Positions(list, features))],
            ClassLimits = args.GetValue(_classLimits) ?? defaults.ClassLimits,
            IsCumulative = args.GetValue(_cumulative),
            TestFraction = args.GetValue(_testFraction) ?? defaults.TestFraction,
        };
        return FindConflict(args, recipe) is { } conflict ? throw new InputException(conflict) : recipe;
    }

    private string? FindConflict(ParseResult args, TrainingOptions recipe)
    {
        if (recipe.FeatureSets.Count > MaxFeatureSets)
        {
            return $"Give --compare at most {MaxFeatureSets} times.";
        }

        if (args.GetValue(_trials) is not null && recipe.Search != Search.Random)
        {
            return "--trials needs --search random.";
        }

        if (args.GetValue(_classLimits) is not null && recipe.Algorithm is not Algorithm.Segments)
        {
            return "--class-limits needs --algorithm segments.";
        }

        if (Resistance.DefaultFields(recipe.Algorithm) is not null
            && recipe is not { Selection: Selection.Hand, FeatureSets: [] })
        {
            return $"{recipe.Algorithm.Name()} has its own form. Leave out --select and --compare.";
        }

        return recipe.Settings.Select(flag => SettingError(recipe.Algorithm, flag.Key, flag.Value))
            .OfType<string>().FirstOrDefault();
    }

    private static string? SettingError(Algorithm algorithm, Setting setting, double value)
    {
        var supported = Enum.GetValues<Algorithm>().Where(each => new Candidate(each).Takes(setting)).ToList();
        var remedy = $"Leave out --{setting.Name().Replace('_', '-')}, "
            + $"or give --algorithm {string.Join(" or ", supported.Select(each => each.Name()))}.";
        return (algorithm, setting) switch
        {
            (Algorithm.Best, _) or (_, Setting.Seed) => null,
            (Algorithm.Linear, Setting.Alpha) => value > 0 ? $"A linear model has no penalty. {remedy}" : null,
            _ => supported.Contains(algorithm) ? null : $"{algorithm.Name()} has no such setting. {remedy}",
        };
    }

    private static int[] Positions(string list, string[] features)
    {
        var names = list.Split(',', StringSplitOptions.TrimEntries);
        return [.. names.Select(Position).Distinct().Order()];

        int Position(string name) =>
            Array.FindIndex(features, feature => feature.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var found
                ? found
                : throw new InputException(
                    $"--compare names {Vocabulary.Quote(name)}, which --features does not. {Vocabulary.Suggest(name, features)}");
    }
}
