using CiiStream.Core;
using CiiStream.Training;
using static CiiStream.Tests.Training.SampleTables;

namespace CiiStream.Tests.Training;

public class ChoosingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Test_rows_touch_neither_the_search_nor_the_choice_of_inputs(bool atRandom)
    {
        var rows = Rows(1, x => x[0] * x[1]);
        Sample[] spoilt = [.. rows[..72], .. rows[72..].Select(_ => new Sample([1e4, 1e4, 1e4], -1))];
        var recipe = atRandom
            ? new TrainingOptions(Algorithm.Best) { Search = Search.Random, Trials = 2, Selection = Selection.Pca }
            : new TrainingOptions(Algorithm.Best) { Selection = Selection.Lasso };
        Assert.Equal(Ranking(rows), Ranking(spoilt));

        (string, double?, double?)[] Ranking(Sample[] table) =>
        [
            .. Leaderboard.Of(Split.Last(table, 0.2), recipe).All
                .Select(line => (line.Name, line.CvRmse, line.Model?.Predict([.. line.Columns.Select(i => 9.0 + i)]))),
        ];
    }

    [Fact]
    public void Errors_are_those_worked_out_on_paper()
    {
        var errors = ErrorMetrics.Of([new([12], 10), new([19], 20), new([33], 30), new([40], 40)], x => x[0]);
        Assert.Equal((Math.Sqrt(3.5), 1.5), (errors.Rmse, errors.Mae));
        Assert.Equal(8.75, errors.MapePct!.Value, 1e-9);
        Assert.Equal(4, errors.TotalErrorPct!.Value, 1e-9);
        Assert.Equal(0.972, errors.R2!.Value, 1e-9);
        Assert.Equal(0.958, errors.AdjustedR2(inputs: 1)!.Value, 1e-9);
        Assert.Null(errors.AdjustedR2(inputs: 3));
        Assert.Null(ErrorMetrics.Of([new([1], 0), new([1], 2)], x => x[0]).MapePct);
    }

    [Theory]
    [InlineData("cii", "mean", 5)]
    [InlineData("ytd_cii", "last_value", 1.5)]
    public void Baseline_is_the_mean_or_for_a_running_figure_its_last_value(string target, string name, double mae)
    {
        Sample[] rows = [.. Enumerable.Range(1, 10).Select(i => new Sample([i % 3, 0, 0], i))];
        var baseline = Train(rows, Card with { Target = target }, new(Algorithm.Ridge)).Leaderboard.Baseline;
        Assert.Equal((name, mae), (baseline.Name, baseline.Test!.Mae));
    }

    [Fact]
    public void No_voyage_lies_on_both_sides_of_a_split()
    {
        var split = Split.Last([.. "aaaabbbacccccdddeeee".Select(voyage => new Sample([0], 0, $"{voyage}"))], 0.3);
        Assert.Equal("dddeeee", Voyages(split.Test));
        Assert.Equal(["aaaaa", "bbb", "ccccc"], Split.Folds(split.Train, 5).Select(fold => Voyages(fold.Test)));
        Assert.Contains("too few voyages", Assert.Throws<InputException>(() => Split.Last(split.Train[..5], 0.3)).Message);

        static string Voyages(Sample[] rows) => string.Concat(rows.Select(row => row.Voyage));
    }

    [Fact]
    public void Lasso_keeps_what_matters_and_the_card_names_only_that()
    {
        var card = Train(Rows(1, x => x[0] - x[2]), Card, new(Algorithm.Linear) { Selection = Selection.Lasso }).Card;
        Assert.Equal(["a", "c"], card.Features);
        Assert.Equal(["a", "c"], card.Ranges.Keys.Order());
    }

    [Fact]
    public void Vif_drops_constants_and_the_later_of_two_copies()
    {
        Sample[] rows = [.. Rows(1, x => x[0]).Select(row => row with { Features = [.. row.Features, 5, 2 * row.Features[0]] })];
        Assert.Equal([true, false, false, true, true], Collinearity.Vif(rows).Select(double.IsPositiveInfinity));
        Assert.Equal([0, 1, 2], InputSet.Choose(Selection.Vif, [0, 1, 2, 3, 4], rows).Columns);
    }

    [Fact]
    public void Ranges_are_those_of_the_training_part()
    {
        Sample[] rows = [.. Enumerable.Range(1, 10).Select(i => new Sample([i, 0, 0], i))];
        Assert.Equal(new(1, 8), Train(rows, Card, new(Algorithm.Linear)).Card.Ranges["a"]);
    }

    [Theory]
    [InlineData("fuel_t", 1.5, 2, true)]
    [InlineData("fuel_t", 5, 2, false)]
    [InlineData("fuel_t", 1.5, 0.01, false)]
    [InlineData("speed_kn", 1.5, 2, false)]
    public void Best_trim_is_a_clear_dip_in_fuel_inside_the_range(string target, double bottom, double steepness, bool isFound)
    {
        var rows = Rows(1, x => 20 + (steepness * Math.Pow((x[1] / 10) - bottom, 2)) + (x[0] / 10));
        Array.ForEach(rows, row => row.Features[1] /= 10);
        var card = Train(rows, new() { Features = ["a", "trim_m", "c"], Target = target }, new(Algorithm.Ann)).Card;
        Assert.Equal(isFound, card.BestTrimM is not null);
        Assert.Equal(bottom, card.BestTrimM ?? bottom, 0.15);
    }

    [Fact]
    public void Models_past_the_limits_are_refused_before_they_are_fitted()
    {
        Assert.Contains("at most 50,000 rows", new Candidate(Algorithm.Svr).SizeError(rows: 50_001, width: 3));
        Assert.Contains("raise --leaf", new Candidate(Algorithm.Forest).SizeError(rows: 100_000, width: 3));
        Assert.Null(new Candidate(Algorithm.Boosted).SizeError(rows: 100_000, width: 3));
    }
}
