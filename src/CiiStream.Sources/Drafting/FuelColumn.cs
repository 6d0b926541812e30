using CiiStream.Core.Ships;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Drafting;

/// <summary>A column that appears to measure fuel, and what its name and values imply about it.</summary>
internal sealed class FuelColumn
{
    /// <summary>"Fuel oil" usually means heavy fuel, but some logs use it for any fuel.</summary>
    public const string FuelOil = "fo";

    private const string ConsumptionWords = "cons|consum\\w*|foc|fc|burn|burne?[dt]|used|usage";
    private const string CounterWords = "acc|accum\\w*|cum|cumul\\w*|counter|totali[sz]er|reading";
    private const string RateWords = "rate|flow(?! met)|act|inst|instant\\w*";
    private const string PartWords = "[0-9]|port|ps|stbd|starboard|sb|sea|anchor\\w*|berth|harbou?r|man(oe|e)uv\\w*|idle|pilot";

    private static readonly (string Words, string Why)[] Exclusions =
    [
        ("rob|r o b|remain\\w*|stock|on ?board|tanks?|tk|level|sounding|bunker\\w*|received|supplied|delivered"
            + "|lifted|transfer\\w*", "a stock or a delivery, not fuel burned"),
        ("s[fg]o?c|bsfc|specific|kwh|per (kw|nm|km|t|teu)|efficiency|eeoi", "a specific consumption"),
        ("temperature|dens\\w*|visc\\w*|press\\w*|bar|sul[pf]\\w*|lcv|ncv|lhv|cst|price|cost|usd|eur|index|rack"
            + "|percent|share|ratio|type|grade|mode|valve|co 2|emissions?|factor|cf|power|kw|rpm|speed|load|energy|mj|(?<!per )h",
            "no quantity of fuel"),
        ("lo|lube?|lubricating|cyl\\w*|water|fw|sludge|urea|air|steam|cargo(?! (pump|heat))", "not fuel"),
        (SignalNames.NotMeasured, "not a measurement of this row"),
    ];

    // A VLSFO may be either of two grades, and only its delivery note can tell.
    private static readonly (string Words, string? Grade)[] FuelNames =
    [
        ("[vu]?ls ?fo|b [0-9]{2,3}|bio\\w*", null), ("(u?ls|hs|s)? ?(hfo|ifo|hsfo|mfo|rm[egk])", "hfo"), ("(ls ?)?lfo", "lfo"),
        ("(u?ls ?)?(mgo|mdo|dma|dmb|do|go|diesel)", "mgo"), ("lng|bog|methane", "lng"), ("methanol|meoh", "methanol"),
        ("ethanol", "ethanol"), ("ethane", "ethane"), ("butane", "lpg_butane"), ("lpg|propane", "lpg_propane"), (FuelOil, "hfo"),
    ];

    private static readonly (string Words, Consumer Consumer)[] Consumers =
    [
        ("boilers?|boil(?! off)|blr", Consumer.Boiler), ("me|main|propulsion", Consumer.Main),
        ("ae|aux|auxiliary|auxiliaries|dg|ge|gen|gensets?|generators?", Consumer.Auxiliary),
        ("incinerator|igg|igs|inert|gcu|emergency|heat(er|ing)|cargo pumps?|others?", Consumer.Other),
    ];

    private FuelColumn(Column column, bool isDaily)
    {
        Column = column;
        var name = column.Name;
        var fuel = FuelNames.FirstOrDefault(stock => name.Has(stock.Words));
        Grade = fuel.Grade;
        FuelName = fuel.Words is null ? null : name.Find(fuel.Words)!.Replace(" ", "").Trim();
        (var words, Consumer) = Consumers.FirstOrDefault(consumer => name.Has(consumer.Words));
        var isSeveral = Consumers.Count(consumer => name.Has(consumer.Words)) > 1 && Consumer is not Consumer.Boiler;
        Consumer = isSeveral ? Consumer.Unspecified : Consumer;
        Parts = [.. name.FindAll(PartWords), .. Consumer is Consumer.Other ? name.FindAll(words) : []];
        var rate = name.UnitAmong(Units.FuelRates.Keys);
        Unit = rate ?? name.UnitAmong(Units.FuelAmounts.Keys);
        (Kind, Reason) = name switch
        {
            _ when rate is not null => (MeterKind.Rate, $"a rate, as its name says {rate}"),
            _ when column.IsRising => (MeterKind.Counter, "a counter, as it only climbs"),
            _ when name.Has(CounterWords) => (MeterKind.Counter, "a counter, by its name"),
            _ when isDaily => (MeterKind.Amount, "an amount, as the rows are daily reports"),
            _ when name.Has($"{RateWords}|per (h|day|min|s)") => (MeterKind.Rate, "a rate, by its name"),
            _ when Unit is not null =>
                (MeterKind.Amount, $"an amount for each row, as its name says {Unit} and it rises and falls"),
            _ => ((MeterKind?)null, "no counter, as it rises and falls"),
        };
    }

