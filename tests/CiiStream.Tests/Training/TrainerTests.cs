using CiiStream.Core;
using CiiStream.Models;
using CiiStream.Training;
using static CiiStream.Tests.Training.SampleTables;

namespace CiiStream.Tests.Training;

public class TrainerTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Exported_file_finds_the_plane_behind_the_rows(int seed)
    {
        var (file, _) = Train(Rows(seed, x => 7 + (2 * x[0]) - (3 * x[1]) + x[2]), Card, new(Algorithm.Linear));
        using var model = OnnxModel.Load(file, "m.onnx");
        Assert.Equal(7 + 20 - 60 + 30, model.Predict([10, 20, 30])!.Value, 1e-4);
    }

    [Fact]
    public void Ridge_shrinks_a_standardised_weight_by_n_over_n_plus_alpha_and_leaves_the_intercept()
    {
        var model = LinearRegressor.Fit([new([9], 90), new([11], 110)], alpha: 2);
        Assert.Equal(100, model.Predict([10]), 1e-12);
        Assert.Equal(105, model.Predict([11]), 1e-12);
    }

    [Fact]
    public void Constant_and_repeated_features_do_no_harm()
    {
        Sample[] rows = [.. Enumerable.Range(0, 30).Select(i => new Sample([i, 0.1, 2 * i], 5 + i))];
        Assert.Equal(105, LinearRegressor.Fit(rows, alpha: 0).Predict([100, 0.3, 200]), 1e-9);
    }

    [Fact]
    public void Test_rows_do_not_touch_the_model()
    {
        var rows = Rows(1, x => x[0] * x[1]);
        Sample[] spoilt = [.. rows[..72], .. rows[72..].Select(_ => new Sample([1e4, 1e4, 1e4], -1))];
        using var model = OnnxModel.Load(Train(rows, Card, new(Algorithm.Ridge)).File, "a.onnx");
        using var other = OnnxModel.Load(Train(spoilt, Card, new(Algorithm.Ridge)).File, "b.onnx");
        Assert.Equal(model.Predict([1, 2, 3]), other.Predict([1, 2, 3]));
    }

    [Theory]
    [InlineData(0.3, 63)]
    [InlineData(0.25, 67)]
    [InlineData(0, 90)]
    public void Training_part_is_the_floor_of_its_share(double fraction, int rows)
    {
        var record = Train(Rows(1, x => x[0]), Card, new(Algorithm.Linear) { TestFraction = fraction }).Card.Training!;
        Assert.Equal((rows, 90 - rows, fraction > 0), (record.TrainRows, record.TestRows, record.TestRmse is not null));
    }

    [Fact]
    public void Features_that_give_the_target_away_are_named()
    {
        Assert.StartsWith("a and c give y away", TargetLeakage.Warning(Card, Rows(1, x => 3 * x[0] / x[2])));
        Assert.StartsWith("b gives y away", TargetLeakage.Warning(Card, Rows(1, x => 4 - x[1])));
        Assert.Null(TargetLeakage.Warning(Card, Rows(1, x => x[0] + (5 * Math.Sin(1e3 * x[1])))));

        var named = new ModelCard { Features = ["speed_kn", "distance_nm", "fuel_t"], Target = "cii" };
        Assert.StartsWith(
            "fuel_t and distance_nm give cii away", TargetLeakage.Warning(named, Rows(1, x => Math.Sin(1e3 * x[0]))));
    }

    [Fact]
    public void Too_few_rows_are_refused() => Assert.Contains(
        "4 are left to train on, and 5 are needed",
        Assert.Throws<InputException>(() => Train(Rows(1, x => x[0])[..5], Card, new(Algorithm.Ridge))).Message);
}
