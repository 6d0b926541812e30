using CiiStream.Core.Text;
using CiiStream.Models;
using CiiStream.Training;
using static CiiStream.Tests.Training.SampleTables;

namespace CiiStream.Tests.Training;

public class ExportTests
{
    public static TheoryData<string> Algorithms => [.. Vocabulary.Names<Algorithm>().Except(["best", "daily", "segments"])];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void File_agrees_with_its_trainer_and_is_the_same_each_time(string algorithm)
    {
        var rows = Rows(1, x => (x[0] * x[1] / 40) + Math.Sqrt(x[2]));
        foreach (var selection in new[] { Selection.Hand, Selection.Pca })
        {
            var recipe = RecipeFor(algorithm) with { Selection = selection };
            var trained = Train(rows, Card, recipe);
            AssertAgreement(trained, [.. rows, .. Rows(2, _ => 0)]);
            Assert.Equal(trained.File, Train(rows, Card, recipe).File);
        }
    }

    [Theory]
    [InlineData("forest")]
    [InlineData("boosted")]
    public void Trees_agree_on_their_very_thresholds(string algorithm)
    {
        Sample[] rows = [.. Enumerable.Range(0, 60).Select(i => new Sample([0.2 * (i % 20), 0, 0], i % 20))];
        AssertAgreement(
            Train(rows, Card, RecipeFor(algorithm)), Enumerable.Range(0, 40).Select(i => new Sample([0.1 * i, 0, 0], 0)));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Constant_target_is_predicted_from_repeated_rows(string algorithm)
    {
        Sample[] rows = [.. Enumerable.Range(0, 20).Select(i => new Sample([i % 2, 3, i % 2], 7))];
        Assert.Equal(0, Train(rows, Card, RecipeFor(algorithm)).Test!.Rmse, 1e-3);
    }

    [Theory]
    [InlineData("forest")]
    [InlineData("ann")]
    public void Another_seed_gives_another_model(string algorithm)
    {
        var (rows, plain) = (Rows(1, x => x[0] * x[1]), new Candidate(RecipeFor(algorithm).Algorithm));
        Assert.NotEqual(plain.Fit(rows).Predict([5, 6, 7]), plain.With(Setting.Seed, 1).Fit(rows).Predict([5, 6, 7]));
    }

    private static TrainingOptions RecipeFor(string algorithm) => new(Vocabulary.Parse<Algorithm>(algorithm)!.Value);

    private static void AssertAgreement(TrainedModel trained, IEnumerable<Sample> rows)
    {
        using var model = OnnxModel.Load(trained.File, "m.onnx");
        var fitted = trained.Leaderboard.Winner.Model!;
        Assert.All(rows, row => Assert.Equal(fitted.Predict(row.Features), model.Predict(row.Features)!.Value, 1e-4));
    }
}
