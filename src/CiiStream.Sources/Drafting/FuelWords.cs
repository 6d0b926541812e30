using CiiStream.Core.Ships;

namespace CiiStream.Sources.Drafting;

/// <summary>The words for fuels, their consumers and their stocks, as <see cref="ColumnName"/> patterns.</summary>
internal static class FuelWords
{
    /// <summary>"Fuel oil" usually means heavy fuel, but some logs use it for any fuel.</summary>
    public const string FuelOil = "fo";

    /// <summary>Usually LNG, but a gas carrier may burn LPG.</summary>
    public const string Gas = "gas";

    public const string Consumption = "cons?|consum\\w*|consp\\w*|csm|foc|doc|fgc|fc|burn|burne?[dt]|used?|usage";
    public const string Total = "total|totals|tot|ttl|sum|subtotal|all|overall|combined|grand|both";
    public const string Rate = "rate|flow(?! met)|act|inst|instant\\w*";
    public const string Stock = "robs?|remain\\w*|stock|on ?board|balance|inventory";
    public const string Delivery = "bunkered|bunkerings?|received|recd|rcvd|receipts?|supplied|deliver\\w*|lifted|loaded|stemmed";

    public const string Counter = "acc|accum\\w*|cum|cumul\\w*|counter|totali[sz]er|reading|so far|to date|running total"
        + "|voy(age)? total|total voy(age)?|this voy(age)?|since (dep\\w*|[bc]osp|faop|start)";

    /// <summary>Which of several engines or tanks, which part of the day, or which sulphur content.</summary>
    public const string Part = "[0-9]|s[0-9]+|port|ps|stbd|starboard|sb|centre|center|fwd|aft|sea|anchor\\w*|berth|harbou?r"
        + "|man(oe|e)?uv\\w*|manv|idle|drift\\w*|steaming|sailing|canal|loading|discharg\\w*|laden|ballast|(non )?s?eca"
        + "|(full|slow|eco)speed|natural|forced|settling|service|storage";

    private const string Neutral = "fuels?|oil|t|kg|l|m3|per|h|day|daily|min|s|in|of|the|at|for|by|on|and|since|last|previous"
        + "|report|reported|noon|today|actual|avg|average|mean|mass|volume|qty|quantity|amount|meter|flowmeter|ship|vessel"
        + "|bunkers?|net|value|pilot|[0-9]+";

    // A VLSFO may be either of two grades, and only its delivery note can tell.
    private static readonly (string Words, string? Grade)[] Fuels =
    [
        ("[vu]?ls ?fo|b [0-9]{2,3}|bio\\w*|hvo|fame|ammonia", null), ("(u?ls|hs|s)? ?(hfo|ifo|hsfo|mfo|rm[egk])", "hfo"),
        ("(ls ?)?lfo", "lfo"), ("(u?ls ?)?(mgo|mdo|dma|dmb|do|go|diesel)|ulsd", "mgo"), ("lng|bog|methane", "lng"),
        ("methanol|meoh", "methanol"), ("ethanol", "ethanol"), ("ethane", "ethane"), ("butane", "lpg_butane"),
        ("lpg|propane", "lpg_propane"), (FuelOil, "hfo"), (Gas, "lng"),
    ];

    private static readonly (string Words, Consumer Consumer)[] Consumers =
    [
        ("boilers?|boil|blrs?|ab|ofb|donkey", Consumer.Boiler), ("mes?|main|mains|propulsion", Consumer.Main),
        ("aes?|aux|auxiliary|auxiliaries|dgs?|ges?|gens?|gensets?|generators?|alternators?|dfge|dfdg", Consumer.Auxiliary),
        ("incin\\w*|igg|igs|ig|inert|gcu|edg|heat(ers?|ing)|cargo pumps?|cop|framo|hpu|power ?packs?|cranes?|thrusters?"
            + "|tankcleaning|misc\\w*|others?", Consumer.Other),
    ];

    private static readonly (string Words, string Why)[] Exclusions =
    [
        ("s[fg]o?c|bsfc|specific|kwh|per (kw|nm|km|t|teu)|efficiency|eeoi", "a specific consumption"),
        ("temperature|dens\\w*|visc\\w*|press\\w*|bar|sul[pf]\\w*|lcv|ncv|lhv|cst|price|cost|usd|eur|index|rack|percent|share"
            + "|ratio|type|grade|valve|co 2|emissions?|factor|cf|power(?! pack)|kw|rpm|speed|load|energy|mj|(?<!per )h",
            "no quantity of fuel"),
        ("lo|lube?|lubricating|cyl\\w*|clo|water|fw|sludge|bilge|slops?|urea|air|steam|exhaust|cargo(?! (pump|heat))",
            "not fuel"),
        ("reliq\\w*|vent\\w*|transfer\\w*|debunker\\w*|drain\\w*", "not burned"),
        (SignalNames.NotMeasured.Replace("|remaining", ""), "not a measurement of this row"),
    ];

    private static readonly string Known = string.Join('|',
        [Consumption, Total, Rate, Counter, Stock, Part, Neutral, "flow|engines?|eng", .. Fuels.Select(fuel => fuel.Words)]);

    /// <summary>The fuel as the name has it, such as "lshfo", and its grade where that is certain.</summary>
    public static (string? Name, string? Grade) FuelIn(ColumnName name)
    {
        var (words, grade) = Fuels.FirstOrDefault(fuel => name.Has(fuel.Words) && !name.Has("to go"));
        var found = words is null ? null : name.Find(words)!.Replace(" ", "");
        return found is "bog" || (found is null or Gas && name.Has("gcu")) ? ("lng", "lng") : (found, grade);
    }

    /// <summary>Each consumer that the name states, with its word for it.</summary>
    public static List<(Consumer Consumer, string Word)> ConsumersIn(ColumnName name)
    {
        List<(Consumer, string)> named =
            [.. Consumers.Where(each => name.Has(each.Words)).Select(each => (each.Consumer, name.Find(each.Words)!))];

        // "Port engine" is a main engine, but "Lifeboat engine" is not.
        return named.Count == 0 && name.Find("engines?|eng|pilot") is { } word && name.WordsBesides(Known).Length == 0
            ? [(Consumer.Main, word)]
            : named;
    }

    /// <summary>The words of a name without a known consumer that may name one.</summary>
    public static string[] UnknownIn(ColumnName name) => ConsumersIn(name).Count > 0 ? [] : name.WordsBesides(Known);

    /// <summary>Why a column of this name holds no quantity of fuel; null if it may.</summary>
    public static string? ExclusionOf(ColumnName name) => Exclusions.FirstOrDefault(each => name.Has(each.Words)).Why;

    public static bool MentionFuel(ColumnName name) =>
        name.Has($"fuels?|sfoc|robs?|bunker\\w*|{Consumption}") || FuelIn(name).Name is not null
        || (ConsumersIn(name).Count > 0 && name.Has("flow|flowmeter|counter|totali[sz]er|t|kg|l|m3")
            && !name.Has("rev\\w*|torque"));

    public static bool MayNameFuel(ColumnName name) => MentionFuel(name) || IsConsumerAlone(name);

    /// <summary>Whether the name is a consumer's and no more, such as "M/E" or "Boiler 2".</summary>
    public static bool IsConsumerAlone(ColumnName name) => ConsumersIn(name) is [var (_, word)]
        && name.WordsBesides($"{word}|[0-9]|port|stbd|{Total}").Length == 0;
}
