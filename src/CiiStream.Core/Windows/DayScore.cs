using CiiStream.Core.Metering;

namespace CiiStream.Core.Windows;

/// <summary>A day as models see it. <paramref name="Model"/> gives the name and hash of each model that spoke.</summary>
public sealed record DayScore(double? PredictedCii, double? ExpectedFuelTonnes, string Model);

/// <summary>Where the pipeline meets the models. Ships may be scored from several threads at once.</summary>
public interface IDayScorer
{
    /// <summary>Null when no model serves the ship or the day lacks a feature; the latter gives a notice.</summary>
    DayScore? Score(Window day, Action<Notice> notify);
}
