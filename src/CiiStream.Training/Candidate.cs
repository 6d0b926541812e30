using System.Collections.Immutable;
using CiiStream.Core;
using static System.FormattableString;
using static CiiStream.Training.Setting;

namespace CiiStream.Training;

/// <summary>An algorithm with its settings, ready to be fitted. A setting that is not given has its default.</summary>
internal sealed record Candidate(Algorithm Algorithm)
{
    public const int MaxDepth = 64;

    private const int MaxSvrRows = 50_000;
    private const int MaxTreeNodes = 4_000_000;
    private const int MaxNetworkWeights = 1_000;

    public ImmutableSortedDictionary<Setting, double> Given { get; init; } = ImmutableSortedDictionary<Setting, double>.Empty;

    /// <inheritdoc cref="TrainingOptions.Fields"/>
    public string[] Fields { get; init; } = [];

    public ClassLimits ClassLimits { get; init; }

    /// <summary>Whether it is one ridge or several, whose penalty is always worth a search.</summary>
    public bool IsRidge => Algorithm is Algorithm.Ridge or Algorithm.Daily or Algorithm.Segments;

    public Candidate With(Setting setting, double value) => this with { Given = Given.SetItem(setting, value) };

    public bool Takes(Setting setting) => Defaults(width: 1).Any(known => known.Setting == setting);

    /// <summary>Every setting that the algorithm takes, on a table with so many features.</summary>
    public ImmutableSortedDictionary<Setting, double> Settings(int width) => Defaults(width)
        .ToImmutableSortedDictionary(known => known.Setting, known => Given.GetValueOrDefault(known.Setting, known.Value));

    /// <summary>Why a table of this size is too large for the algorithm, and the remedy; null if it is not.</summary>
    public string? SizeError(int rows, int width)
    {
        var s = Settings(width);
        return Algorithm switch
        {
            Algorithm.Svr when rows > MaxSvrRows =>
                Invariant($"svr takes at most {MaxSvrRows:N0} rows to train on, not {rows:N0}. Give fewer, or use boosted."),
            Algorithm.Forest or Algorithm.Boosted when Nodes() > MaxTreeNodes =>
                Invariant($"The trees could have more than {MaxTreeNodes:N0} nodes. Lower --trees or --depth, or raise --leaf."),
            Algorithm.Ann when LevenbergMarquardt.WeightCount(width, (int)s[Hidden]) > MaxNetworkWeights =>
                Invariant($"The network would have over {MaxNetworkWeights:N0} weights. Lower --hidden, or drop features."),
            _ => null,
        };

        double Nodes() => s[Trees] * 2 * Math.Min(Math.Pow(2, s[Depth]), rows / s[Leaf]);
    }

    /// <exception cref="InputException">There is an <see cref="SizeError"/>.</exception>
    public Regressor Fit(Sample[] rows)
    {
        var width = rows[0].Features.Length;
        if (SizeError(rows.Length, width) is { } obstacle)
        {
            throw new InputException(obstacle);
        }

        var s = Settings(width);
        return Algorithm switch
        {
            Algorithm.Linear => LinearRegressor.Fit(rows, alpha: 0),
            Algorithm.Ridge => LinearRegressor.Fit(rows, s[Alpha]),
            Algorithm.Lasso => LinearRegressor.FitLasso(Moments.Of(rows), s[Alpha]),
            Algorithm.Svr => SupportVectorRegressor.Fit(rows, s[C], s[Gamma], s[Epsilon]),
            Algorithm.Forest => TreeEnsemble.FitForest(rows, (int)s[Trees], (int)s[Depth], (int)s[Leaf], (int)s[Seed]),
            Algorithm.Boosted => TreeEnsemble.FitBoosted(rows, (int)s[Trees], (int)s[Depth], (int)s[Leaf], s[LearningRate]),
            Algorithm.Ann => NeuralNetwork.Fit(rows, (int)s[Hidden], s[Alpha], (int)s[Iterations], (int)s[Seed]),
            Algorithm.Daily => DailyModel.Fit(rows, Fields, s[Alpha]),
            Algorithm.Segments => SegmentModels.Fit(rows, Fields, s[Alpha], ClassLimits),
            _ => throw new InvalidOperationException($"{Algorithm} is a search among algorithms, and cannot be fitted itself."),
        };
    }

    private (Setting Setting, double Value)[] Defaults(int width) => Algorithm switch
    {
        Algorithm.Ridge or Algorithm.Lasso or Algorithm.Daily or Algorithm.Segments => [(Alpha, 1)],
        Algorithm.Svr => [(C, 1), (Gamma, 1.0 / width), (Epsilon, 0.1)],
        Algorithm.Forest => [(Trees, 100), (Depth, MaxDepth), (Leaf, 1), (Seed, 0)],
        Algorithm.Boosted => [(Trees, 100), (Depth, 3), (Leaf, 1), (LearningRate, 0.1)],
        Algorithm.Ann => [(Hidden, 10), (Alpha, 1), (Iterations, 50), (Seed, 0)],
        _ => [],
    };
}
