using CiiStream.Core.Metering;

namespace CiiStream.Core.Windows;

/// <summary>
/// The models' predictions for one day. <paramref name="Model"/> gives the name and hash of each model that made one.
/// </summary>
public sealed record DayScore(double? PredictedCii, double? ExpectedFuelTonnes, string Model)
{
    /// <summary>The predicted CII of the year up to and including this day; null unless a model has that target.</summary>
    public double? PredictedYearToDateCii { get; init; }

    /// <summary>The features that lay far outside what a model was trained on.</summary>
    public IReadOnlyList<string> Outliers { get; init; } = [];

    /// <summary>The trim at which a model finds that the ship burns least.</summary>
    public double? BestTrimM { get; init; }

    /// <summary>The predictions of the shadow models, which are on trial. No other result depends on them.</summary>
    public DayScore? Shadow { get; init; }
}

/// <summary>Scores days with models for the pipeline. It may be called from several threads at once.</summary>
public interface IDayScorer
{
    /// <summary>Null when no model serves the ship or the day lacks a feature; the latter gives a notice.</summary>
    DayScore? Score(Window day, Action<Notice> notify);
}
