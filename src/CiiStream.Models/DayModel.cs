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
    // A model of hours has seen no port.
    private const double LeastShareAtSeaForHours = 0.9;

    private readonly Meaning?[] _features;
    private readonly Meaning? _target;

    public DayModel(OnnxModel model, Ship? ship, Func<Ship, string, string?>? columnMeaning)
    {
        Model = model;
        _features = [.. model.Card.Features.Select(Resolve)];
        _target = Resolve(model.Card.Target!);
        Result = _target?.Field.Name switch
        {
            Meaning.Fuel or Meaning.FuelPerMile => Meaning.Fuel,
            Meaning.Cii or Meaning.YearToDateCii => _target.Field.Name,
            _ => null,
        };
        Misfit = Result is null
            ? $"its target {Vocabulary.Quote(model.Card.Target)} is neither {Meaning.Cii} nor "
                + $"{Meaning.Fuel}, {Meaning.FuelPerMile} or {Meaning.YearToDateCii}"
            : Array.IndexOf(_features, null) is >= 0 and var i
                ? $"its feature {Vocabulary.Quote(model.Card.Features[i])} is no field of a day "
                    + "and no column of the ship's layout"
                : null;

        Meaning? Resolve(string name) => model.Card.MeaningOf(name, ship, columnMeaning);
    }

    public OnnxModel Model { get; }

    /// <summary>
    /// The field that its answers compare with: <see cref="Meaning.Cii"/>, <see cref="Meaning.Fuel"/> or the year's CII.
    /// </summary>
    public string? Result { get; }

    /// <summary>Why it can score no day of this ship; null if it may.</summary>
    public string? Misfit { get; }

    /// <summary>
    /// In the unit of <see cref="Result"/>, for the part of the day that has data, with the features far out of range.
    /// </summary>
    public (double Value, List<string> Outliers)? Predict(Window day, Action<Notice> notify)
    {
        if (Misfit is not null)
        {
            return Decline(Misfit);
        }

        // Models learn from whole days or hours, so the day is scored as one of those at the same pace.
        var (hours, isHourly) = (day.Coverage * (day.End - day.Start).TotalHours, Model.Card.Period is Period.Hour);
        var rows = isHourly ? hours : hours / 24;
        if (rows is not > 0 || (_target!.Field.Name != Meaning.Fuel && day.DistanceNm <= 0)
            || (isHourly && day.HoursUnderWay < LeastShareAtSeaForHours * hours))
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
                { } answer => (answer * (_target.IsTotal ? rows : _target.Field.Name == Meaning.FuelPerMile ? day.DistanceNm : 1),
                    Model.Card.Outliers(row)),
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
}
