using CiiStream.Analysis.Markup;
using CiiStream.Models;
using CiiStream.Training;
using static System.FormattableString;

namespace CiiStream.Analysis.Exploring;

/// <summary>The sections on models: how they did on the test rows, and how one of them responds to each feature.</summary>
internal sealed class ModelCharts(ModelCard card, Split split, Leaderboard board, ShownModel shown)
{
    private readonly ErrorMetrics? _errors = split.Test.Length > 0 ? ErrorMetrics.Of(split.Test, shown.Predict) : null;

    public IEnumerable<(string, string)> Tiles =>
    [
        ("Model", shown.IsGiven ? shown.Model.Card.Training?.Algorithm ?? "given" : shown.Name),
        ("Its test RMSE", Page.Number(_errors?.Rmse)),
        ("The baseline's", Page.Number(board.Baseline.Test?.Rmse)),
    ];

    /// <summary>A warning if the model does no better than the baseline; else null.</summary>
    public string? BaselineWarning => board.Baseline.Test?.Rmse <= _errors?.Rmse
        ? $"On the test rows {shown.Name} does no better than the baseline ({board.Baseline.Name}). Do not act on the curves."
        : null;

    /// <summary>Null without test rows.</summary>
    public Html? Comparison(Timeline timeline)
    {
        if (_errors is null)
        {
            return null;
        }

        double[] actual = [.. split.Test.Select(row => row.Target)];
        double[] predicted = [.. split.Test.Select(row => shown.Predict(row.Features))];
        var both = Axis.Over($"actual {card.Target}", [.. actual, .. predicted]);
        var scatter = new Plot(both, both with { Title = "predicted" }, Plot.Half, 320)
            .ReferenceLine((both.Min, both.Min), (both.Max, both.Max)).Dots([.. actual.Zip(predicted)]);
        return Page.Section(
            "Models",
            Invariant($"Fitted on the first {split.Train.Length:#,0} rows, ")
            + (board.Winner.CvRmse is null ? "" : "ranked by cross-validation on those, ")
            + Invariant($"and tested on the last {split.Test.Length:#,0}.")
            + (shown.IsGiven ? $" {shown.Name} came as a file: if it was trained on these rows, its errors flatter it." : ""),
            Page.Columns(
                2,
                Page.Figure("Errors on the test rows", ErrorTable()),
                Page.Figure($"Actual against predicted, by {shown.Name}", scatter)),
            Page.Figure(
                $"The test rows: actual in blue, predicted in orange. The last is {Page.Number(actual[^1])}, "
                + $"predicted as {Page.Number(predicted[^1])}",
                timeline.Draw(split.Test, card.Target!, (actual, PlotColor.Main), (predicted, PlotColor.Accent))));
    }

    public Html Curves() => Page.Section(
        "Response curves",
        $"What {shown.Name} answers as one feature is swept and the others stay at their means, even those that would move "
        + "with it. Each has its own scale. They show what went together in the data, which need not be a cause.",
        Page.Columns(3, shown.Columns.Select(Curve)));

    private Html ErrorTable()
    {
        List<(string Name, ErrorMetrics Errors, PlotColor Ink)> rows =
        [
            .. board.All.Select(entry => entry.Model is null
                ? ($"baseline: {entry.Name}", entry.Test!, PlotColor.Faint)
                : (Label(entry), entry.Test!, !shown.IsGiven && entry == board.Winner ? PlotColor.Accent : PlotColor.Main)),
        ];
        if (shown.IsGiven)
        {
            rows.Insert(0, ("the given file", _errors!, PlotColor.Accent));
        }

        var max = rows.Max(row => row.Errors.Rmse);
        return Page.Table(["model", "RMSE", "MAE", "R²"], rows.Select(row => (row.Name, (IEnumerable<Html>)
            [Page.Bar(row.Errors.Rmse, max, row.Ink), Page.Cell(row.Errors.Mae), Page.Cell(row.Errors.R2)])));

        string Label(Placing entry) => entry.Columns.Length == card.Features.Count
            ? entry.Name
            : Invariant($"{entry.Name}, {entry.Columns.Length} features");
    }

    // The best trim comes from the model card, so that the chart and the advice agree.
    private Html Curve(int feature)
    {
        var name = card.Features[feature];
        var curve = ResponseCurve.Of(shown.Predict, split.Train, feature);
        var isTrim = card.BindingOf(name)?.Field.Name == "trim_m";
        double[] marks = isTrim && shown.Model.Card.BestTrimM is { } trim ? [trim] : [];
        var plot = new Plot(
            Axis.Over(name, [.. curve.Points.Select(point => point.Input), .. marks], maxSteps: 4),
            Axis.Over(card.Target!, curve.Points.Select(point => point.Answer), maxSteps: 5),
            Plot.Third, 230).Line(curve.Points);
        return marks is [var best]
            ? Page.Figure(name, plot.Mark(best, Invariant($"best trim {best:0.00} m")))
            : Page.Figure(isTrim ? $"{name}: no best trim for the advice" : name, plot);
    }
}
