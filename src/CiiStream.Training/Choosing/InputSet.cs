using CiiStream.Core;

namespace CiiStream.Training;

/// <summary>The inputs that an algorithm gets from a table: some of its features, or their first principal components.</summary>
internal sealed class InputSet
{
    private const double MaxVif = 10;
    private const double ExplainedShare = 0.9;
    private const int LassoFolds = 10;
    private const int LassoSteps = 30;
    private const double MinLassoAlphaShare = 1e-3;

    private readonly Projection? _projection;

    private InputSet(int[] columns, Projection? projection = null)
    {
        Columns = columns;
        _projection = projection;
    }

    /// <summary>The features that the model needs, by their position in the table.</summary>
    public int[] Columns { get; }

    /// <summary>Null without PCA.</summary>
    public int? Components => _projection?.Axes.Length;

    public int Count => Components ?? Columns.Length;

    /// <exception cref="InputException">LASSO keeps nothing.</exception>
    public static InputSet Choose(Selection selection, int[] columns, Sample[] train) => selection switch
    {
        Selection.Vif => new(ByVif(columns, train)),
        Selection.Lasso => new(ByLasso(columns, Only(columns, train))),
        Selection.Pca => new(columns, ByPca(Moments.Of(Only(columns, train)))),
        _ => new(columns),
    };

    /// <summary>The table's rows as the algorithm sees them.</summary>
    public Sample[] Apply(Sample[] rows) => _projection is not { } projection
        ? Only(Columns, rows)
        : [.. Only(Columns, rows).Select(row => row with { Features = projection.Apply(projection.Scaler.Apply(row.Features)) })];

    /// <summary>Turns a model of those rows into one that takes <see cref="Columns"/>.</summary>
    public Regressor Wrap(Regressor model) => _projection is null ? model : new Projected(_projection, model);

    private static Sample[] Only(int[] columns, Sample[] rows) => [.. rows.Select(row => row.Only(columns))];

    private static int[] ByVif(int[] columns, Sample[] train)
    {
        // Of two features with the same VIF, the later one is dropped.
        var (worst, vif) = Collinearity.Vif(Only(columns, train)).Index().Reverse().MaxBy(feature => (float)feature.Item);
        return vif < MaxVif || columns.Length == 1 ? columns : ByVif([.. columns[..worst], .. columns[(worst + 1)..]], train);
    }

    private static int[] ByLasso(int[] columns, Sample[] rows)
    {
        var whole = Moments.Of(rows);
        var folds = Split.Folds(rows, LassoFolds).Select(fold => (Moments: Moments.Of(fold.Train), fold.Test)).ToList();
        var maxAlpha = whole.WithTarget.Max(Math.Abs);
        var alpha = Enumerable.Range(0, LassoSteps + 1)
            .Select(step => maxAlpha * Math.Pow(MinLassoAlphaShare, (double)step / LassoSteps))
            .MinBy(alpha => folds
                .Select(fold => ErrorMetrics.Of(fold.Test, LinearRegressor.FitLasso(fold.Moments, alpha).Predict))
                .Sum(errors => errors.Rmse * errors.Rmse));
        var weights = LinearRegressor.FitLasso(whole, alpha).Weights;
        return columns.Where((_, i) => weights[i] != 0).ToArray() is { Length: > 0 } kept
            ? kept
            : throw new InputException("LASSO finds no feature that helps. Give other features, or leave out --select.");
    }

    private static Projection ByPca(Moments moments)
    {
        var axes = moments.Axes();
        var count = Enumerable.Range(1, axes.Length).First(count => Variance(count) >= ExplainedShare * Variance(axes.Length));
        return new(moments.Scaler, [.. axes[..count].Select(axis => axis.Direction)]);

        double Variance(int count) => axes[..count].Sum(axis => axis.Variance);
    }

    private sealed record Projection(Scaler Scaler, double[][] Axes)
    {
        public double[] Apply(double[] scaled) => [.. Axes.Select(axis => Vectors.Dot(axis, scaled))];
    }

    private sealed class Projected(Projection projection, Regressor model) : Regressor(projection.Scaler)
    {
        protected override double PredictScaled(double[] scaled) => model.Predict(projection.Apply(scaled));

        protected override string AddScaledTo(OnnxGraph graph, string scaled) =>
            model.AddTo(graph, graph.Dense(scaled, projection.Axes, new double[projection.Axes.Length]));
    }
}
