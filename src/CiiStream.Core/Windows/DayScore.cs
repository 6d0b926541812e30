using CiiStream.Core.Metering;

namespace CiiStream.Core.Windows;

/// <summary>A day as models see it. <paramref name="Model"/> gives the name and hash of each model that spoke.</summary>
public sealed record DayScore(double? PredictedCii, double? ExpectedFuelTonnes, string Model)
{
    public double? PredictedYearToDateCii { get; init; }

    /// <summary>The features that lay far outside what a model was trained on.</summary>
    public IReadOnlyList<string> Outliers { get; init; } = [];

    /// <summary>The trim at which a model finds that the ship burns least.</summary>
    public double? BestTrimM { get; init; }

    /// <summary>What the candidates say. Nothing else depends on it.</summary>
    public DayScore? Shadow { get; init; }
}

/// <summary>Where the pipeline meets the models. Ships may be scored from several threads at once.</summary>
public interface IDayScorer
{
    /// <summary>Null when no model serves the ship or the day lacks a feature; the latter gives a notice.</summary>
    DayScore? Score(Window day, Action<Notice> notify);
}
