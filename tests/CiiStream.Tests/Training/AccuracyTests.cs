using CiiStream.Core.Text;
using CiiStream.Training;
using static CiiStream.Tests.Training.SampleTables;

namespace CiiStream.Tests.Training;

/// <summary>On a real ship's hours, against the figures of scikit-learn and SciPy.</summary>
public class AccuracyTests
{
    [Fact]
    public void Vif_and_eigenvalues_match()
    {
        var rows = LpgHours(6);
        Assert.Equal([18.110, 1.639, 1.353, 1.300, 1.152, 20.426], Collinearity.Vif(rows).Select(vif => Math.Round(vif, 3)));
        Assert.Equal(
            [2.3043, 1.3033, 1.0116, 0.7892, 0.5658, 0.0258],
            Collinearity.Eigenvalues(rows).Select(value => Math.Round(value, 4)));
    }

    [Theory]
    [InlineData("ridge", "alpha", 1, 3.9083, 2.8491, 1e-4)]
    [InlineData("lasso", "alpha", 0.1, 3.9079, 2.8457, 1e-4)]
    [InlineData("svr", "c", 10, 2.983, 1.760, 1e-3)]
    public void Only_optimum_is_found(string name, string setting, double value, double five, double six, double within)
    {
        var candidate = new Candidate(Vocabulary.Parse<Algorithm>(name)!.Value)
            .With(Vocabulary.Parse<Setting>(setting)!.Value, value);
        Assert.Equal(five, TestRmse(candidate, features: 5), within);
        Assert.Equal(six, TestRmse(candidate, features: 6), within);
    }

    [Theory]
    [InlineData("forest", 3.06, 1.86)]
    [InlineData("boosted", 2.83, 1.75)]
    [InlineData("ann", 2.93, 1.67)]
    public void Algorithm_is_within_five_percent_or_better(string name, double five, double six)
    {
        var candidate = new Candidate(Vocabulary.Parse<Algorithm>(name)!.Value);
        Assert.InRange(TestRmse(candidate, features: 5), 0, 1.05 * five);
        Assert.InRange(TestRmse(candidate, features: 6), 0, 1.05 * six);
    }

    [Theory]
    [InlineData(5, 3.0)]
    [InlineData(6, 1.8)]
    public void Best_reaches_its_mark(int features, double mark) =>
        Assert.InRange(Leaderboard.Of(Split.Last(LpgHours(features), 0.25), new(Algorithm.Best)).Winner.Test!.Rmse, 0, mark);

    [Fact]
    public void Vif_drops_the_shaft_speed_and_pca_needs_four_components()
    {
        var (rows, all) = (LpgHours(6), Enumerable.Range(0, 6).ToArray());
        Assert.Equal([0, 1, 2, 3, 4], InputSet.Choose(Selection.Vif, all, rows).Columns);
        Assert.Equal(4, InputSet.Choose(Selection.Pca, all, rows).Components);
    }

    private static double TestRmse(Candidate candidate, int features)
    {
        var split = Split.Last(LpgHours(features), 0.25);
        return ErrorMetrics.Of(split.Test, candidate.Fit(split.Train).Predict).Rmse;
    }
}
