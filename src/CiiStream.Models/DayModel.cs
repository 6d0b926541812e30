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
    private readonly OnnxModel _model;
    private readonly Meaning?[] _features;
    private readonly Meaning? _target;

    public DayModel(OnnxModel model, Ship ship, Func<Ship, string, string?>? columnMeaning)
    {
        _model = model;
        _features = [.. model.Card.Features.Select(Resolve)];
        _target = Resolve(model.Card.Target!) is { Field.Name: Meaning.Cii or Meaning.Fuel } target ? target : null;

        Meaning? Resolve(string name) => model.Card.MeaningOf(name, ship, columnMeaning);
    }

    public string Id => _model.Id;

    /// <summary><see cref="Meaning.Cii"/>, <see cref="Meaning.Fuel"/>, or null for any other target.</summary>
    public string? Target => _target?.Field.Name;

    /// <summary>In the unit of the target's field, for the part of the day that has data.</summary>
    public double? Predict(Window day, Action<Notice> notify)
    {
        if (_target is null)
        {
            return Decline($"its target {Vocabulary.Quote(_model.Card.Target)} is neither {Meaning.Cii} nor {Meaning.Fuel}");
        }

        // Models learn from whole days, so a part of one is scored as a whole day at the same pace.
        var share = day.Coverage * (day.End - day.Start).TotalDays;
        if (share is not > 0 || (Target == Meaning.Cii && day.DistanceNm <= 0))
        {
            return null;
        }

        var row = new double[_features.Length];
        for (var i = 0; i < row.Length; i++)
        {
            if (_features[i] is not { } feature)
            {
                return Decline($"its feature {Vocabulary.Quote(_model.Card.Features[i])} is no field of a day "
                    + "and no column of the ship's layout");
            }

            if (feature.Field.Of(day).Number is not { } value)
            {
                var isRestingInPort = day.HoursUnderWay <= 0 && !feature.IsTotal;
                return isRestingInPort ? null : Decline($"the day has no {feature.Field.Name}");
            }

            row[i] = value * feature.Scale / (feature.IsTotal ? share : 1);
        }

        try
        {
            return (_model.Predict(row) / _target.Scale) switch
            {
                null => Decline("its answer is not a number"),
                < 0 and var answer => Decline(Invariant($"{Target} cannot be {answer:0.###}")),
                var answer => answer * (_target.IsTotal ? share : 1),
            };
        }
        catch (InputException failure)
        {
            // A model that fails must not end the ship's stream.
            return Decline(failure.Message);
        }

        double? Decline(string reason)
        {
            notify(new(NoticeKind.NoPrediction, day.Start, $"no prediction from {Vocabulary.Printable(Id)}: {reason}"));
            return null;
        }
    }
}
