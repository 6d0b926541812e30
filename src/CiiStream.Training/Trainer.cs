using CiiStream.Core;
using CiiStream.Models;

namespace CiiStream.Training;

/// <summary>An ONNX file and the card in it.</summary>
internal sealed record TrainedModel(byte[] File, ModelCard Card)
{
    public required Leaderboard Leaderboard { get; init; }

    /// <summary>Of the exported graph, run by ONNX Runtime. Null without a test part.</summary>
    public required ErrorMetrics? Test { get; init; }

    /// <summary>For the last test row. Null without a test part.</summary>
    public required double? LastPrediction { get; init; }

    /// <summary>Whether the target was taken as a running figure.</summary>
    public required bool IsCumulative { get; init; }
}

/// <summary>Chooses and fits a model on the first rows, exports it, and tests the exported graph on the last.</summary>
internal static class Trainer
{
    /// <summary>Completes <paramref name="card"/> with what was learned. The same input gives the same bytes.</summary>
    /// <exception cref="InputException">There are too few rows or too many, or their numbers do not fit a float.</exception>
    public static TrainedModel Train(Split split, ModelCard card, TrainingOptions options)
    {
        var isCumulative = options.IsCumulative || IsCumulative(card);
        string[] fields = [.. card.Features.Select(name => FieldOf(card, name))];
        var board = Leaderboard.Of(split, options with { IsCumulative = isCumulative, Fields = fields });
        var winner = board.Winner;
        var model = board.Winner.Model!;
        Sample[] train = [.. split.Train.Select(row => row.Only(winner.Columns))];
        Sample[] test = [.. split.Test.Select(row => row.Only(winner.Columns))];
        card = card with { Features = [.. winner.Columns.Select(i => card.Features[i])] };

        using var exported = OnnxModel.Load(OnnxGraph.Export(model, card), "the new model");
        _ = Score(train[0].Features);
        var errors = test.Length > 0 ? ErrorMetrics.Of(test, Score) : null;
        card = card with
        {
            Ranges = card.Features.Index().ToDictionary(feature => feature.Item, feature => RangeOf(feature.Index)),
            BestTrimM = board.IsBaselineAsGood ? null : BestTrim(card, model, train),
            Training = new(winner.Name, winner.Settings, train.Length, test.Length, errors?.Rmse, errors?.Mae, errors?.R2),
            TrainedFrom = split.Train.Min(row => row.Context.Time)?.Date,
            TrainedUntil = split.Train.Select(row => row.Context.Time?.Date).Where(day => day < DateTime.MaxValue.Date).Max()
                ?.AddDays(1),
            Warning = TargetLeakage.Warning(card, train),
        };
        return new(OnnxGraph.Export(model, card), card)
        {
            Leaderboard = board,
            Test = errors,
            LastPrediction = test is [.., var last] ? Score(last.Features) : null,
            IsCumulative = isCumulative,
        };

        Extent RangeOf(int i) => new(train.Min(row => row.Features[i]), train.Max(row => row.Features[i]));

        double Score(double[] features) => exported.Predict(features)
            ?? throw new InputException("The numbers are too large or too small for floats. Give them in other units.");
    }

    /// <summary>Whether the target's name says that it is a running figure.</summary>
    public static bool IsCumulative(ModelCard card) =>
        card.Target!.ToUpperInvariant().Split('_', ' ').Any(word => word is "YTD" or "CUMULATIVE");

    private static double? BestTrim(ModelCard card, Regressor model, Sample[] rows)
    {
        var trim = card.Features.Select(name => FieldOf(card, name)).ToList().IndexOf("trim_m");
        return trim >= 0 && FieldOf(card, card.Target!) is FeatureBinding.Cii or FeatureBinding.Fuel or "co2_t" or "fuel_t_per_nm"
            && ResponseCurve.Of(model.Predict, rows, trim).ClearMinimum is { } best
            ? Math.Round(best, 2)
            : null;
    }

    private static string FieldOf(ModelCard card, string name) => card.BindingOf(name)?.Field.Name ?? name;
}
