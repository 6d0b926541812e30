using CiiStream.Core.Ships;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Drafting;

/// <summary>A column that seems to meter fuel, and what its name and values say of it.</summary>
internal sealed class FuelColumn
{
    /// <summary>Fuel oil: heavy as a rule, but some mean any fuel by it.</summary>
    public const string FuelOil = "fo";

    private const string Burning = "cons|consum\\w*|foc|fc|burn|burne?[dt]|used|usage";
    private const string Counting = "acc|accum\\w*|cum|cumul\\w*|counter|totali[sz]er|reading";
    private const string Flowing = "rate|flow(?! met)|act|inst|instant\\w*";
    private const string Sides = "[0-9]|port|ps|stbd|starboard|sb|sea|anchor\\w*|berth|harbou?r|man(oe|e)uv\\w*|idle|pilot";

    private static readonly (string Words, string Why)[] NoMeter =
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
    private static readonly (string Words, string? Grade)[] Stocks =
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
        var name = (Column = column).Name;
        (var words, Grade) = Stocks.FirstOrDefault(stock => name.Has(stock.Words));
        Stock = words is null ? null : name.Find(words)!.Replace(" ", "").Trim();
        (words, Consumer) = Consumers.FirstOrDefault(consumer => name.Has(consumer.Words));
        var isSeveral = Consumers.Count(consumer => name.Has(consumer.Words)) > 1 && Consumer is not Consumer.Boiler;
        Consumer = isSeveral ? Consumer.Unspecified : Consumer;
        Parts = [.. name.FindAll(Sides), .. Consumer is Consumer.Other ? name.FindAll(words) : []];
        var rate = name.UnitAmong(Units.FuelRates.Keys);
        Unit = rate ?? name.UnitAmong(Units.FuelAmounts.Keys);
        (Kind, Why) = rate is not null ? (MeterKind.Rate, $"a rate, as its name says {rate}")
            : column.Climbs ? (MeterKind.Counter, "a counter, as it only climbs")
            : name.Has(Counting) ? (MeterKind.Counter, "a counter, by its name")
            : isDaily ? (MeterKind.Amount, "an amount, as the rows are daily reports")
            : name.Has($"{Flowing}|per (h|day|min|s)") ? (MeterKind.Rate, "a rate, by its name")
            : Unit is not null ? (MeterKind.Amount, $"an amount for each row, as its name says {Unit} and it rises and falls")
            : ((MeterKind?)null, "no counter, as it rises and falls");
    }

    public Column Column { get; }

    /// <summary>The fuel as the name has it, such as "lshfo"; null if it names none.</summary>
    public string? Stock { get; }

    public string? Grade { get; }

    public Consumer Consumer { get; }

    /// <summary>Which of several engines, or which part of the day.</summary>
    public string[] Parts { get; }

    /// <summary>As the name states it.</summary>
    public string? Unit { get; }

    /// <summary>Null for a rate or an amount, whichever its size fits.</summary>
    public MeterKind? Kind { get; private set; }

    public string Why { get; private set; }

    /// <summary>For each row, its value, or a counter's step.</summary>
    public IEnumerable<double> Gains => Kind is MeterKind.Counter
        ? Column.Values.Zip(Column.Values.Skip(1), (before, after) => after - before).Prepend(double.NaN)
        : Column.Values;

    /// <summary>Those that seem to be meters. Look-alikes are put on the sheet, with the reason.</summary>
    public static List<FuelColumn> Among(IEnumerable<Column> columns, bool isDaily, Sheet sheet)
    {
        List<FuelColumn> meters = [];
        foreach (var column in columns.Where(column => column.IsNumeric && SpeaksOfFuel(column.Name)))
        {
            var why = NoMeter.FirstOrDefault(each => column.Name.Has(each.Words)).Why
                ?? (column.Sinks && !column.Name.Has(Burning) ? "a stock, as it only sinks" : null)
                ?? (column.Known.Length == 0 && !isDaily ? "empty" : null);
            if (why is null)
            {
                meters.Add(new(column, isDaily));
            }
            else
            {
                sheet.LeftOut[column] = why;
            }
        }

        var hasCounters = meters.Exists(meter => meter.Kind is MeterKind.Counter);
        var hasOthers = meters.Exists(meter => meter.Kind is not MeterKind.Counter && !meter.Column.IsStill);
        foreach (var still in meters.Where(meter => hasCounters && !hasOthers && meter.Column.IsStill))
        {
            var isOpen = still.Kind is null or MeterKind.Amount;
            (still.Kind, still.Why) = isOpen ? (MeterKind.Counter, "a counter like its neighbours") : (still.Kind, still.Why);
        }

        return meters;
    }

    /// <summary>False only if the two names rule out that some fuel passes both.</summary>
    public bool MayOverlap(FuelColumn other) =>
        (Consumer == other.Consumer || Consumer is Consumer.Unspecified || other.Consumer is Consumer.Unspecified)
        && (MayHold(other) || other.MayHold(this))
        && (!Parts.Except(other.Parts).Any() || !other.Parts.Except(Parts).Any());

    // In one log, MDO beside MGO are two stocks; but DO is both, and FO any that is no distillate.
    private bool MayHold(FuelColumn other) => Stock is null || Stock == other.Stock
        || (Stock is FuelOil && other.Grade is null or "hfo" or "lfo")
        || ((Stock is "do" or "diesel" || Kind != other.Kind) && Grade == other.Grade);

    private static bool SpeaksOfFuel(ColumnName name) =>
        name.Has($"fuel|sfoc|{Burning}") || Stocks.Any(stock => name.Has(stock.Words) && !name.Has("to go"))
        || (Consumers.Any(consumer => name.Has(consumer.Words))
            && name.Has("flow|flowmeter|counter|totali[sz]er|t|kg|l|m3") && !name.Has("rev\\w*|torque"));
}
