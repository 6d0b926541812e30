using CiiStream.Core.Text;

namespace CiiStream.Core.Windows;

/// <summary>The named values by which a day's models are judged. An error is the meter less the model.</summary>
internal static class ScoreFields
{
    public static IReadOnlyList<WindowFields.Column> All { get; } =
    [
        new("predicted_ytd_cii", w => w.Score?.PredictedYearToDateCii),
        new("out_of_range", w => FieldValue.List((w.Score?.Outliers ?? []))),
        new("cii_error", w => w.Cii - w.Score?.PredictedCii),
        new("fuel_error_t", w => w.FuelTonnes - w.Score?.ExpectedFuelTonnes),
        new("shadow_model", w => w.Score?.Shadow?.Model),
        new("shadow_predicted_cii", w => w.Score?.Shadow?.PredictedCii),
        new("shadow_expected_fuel_t", w => w.Score?.Shadow?.ExpectedFuelTonnes),
        new("shadow_predicted_ytd_cii", w => w.Score?.Shadow?.PredictedYearToDateCii),
        new("shadow_cii_error", w => w.Cii - w.Score?.Shadow?.PredictedCii),
        new("shadow_fuel_error_t", w => w.FuelTonnes - w.Score?.Shadow?.ExpectedFuelTonnes),
    ];
}
