using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Models;

namespace CiiStream.Training;

internal enum Algorithm
{
    Linear,
    Ridge,
}

/// <summary>How to train.</summary>
internal sealed record Recipe(Algorithm Algorithm)
{
    /// <summary>The ridge penalty; null to choose it by cross-validation.</summary>
    public double? Alpha { get; init; }

    /// <summary>The share of the rows, from the end, that is kept for the test.</summary>
    public double TestFraction { get; init; } = 0.2;
}

/// <summary>Fits a model on the first rows, exports it, and tests the exported graph on the last.</summary>
internal static class Trainer
{
    private static readonly double[] Alphas = [0.01, 0.1, 1, 10, 100];

    /// <summary>The ONNX file, and <paramref name="card"/> as completed in it. The same input gives the same bytes.</summary>
    /// <exception cref="InputException">There are too few rows, or their numbers do not fit a float.</exception>
    public static (byte[] File, ModelCard Card) Train(Sample[] rows, ModelCard card, Recipe recipe)
    {
        // In decimal, since 90 × (1 − 0.3) is just under 63 in binary.
        var split = (int)(rows.Length * (1 - (decimal)recipe.TestFraction));
        var (train, test) = (rows[..split], rows[split..]);
        var fewest = Math.Max(CrossValidation.Folds, card.Features.Count + 1);
        if (train.Length < fewest)
        {
            throw new InputException(
                $"Of {rows.Length} usable rows, {train.Length} are left to train on, and {fewest} are needed. "
                + "Give more rows, fewer features or a smaller test fraction.");
        }

        var (regressor, settings) = Fit(train, recipe);
        using var exported = OnnxModel.Load(OnnxGraph.Export(regressor, card), "the new model");
        _ = Score(train[0].Features);
        var errors = test.Length > 0 ? Errors.Of(test, Score) : null;
        card = card with
        {
            Training = new(recipe.Algorithm.Name(), settings, train.Length, test.Length, errors?.Rmse, errors?.Mae, errors?.R2),
            Warning = GiveAway.Warning(card, train),
        };
        return (OnnxGraph.Export(regressor, card), card);

        double Score(double[] features) => exported.Predict(features)
            ?? throw new InputException("The numbers are too large or too small for floats. Give them in other units.");
    }

    private static (Regressor, Dictionary<string, double> Settings) Fit(Sample[] rows, Recipe recipe)
    {
        if (recipe.Algorithm == Algorithm.Linear)
        {
            return (LinearRegressor.Fit(rows, alpha: 0), []);
        }

        var alpha = recipe.Alpha ?? CrossValidation.Best(Alphas, rows, LinearRegressor.Fit);
        return (LinearRegressor.Fit(rows, alpha), new() { ["alpha"] = alpha });
    }
}
