using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Drafting;

/// <summary>Writes a layout's meters.</summary>
internal sealed class FuelLines
{
    private readonly FleetFileBuilder _builder;
    private readonly List<FuelColumn> _meters;
    private readonly FuelColumn? _share;

    public FuelLines(IEnumerable<Column> columns, bool isDaily, FleetFileBuilder builder)
    {
        _builder = builder;
        var all = FuelColumn.FindAll(columns, isDaily, builder);
        var shares = all.Exists(meter => meter.FuelName is null) ? all.FindAll(IsShare) : [];
        _meters = MeterChoice.Choose([.. all.Except(shares)], builder);
        _share = shares.FirstOrDefault();
    }

    public IEnumerable<Column> Columns => _meters.Select(meter => meter.Column);

    public void Write(FuelUnits units, bool areDates)
    {
        if (_meters.Count == 0)
        {
            _builder.Warnings.Add("No column seems to meter fuel, so there will be distance but no CII. Add fuel to the layout.");
            return;
        }

        // One blank cell makes a sum of rates or counters missing, so those are summed only if there are too many meters.
        var sums = _meters.GroupBy(meter => (meter.Kind, meter.Consumer, meter.Unit, Fuel: meter.Grade ?? meter.FuelName,
            Own: meter.Kind is MeterKind.Amount || _meters.Count > Ship.MaxMeters ? null : meter.Column));
        _builder.Line("fuel = [");
        foreach (var sum in sums)
        {
            var meter = sum.First();
            var isDaysAmount = areDates && meter.Unit?.EndsWith("/day", StringComparison.Ordinal) is true;
            _builder.Guess(isDaysAmount ? "an amount, as each row is a day" : meter.Reason);
            var sameKind = _meters.FindAll(each => each.Kind == meter.Kind);
            var unit = isDaysAmount ? meter.Unit!.Split('/')[0] : units.Of(meter, sameKind);
            var kind = meter.Kind switch
            {
                MeterKind.Counter => "counter",
                _ when unit.Contains('/') => "rate",
                _ when unit is FleetFileBuilder.Blank => meter.Kind?.Name() ?? FleetFileBuilder.Blank,
                _ => "amount",
            };
            var column = _builder.Use([.. sum.Select(each => each.Column)]);
            _builder.Line($"  {{ column = {column}, kind = \"{kind}\", unit = \"{unit}\""
                + $"{Density(meter, unit)}{Grade(meter)}{ConsumerOf(meter)} }},");
        }

        _builder.Line("]");
    }

    // If a meter states no grade, a column that is named after a grade and is mostly 0 or 1 gives that grade's share.
    private static bool IsShare(FuelColumn meter) => meter is { Grade: not null, Unit: null, Consumer: Consumer.Unspecified }
        && meter.Column.NumericValues is { Length: > 0 } values && values.Min() >= 0 && values.Max() == 1
        && values.Count(double.IsInteger) >= 0.8 * values.Length;

    private static string FuelOf(FuelColumn meter) => meter.FuelName?.ToUpperInvariant() ?? "the fuel";

    private string Density(FuelColumn meter, string unit)
    {
        var question = new Question(QuestionTopic.Density, $"The density of {FuelOf(meter)}, in kg/L") { Range = (0.3, 1.2) };
        var isVolume = Units.FuelAmounts.GetValueOrDefault(unit.Split('/')[0]).IsVolume;
        return isVolume ? $", density_kg_l = {_builder.AskNumber(question)}" : "";
    }

    private string Grade(FuelColumn meter)
    {
        var question = new Question(QuestionTopic.Grade,
            $"The grade of {FuelOf(meter)}") { Choices = [.. FuelGrade.Standard.Keys] };
        if (meter.FuelName is null && _share is { Grade: var first })
        {
            var other = first is "mgo" ? "hfo" : "mgo";
            _builder.Guess($"{Vocabulary.Quote(_share.Column.Header)} runs from 0 to 1, so it is a share; the rest is {other}");
            return $", grade = \"{first}\", share = {_builder.Use(_share.Column)}, other_grade = \"{other}\"";
        }

        if (meter.Grade is null || meter.FuelName is FuelColumn.FuelOil)
        {
            var reason = "hfo, as FO is heavy as a rule; see the bunker delivery note";
            return $", grade = \"{_builder.Ask(question with { Guess = meter.Grade }, reason)}\"";
        }

        _builder.Guess($"{meter.Grade}, as its name says {FuelOf(meter)}");
        return $", grade = \"{meter.Grade}\"";
    }

    private static string ConsumerOf(FuelColumn meter) =>
        meter.Consumer is Consumer.Unspecified ? "" : $", consumer = \"{meter.Consumer.Name()}\"";
}
