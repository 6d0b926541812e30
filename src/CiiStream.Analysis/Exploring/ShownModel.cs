using CiiStream.Core;
using CiiStream.Models;
using CiiStream.Training;

namespace CiiStream.Analysis.Exploring;

/// <summary>The model whose predictions the report charts.</summary>
/// <param name="Columns">The features that it takes, by their position in the table.</param>
/// <param name="IsGiven">Whether it came as a file, so that its training rows are unknown.</param>
internal sealed record ShownModel(string Name, OnnxModel Model, int[] Columns, bool IsGiven)
{
    public static ShownModel Given(OnnxModel model) => new(model.Id, model, [.. Enumerable.Range(0, model.Width)], IsGiven: true);

    public static ShownModel Fitted(OnnxModel model, TrainedModel trained) =>
        new(trained.Leaderboard.Winner.Name, model, trained.Leaderboard.Winner.Columns, IsGiven: false);

    /// <param name="features">All features of the table, including those that the model does not take.</param>
    public double Predict(double[] features) => Model.Predict([.. Columns.Select(i => features[i])])
        ?? throw new InputException($"{Name} gives no number for some of these rows. Check its features and their units.");
}
