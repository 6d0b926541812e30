using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Models;

/// <summary>A model whose features and target have been matched to the fields of one ship's days.</summary>
internal sealed class DayModel
{
    // An hourly model was trained only on time under way.
    private const double MinShareAtSeaForHourlyModel = 0.9;

    private readonly FeatureBinding?[] _features;
    private readonly FeatureBinding? _target;

    public DayModel(OnnxModel model, Ship? ship, Func<Ship, string, string?>? columnMeaning)
    {
        Model = model;
        _features = [.. model.Card.Features.Select(Resolve)];
        _target = Resolve(model.Card.Target!);
        Result = _target?.Field.Name switch
        {
            FeatureBinding.Fuel or FeatureBinding.FuelPerMile => FeatureBinding.Fuel,
            FeatureBinding.Cii or FeatureBinding.YearToDateCii => _target.Field.Name,
            _ => null,
        };
        Incompatibility = FindMisfit();

        FeatureBinding? Resolve(string name) => model.Card.BindingOf(name, ship, columnMeaning);
    }

    public OnnxModel Model { get; }

    /// <summary>
    /// The field that its answers compare with: <see cref="FeatureBinding.Cii"/>, <see cref="FeatureBinding.Fuel"/>
    /// or the year's CII.
    /// </summary>
    public string? Result { get; }

    /// <summary>Why the model cannot score this ship's days; null if it can.</summary>
    public string? Incompatibility { get; }

    /// <summary>
    /// In the unit of <see cref="Result"/>, for the part of the day that has data, with the features far out of range.
    /// </summary>
    public (double Value, List<string> Outliers)? Predict(Window day, Action<Notice> notify)
    {
        if (Incompatibility is not null)
        {
            return Decline(Incompatibility);
        }

        // Models are trained on whole days or hours, so totals are scaled to one such row, and the prediction is scaled back.
        var hours = day.Coverage * (day.End - day.Start).TotalHours;
        var isHourly = Model.Card.Period is Period.Hour;
        var rows = isHourly ? hours : hours / 24;
        if (rows is not > 0 || (_target!.Field.Name != FeatureBinding.Fuel && day.DistanceNm <= 0)
            || (isHourly && day.HoursUnderWay < MinShareAtSeaForHourlyModel * hours))
        {
            return null;
        }

        var row = new double[_features.Length];
        for (var i = 0; i < row.Length; i++)
        {
            var feature = _features[i]!;
            if (feature.Field.Of(day).Number is not { } value)
            {
                var isRestingInPort = day.HoursUnderWay <= 0 && !feature.IsTotal;
                return isRestingInPort ? null : Decline($"the day has no {feature.Field.Name}");
            }

            row[i] = value * feature.Scale / (feature.IsTotal ? rows : 1);
        }

        try
        {
            return (Model.Predict(row) / _target.Scale) switch
            {
                null => Decline("its answer is not a number"),
                < 0 and var answer => Decline(Invariant($"{Result} cannot be {answer:0.###}")),
                { } answer => (answer * TargetMultiplier(_target, day, rows), Model.Card.Outliers(row)),
            };
        }
        catch (InputException failure)
        {
            // A model that fails must not end the ship's stream.
            return Decline(failure.Message);
        }

        (double, List<string>)? Decline(string reason)
        {
            notify(new(NoticeKind.NoPrediction, day.Start, $"no prediction from {Vocabulary.Printable(Model.Id)}: {reason}"));
            return null;
        }
    }

    private static double TargetMultiplier(FeatureBinding target, Window day, double rows) => target switch
    {
        { IsTotal: true } => rows,
        { Field.Name: FeatureBinding.FuelPerMile } => day.DistanceNm,
        _ => 1,
    };

    private string? FindMisfit()
    {
        if (Result is null)
        {
            return $"its target {Vocabulary.Quote(Model.Card.Target)} is neither {FeatureBinding.Cii} nor "
                + $"{FeatureBinding.Fuel}, {FeatureBinding.FuelPerMile} or {FeatureBinding.YearToDateCii}";
        }

        var unknown = Array.IndexOf(_features, null);
        return unknown >= 0
            ? $"its feature {Vocabulary.Quote(Model.Card.Features[unknown])} is no field of a day "
                + "and no column of the ship's layout"
            : null;
    }
}
