using System.Collections.Immutable;

namespace CiiStream.Training;

internal enum Algorithm
{
    Linear,
    Ridge,
    Lasso,
    Svr,
    Forest,
    Boosted,
    Ann,

    /// <summary>Whichever of those above does best in cross-validation.</summary>
    Best,

    /// <summary>A ship's fuel by the day.</summary>
    Daily,

    /// <summary>A ship's fuel by the hour, in nine classes of weather.</summary>
    Segments,
}

internal enum Setting
{
    Alpha,
    C,
    Gamma,
    Epsilon,
    Trees,
    Depth,
    Leaf,
    LearningRate,
    Hidden,
    Iterations,
    Seed,
}

internal enum Search
{
    Grid,
    Random,
}

/// <summary>How the inputs are chosen among the features.</summary>
internal enum Selection
{
    Hand,
    Vif,
    Pca,
    Lasso,
}

/// <summary>The algorithm, its settings, and how models are selected and tested.</summary>
internal sealed record TrainingOptions(Algorithm Algorithm)
{
    /// <summary>These hold for every algorithm that takes them, and no search changes them.</summary>
    public ImmutableSortedDictionary<Setting, double> Settings { get; init; } = ImmutableSortedDictionary<Setting, double>.Empty;

    /// <summary>How the other settings are tuned. Null leaves them at their defaults, but ridges and best use the grid.</summary>
    public Search? Search { get; init; }

    /// <summary>How many settings a random search draws for each algorithm.</summary>
    public int Trials { get; init; } = 6;

    public Selection Selection { get; init; }

    /// <summary>The window field of each feature, for the algorithms that model a ship's fuel.</summary>
    public string[] Fields { get; init; } = [];

    public ClassLimits ClassLimits { get; init; }

    /// <summary>Subsets of the features, by position, that compete with the whole.</summary>
    public IReadOnlyList<int[]> FeatureSets { get; init; } = [];

    /// <summary>The share of the rows, from the end, that is kept for the test.</summary>
    public double TestFraction { get; init; } = 0.2;

    public int Folds { get; init; } = 5;

    /// <summary>Whether the target is a running figure, whose naive forecast is its last known value.</summary>
    public bool IsCumulative { get; init; }
}
