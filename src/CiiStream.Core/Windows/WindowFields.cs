using CiiStream.Core.Causes;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Voyages;

namespace CiiStream.Core.Windows;

/// <summary>The named values of a window: the one list behind JSON, CSV, InfluxDB and the models' features.</summary>
internal sealed class WindowFields
{
    private readonly IReadOnlyList<Column> _ofDays;
    private readonly IReadOnlyList<Column> _ofVoyages;

    /// <summary>The fields for these ships, which differ only in the grades that they burn.</summary>
    public WindowFields(IEnumerable<Ship> ships)
    {
        var grades = ships.SelectMany(ship => ship.FuelUses).Select(use => use.Grade.Name).Distinct()
            .Order(StringComparer.Ordinal);
        All =
        [
            new("fuel_t", w => w.FuelTonnes),
            new("co2_t", w => w.Co2Tonnes),
            new("distance_nm", w => w.DistanceNm),
            new("hours_under_way", w => w.HoursUnderWay),
            new("coverage", w => w.Coverage),
            new("cii", w => w.Cii),
            new("uncorrected_cii", w => w.UncorrectedCii),
            new("required_cii", w => w.Requirement?.RequiredCii),
            new("rating", w => w.Rating?.ToString()),
            new("custom_rating", w => w.CustomRating?.ToString()),
            new("advice", w => FieldValue.List(w.Advice.Select(advice => advice.Id))),
            new("ytd_cii", w => w.YearToDate?.Cii),
            new("ytd_rating", w => w.YearToDate?.Rating?.ToString()),
            new("predicted_cii", w => w.Score?.PredictedCii),
            new("expected_fuel_t", w => w.Score?.ExpectedFuelTonnes),
            new("model", w => w.Score is { Model: [_, ..] model } ? model : null),
            .. Signals.Means.Select(mean => new Column(mean.Field, w => w.Mean(mean.Signal))),
            new("head_wind_ms", w => w.Mean(Signal.WindAngle) is { } angle
                ? w.Mean(Signal.WindSpeed) * double.CosPi(angle / 180)
                : null),
            new("latitude_deg", w => w.Position?.Latitude),
            new("longitude_deg", w => w.Position?.Longitude),
            .. Enum.GetValues<Consumer>().Where(consumer => consumer != Consumer.Unspecified)
                .Select(consumer => Fuel(consumer.Name(), use => use.Consumer == consumer)),
            .. grades.Select(grade => Fuel(grade, use => use.Grade.Name == grade)),
            new("unpaired_fuel_t", w => w.UnpairedFuelTonnes),
            new("unpaired_distance_nm", w => w.UnpairedDistanceNm),
            new("repaired_hours", w => w.RepairedHours),
            new("fuel_basis", w => w.FuelTonnes is null ? null : w.FuelBasis),
        ];
        _ofDays =
        [
            .. All, .. ProjectionFields.All, .. ScoreFields.All, .. ChangeFields.All,
            new("review", w => w.Period is Period.Day ? FieldValue.List(w.Review) : default),
            new("days_to_review", w => w.DaysToReview),
        ];
        _ofVoyages = [.. VoyageFields.All, .. All];
    }

    /// <summary>What every window has, besides the ship and the start that identify it.</summary>
    public IReadOnlyList<Column> All { get; }

    public IReadOnlyList<Column> Of(Period period) =>
        period switch { Period.Day or Period.Year => _ofDays, Period.Voyage => _ofVoyages, _ => All };

    public IReadOnlyList<Field> Row(Window window)
    {
        var columns = Of(window.Period);
        var row = new Field[2 + columns.Count];
        row[0] = new("ship", window.Ship.Id);
        row[1] = new("start", window.Start);
        for (var i = 0; i < columns.Count; i++)
        {
            row[2 + i] = new(columns[i].Name, columns[i].Of(window));
        }

        return row;
    }

    /// <summary>The field of a grade or a consumer.</summary>
    public static string FuelOf(string name) => $"fuel_{name}_t";

    private static Column Fuel(string name, Func<FuelUse, bool> chosen) => new(FuelOf(name), w => w.FuelTonnesOf(chosen));

    internal sealed record Column(string Name, Func<Window, FieldValue> Of);
}
