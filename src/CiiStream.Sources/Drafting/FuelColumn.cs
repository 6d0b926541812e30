using CiiStream.Core.Ships;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Drafting;

/// <summary>A column that appears to measure fuel, and what its name and values imply about it.</summary>
internal sealed record FuelColumn
{
    /// <summary>Few ships' daily fuel passes this, and a running total soon does.</summary>
    public const double MaxTonnesPerDay = 150;

    public FuelColumn(Column column, bool isDaily)
    {
        Column = column;
        var name = column.Name;
        (FuelName, Grade) = FuelWords.FuelIn(name);
        var consumers = FuelWords.ConsumersIn(name);
        Consumers = [.. consumers.Select(each => each.Consumer)];
        var others = consumers.Where(each => each.Consumer is Consumer.Other).Select(each => each.Word);
        Parts = [.. name.FindAll(FuelWords.Part), .. others];
        UnknownWords = FuelWords.UnknownIn(name);
        IsTotal = name.Has(FuelWords.Total);
        IsPilot = name.Has("pilot");
        var rate = name.UnitAmong(Units.FuelRates.Keys);
        Unit = rate ?? name.UnitAmong(Units.FuelAmounts.Keys);
        var positive = Array.FindAll(column.NumericValues, value => value > 0);
        var risesByChance = isDaily && positive is [var first, .., var last] and { Length: < 14 }
            && last < Math.Min(2 * first, MaxTonnesPerDay);
        (Kind, Reason) = name switch
        {
            _ when rate is not null => (MeterKind.Rate, $"a rate, as its name says {rate}"),
            _ when column.IsRising && !risesByChance => (MeterKind.Counter, "a counter, as it only climbs"),
            _ when name.Has(FuelWords.Counter) => (MeterKind.Counter, "a counter, by its name"),
            _ when isDaily => (MeterKind.Amount, "an amount, as the rows are reports"),
            _ when name.Has($"{FuelWords.Rate}|per (h|day|min|s)") => (MeterKind.Rate, "a rate, by its name"),
            _ when Unit is not null =>
                (MeterKind.Amount, $"an amount for each row, as its name says {Unit} and it rises and falls"),
            _ => ((MeterKind?)null, "no counter, as it rises and falls"),
        };
    }

    public Column Column { get; }

    /// <summary>The fuel as the name has it, such as "lshfo"; null if it names none.</summary>
    public string? FuelName { get; }

    public string? Grade { get; }

    /// <summary>What a question calls its fuel.</summary>
    public string FuelLabel => FuelName?.ToUpperInvariant() ?? "the fuel";

    /// <summary>None for the whole ship's fuel, and for a consumer whose name is not known.</summary>
    public Consumer[] Consumers { get; }

    public Consumer Consumer => Consumers is [var only] ? only : Consumer.Unspecified;

    /// <inheritdoc cref="FuelWords.Part"/>
    public string[] Parts { get; }

    /// <inheritdoc cref="FuelWords.UnknownIn"/>
    public string[] UnknownWords { get; }

    /// <summary>Its name calls it a total.</summary>
    public bool IsTotal { get; }

    /// <summary>The oil that ignites an engine's gas, which is metered apart from that engine's other oil.</summary>
    public bool IsPilot { get; }

    /// <summary>Its <see cref="UnknownWords"/> are taken to name a consumer.</summary>
    public bool IsUnknownConsumer { get; init; }

    /// <summary>As the name states it.</summary>
    public string? Unit { get; }

    /// <summary>Null if it is either a rate or an amount; the size of its values then decides.</summary>
    public MeterKind? Kind { get; init; }

    public string Reason { get; init; }

    /// <summary>For each row, its value, a counter's step or a stock's fall.</summary>
    public IEnumerable<double> Increments => Kind switch
    {
        MeterKind.Counter => Column.Steps,
        MeterKind.Stock => Column.Steps.Select(step => -step),
        _ => Column.Values,
    };

    /// <summary>The size of its unit in tonnes, or tonnes an hour; 1 if the name states none.</summary>
    public double UnitSize => Unit is null ? 1 : (Unit.Contains('/') ? Units.FuelRates : Units.FuelAmounts)[Unit].Size;

    /// <summary>The sum over the sample, to compare with columns of the same kind.</summary>
    public double Sum => (Kind is MeterKind.Stock ? Column.Values : Increments).Where(value => value > 0).Sum() * UnitSize;

    /// <summary>False only if the names show that the two columns cannot count the same fuel.</summary>
    public bool MayOverlap(FuelColumn other) => MayShareConsumer(other) && MayShareFuel(other)
        && (!Parts.Except(other.Parts).Any() || !other.Parts.Except(Parts).Any());

    public bool MayShareFuel(FuelColumn other) => MayInclude(other) || other.MayInclude(this);

    private bool IsWholeShip => Consumers.Length == 0 && (IsTotal || UnknownWords.Length == 0);

    private bool MayShareConsumer(FuelColumn other)
    {
        if (IsUnknownConsumer || other.IsUnknownConsumer)
        {
            return IsWholeShip || other.IsWholeShip || UnknownWords.SequenceEqual(other.UnknownWords);
        }

        return Consumers.Length == 0 || other.Consumers.Length == 0
            || (Consumers.Intersect(other.Consumers).Any() && (IsPilot == other.IsPilot || IsTotal || other.IsTotal));
    }

    // In one log, MDO and MGO are separate fuels. DO includes both, and FO includes any fuel that is not a distillate.
    private bool MayInclude(FuelColumn other) => FuelName is null || FuelName == other.FuelName
        || (FuelName is FuelWords.FuelOil && other.Grade is null or "hfo" or "lfo")
        || ((FuelName is "do" or "diesel" or FuelWords.Gas || Kind != other.Kind) && Grade is not null && Grade == other.Grade)
        || (IsTotal && !other.IsTotal && Grade == other.Grade && Sum >= other.Sum && FuelName is "hfo" or "mgo");
}