    public Column Column { get; }

    /// <summary>The fuel as the name has it, such as "lshfo"; null if it names none.</summary>
    public string? FuelName { get; }

    public string? Grade { get; }

    public Consumer Consumer { get; }

    /// <summary>Which of several engines, or which part of the day.</summary>
    public string[] Parts { get; }

    /// <summary>As the name states it.</summary>
    public string? Unit { get; }

    /// <summary>Null if it is either a rate or an amount; the size of its values then decides.</summary>
    public MeterKind? Kind { get; private set; }

    public string Reason { get; private set; }

    /// <summary>For each row, its value, or a counter's step.</summary>
    public IEnumerable<double> Increments => Kind is MeterKind.Counter
        ? Column.Values.Zip(Column.Values.Skip(1), (before, after) => after - before).Prepend(double.NaN)
        : Column.Values;

    /// <summary>
    /// The columns that appear to be meters. Other columns about fuel are recorded as left out, with the reason.
    /// </summary>
    public static List<FuelColumn> FindAll(IEnumerable<Column> columns, bool isDaily, FleetFileBuilder builder)
    {
        List<FuelColumn> meters = [];
        foreach (var column in columns.Where(column => column.IsNumeric && MentionsFuel(column.Name)))
        {
            var why = Exclusions.FirstOrDefault(each => column.Name.Has(each.Words)).Why
                ?? (column.IsFalling && !column.Name.Has(ConsumptionWords) ? "a stock, as it only sinks" : null)
                ?? (column.NumericValues.Length == 0 && !isDaily ? "empty" : null);
            if (why is null)
            {
                meters.Add(new(column, isDaily));
            }
            else
            {
                builder.LeftOut[column] = why;
            }
        }

        var hasCounters = meters.Exists(meter => meter.Kind is MeterKind.Counter);
        var hasOthers = meters.Exists(meter => meter.Kind is not MeterKind.Counter && !meter.Column.IsNearlyConstant);
        foreach (var still in meters.Where(meter => hasCounters && !hasOthers && meter.Column.IsNearlyConstant))
        {
            if (still.Kind is null or MeterKind.Amount)
            {
                still.Kind = MeterKind.Counter;
                still.Reason = "a counter like its neighbours";
            }
        }

        return meters;
    }

    /// <summary>False only if the names show that the two columns cannot count the same fuel.</summary>
    public bool MayOverlap(FuelColumn other) =>
        (Consumer == other.Consumer || Consumer is Consumer.Unspecified || other.Consumer is Consumer.Unspecified)
        && (MayInclude(other) || other.MayInclude(this))
        && (!Parts.Except(other.Parts).Any() || !other.Parts.Except(Parts).Any());

    // In one log, MDO and MGO are separate fuels. DO includes both, and FO includes any fuel that is not a distillate.
    private bool MayInclude(FuelColumn other) => FuelName is null || FuelName == other.FuelName
        || (FuelName is FuelOil && other.Grade is null or "hfo" or "lfo")
        || ((FuelName is "do" or "diesel" || Kind != other.Kind) && Grade == other.Grade);

    private static bool MentionsFuel(ColumnName name) =>
        name.Has($"fuel|sfoc|{ConsumptionWords}") || FuelNames.Any(stock => name.Has(stock.Words) && !name.Has("to go"))
        || (Consumers.Any(consumer => name.Has(consumer.Words))
            && name.Has("flow|flowmeter|counter|totali[sz]er|t|kg|l|m3") && !name.Has("rev\\w*|torque"));
}
