using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Models;

/// <summary>The models that score one ship: at most one live and one in shadow for each kind of result.</summary>
internal sealed record ShipModels(IReadOnlyList<DayModel> Live, IReadOnlyList<DayModel> Shadow) : IDayScorer
{
    /// <summary>
    /// Picks one model for each result: the ship's own, else its group's, else a general one. Among equals the last wins.
    /// </summary>
    public static DayModel[] Choose(IEnumerable<OnnxModel> models, Ship ship, Func<Ship, string, string?>? columnMeaning) =>
    [
        .. models
            .Where(model => model.Card.Serves(ship))
            .OrderBy(model => (model.Card.Names(ship), !model.Card.IsGeneral))
            .Select(model => new DayModel(model, ship, columnMeaning))
            .GroupBy(model => model.Result, (_, sameResult) => sameResult.OrderBy(model => model.Incompatibility is null).Last())
            .OrderBy(model => model.Result, StringComparer.Ordinal),
    ];

    public DayScore? Score(Window day, Action<Notice> notify)
    {
        var live = ScoreWith(Live, day, notify);
        var shadow = ScoreWith(Shadow, day, notify);
        return shadow is null ? live : (live ?? new(null, null, "")) with { Shadow = shadow };
    }

    private static DayScore? ScoreWith(IReadOnlyList<DayModel> models, Window day, Action<Notice> notify)
    {
        DayScore? score = null;
        foreach (var model in models)
        {
            if (model.Predict(day, notify) is not var (answer, outliers))
            {
                continue;
            }

            var id = model.Model.Id;
            score = score is null ? new(null, null, id) : score with { Model = $"{score.Model} {id}" };
            score = model.Result switch
            {
                FeatureBinding.Cii => score with { PredictedCii = answer },
                // An estimated day's fuel came from this model, so comparing the two would be meaningless.
                FeatureBinding.Fuel => score with { ExpectedFuelTonnes = day.IsEstimated ? null : answer },
                _ => score with { PredictedYearToDateCii = answer },
            };
            score = score with { BestTrimM = model.Model.Card.BestTrimM ?? score.BestTrimM };
            foreach (var feature in outliers)
            {
                score = score with { Outliers = [.. score.Outliers.Union([feature])] };
                notify(new(NoticeKind.OutOfRange, day.Start, Vocabulary.Printable(
                    $"{feature} is far outside what {id} was trained on")));
            }
        }

        return score;
    }
}
