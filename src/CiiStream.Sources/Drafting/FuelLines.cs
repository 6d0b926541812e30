using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Drafting;

/// <summary>Writes a layout's meters.</summary>
internal sealed class FuelLines
{
    public const string LeftOutOnRequest = "as you asked";

    private readonly FleetFileBuilder _builder;
    private readonly List<FuelColumn> _meters;
    private readonly FuelStocks _stocks;
    private readonly FuelGrades _grades;

    public FuelLines(List<Column> columns, bool isDaily, FleetFileBuilder builder)
    {
        _builder = builder;
        var requests = columns.Where(column => column.IsNumeric || FuelWords.MayNameFuel(column.Name))
            .ToLookup(column => builder.OptionalAnswer(Question.WhetherFuel(column.Header)));
        foreach (var column in requests[Question.No])
        {
            builder.LeftOut[column] = LeftOutOnRequest;
        }

        var candidates = new FuelCandidates(columns.Except(requests[Question.No]), isDaily, builder);
        _grades = new(columns, candidates.Meters, builder);
        _meters = MeterChoice.Choose([.. candidates.Meters.Except(_grades.Shares)], builder);
        foreach (var unnamed in candidates.Unnamed)
        {
            var isSum = RepeatedFuel.AddUp(_meters, unnamed);
            builder.LeftOut[unnamed.Column] = isSum ? "the sum of the fuel" : "a quantity that is not named as fuel";
            if (!isSum && MeterChoice.Confirm(unnamed, counts: false, builder))
            {
                _meters.Add(unnamed);
            }
        }

        var requested = requests[Question.Yes].Where(column => column.IsNumeric);
        _meters.AddRange([.. requested.Except(Columns).Select(column => new FuelColumn(column, isDaily))]);
        _stocks = new(candidates, _meters, builder);
        _meters.AddRange(_stocks.Meters);
        builder.CountedFuel.AddRange(Columns);
        RefuseMissingFuel(candidates);
    }

    public IEnumerable<Column> Columns => _meters.Select(meter => meter.Column);

    private bool CountsPropulsion => _meters.Exists(MayPropel);

    public void Write(FuelUnits units, bool areDates)
    {
        if (_meters.Count == 0)
        {
            _builder.Notes.Add("No column seems to meter fuel, so there will be distance but no CII. Add fuel to the layout.");
            return;
        }

        if (!CountsPropulsion)
        {
            _builder.Notes.Add("No column seems to meter the main engine. That is right only if the generators drive the ship.");
        }

        _stocks.WriteCheck();

        // One blank cell makes a sum of rates or counters missing, so those are summed only if there are too many meters.
        var sums = _meters.GroupBy(meter => (meter.Kind, meter.Consumer, meter.Unit, _grades.ColumnOf(meter),
            Fuel: meter.Kind is MeterKind.Stock || meter.Grade is null || meter.FuelName is FuelWords.FuelOil or FuelWords.Gas
                ? meter.FuelName
                : meter.Grade,
            Own: meter.Kind is MeterKind.Amount || _meters.Count > Ship.MaxMeters ? null
                : meter.Kind is MeterKind.Stock ? _stocks.DeliveryInto(meter) ?? meter.Column
                : meter.Column));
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
                MeterKind.Counter or MeterKind.Stock => meter.Kind.Value.Name(),
                _ when unit.Contains('/') => "rate",
                _ when unit is FleetFileBuilder.Blank => meter.Kind?.Name() ?? FleetFileBuilder.Blank,
                _ => "amount",
            };
            var column = _builder.Use([.. sum.Select(each => each.Column)]);
            var bunkered = _stocks.DeliveryInto(meter) is { } delivery ? $", bunkered = {_builder.Use(delivery)}" : "";
            _builder.Line($"  {{ column = {column}, kind = \"{kind}\", unit = \"{unit}\""
                + $"{Density(meter, unit)}, {_grades.KeysOf(meter)}{bunkered}{ConsumerOf(meter)} }},");
        }

        _builder.Line("]");
    }

    private static bool MayPropel(FuelColumn meter) => meter.Consumer is Consumer.Main or Consumer.Unspecified;

    // A draft without fuel that the log does hold would give too good a rating.
    private void RefuseMissingFuel(FuelCandidates candidates)
    {
        var loops = candidates.Meters.Where(meter =>
            _builder.LeftOut.GetValueOrDefault(meter.Column) is MeterChoice.SupplyOrReturn);
        var missing = candidates.Unreadable.Concat(loops)
            .Where(meter => !_meters.Exists(meter.MayOverlap) || (MayPropel(meter) && !CountsPropulsion)).ToList();
        if (missing is not [var first, ..])
        {
            return;
        }

        var remedy = first.Column.IsNumeric
            ? "Add a column of supply less return to the log"
            : "Remove the text from the cells, and put the unit in the column's name";
        var flags = missing.Select(meter => $"--skip-fuel {FleetFileBuilder.Quote(meter.Column.Header)}");
        throw new InputException(
            $"Column {Vocabulary.Quote(first.Column.Header)} cannot be counted ({_builder.LeftOut[first.Column]}). "
            + $"Without its fuel the CII would be too low. {remedy}. "
            + $"To draft without that fuel, give {string.Join(' ', flags)}.");
    }

    private string Density(FuelColumn meter, string unit)
    {
        var question = new Question(QuestionTopic.Density, $"The density of {meter.FuelLabel}, in kg/L") { Range = (0.3, 1.2) };
        var isVolume = Units.FuelAmounts.GetValueOrDefault(unit.Split('/')[0]).IsVolume;
        return isVolume ? $", density_kg_l = {_builder.AskNumber(question)}" : "";
    }

    private static string ConsumerOf(FuelColumn meter) =>
        meter.Consumer is Consumer.Unspecified ? "" : $", consumer = \"{meter.Consumer.Name()}\"";
}
