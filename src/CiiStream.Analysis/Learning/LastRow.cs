using CiiStream.Core.Text;
using CiiStream.Models;
using CiiStream.Training;

namespace CiiStream.Analysis.Learning;

/// <summary>The last values of a cumulative target. For a whole year's CII to date, they are the year's CII and rating.</summary>
internal static class LastRow
{
    /// <summary>Empty unless the target is cumulative and there is a test part.</summary>
    public static Field[] Fields(TrainingData data, Split split, TrainedModel trained)
    {
        if (!trained.IsCumulative || trained.LastPrediction is not { } predicted)
        {
            return [];
        }

        var last = split.Test[^1];
        var limits = last.Context.Time is { } time
            && data.Card.BindingOf(data.Card.Target!)?.Field.Name == FeatureBinding.YearToDateCii
            ? data.Ship?.RequirementIn(time.Year)?.Boundaries
            : null;
        return
        [
            new("last_actual", last.Target),
            new("last_predicted", predicted),
            new("last_baseline", split.NaiveGuess(isCumulative: true)),
            new("last_actual_rating", limits?.RatingOf(last.Target)?.ToString()),
            new("last_predicted_rating", limits?.RatingOf(predicted)?.ToString()),
        ];
    }
}
