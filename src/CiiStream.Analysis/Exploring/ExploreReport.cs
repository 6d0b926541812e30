using CiiStream.Analysis.Learning;
using CiiStream.Analysis.Markup;
using CiiStream.Core.Text;
using CiiStream.Training;
using static System.FormattableString;

namespace CiiStream.Analysis.Exploring;

/// <summary>The page that <c>explore</c> writes.</summary>
internal sealed class ExploreReport(TrainingData data, Split split, TrainedModel trained, ShownModel shown)
{
    public string ToHtml(IEnumerable<string> notes)
    {
        var timeline = new Timeline(data.Rows);
        var rows = new DataCharts(data, timeline);
        var models = new ModelCharts(data.Card, split, trained.Leaderboard, shown);
        var source = Path.GetFileName(Path.TrimEndingDirectorySeparator(data.Source));
        string?[] warnings = [shown.Model.Card.Note, shown.Model.Card.Warning ?? trained.Card.Warning, models.BaselineWarning];
        return Page.Of(
            $"{data.Card.Target} of {data.Card.Ship?.Id ?? source}",
            string.Join(", ", new[] { $"From {source}", timeline.Span }.OfType<string>()),
            Page.Tiles([("Rows", Invariant($"{data.Rows.Length:#,0}")), ($"Median {data.Card.Target}", Median), .. models.Tiles]),
            Page.Warnings(warnings.OfType<string>().Select(Vocabulary.Printable)),
            Page.Notes(notes),
            rows.Target(),
            rows.Correlations(),
            rows.Multicollinearity(),
            models.Comparison(timeline),
            models.Curves());
    }

    private string Median => Page.Number(MathNet.Numerics.Statistics.Statistics.Median(data.Rows.Select(row => row.Target)));
}
