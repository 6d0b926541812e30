using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;

namespace CiiStream.Sources.Drafting;

/// <summary>A column's name as plain words: "M/E_FOCons (kg/hr)" is "me fo cons kg per h".</summary>
internal sealed partial class ColumnName
{
    private static readonly ConcurrentDictionary<string, Regex> Patterns = new();

    private static readonly (string Spellings, string Word)[] Synonyms =
    [
        ("hrs?|hours?", "h"), ("minutes?|mins", "min"), ("secs?|seconds?", "s"), ("24 h|days", "day"), ("per d", "per day"),
        ("mts?|metric tons?|tonnes?|tons?", "t"), ("kgs|kilos?|kilograms?", "kg"), ("lit(re|er)s?|ltrs?|lts?", "l"),
        ("m 3|cbm|cubic met(re|er)s?", "m3"), ("met(re|er)s", "m"), ("feet", "ft"), ("kilomet(re|er)s?", "km"),
        ("knots?|kts?", "kn"), ("kmh|kph|km h", "km per h"), ("ms|mps|m s", "m per s"), ("nmi|n ?miles?|miles?", "nm"),
        ("k w", "kw"), ("kw h|k wh", "kwh"), ("beaufort|bf|force", "bft"), ("degrees?", "deg"), ("radians?", "rad"),
        ("tpd|mtpd", "t per day"), ("tph", "t per h"), ("lph", "l per h"), ("kgh|kgph", "kg per h"),
        ("(?<unit>t|kg|l|m3) (?<time>h|day|min)", "${unit} per ${time}"), ("t d", "t per day"),
        ("m e|m eng|main engines?|main eng", "me"), ("d g|a e|g e|a eng|aux(iliary)? eng(ines?)?", "ae"),
        ("(main |diesel )+gen(erator|set)?s?|aux(iliary)? diesels?|power generation", "ae"), ("main diesel", "me"),
        ("e dg|e ae|e g|(emergency|emerg|emcy|emer|em)( (ae|dg|gen\\w*|diesel))*", "edg"),
        ("(aux(iliary)?|main|steam) (boilers?|blrs?)|a b|a blr", "boiler"), ("inert gas( gen\\w*| plant)?|ig gen\\w*", "igg"),
        ("gas combustion( unit)?", "gcu"), ("boil ?off( gas)?", "bog"), ("n ?bog?", "natural bog"), ("f ?bog?", "forced bog"),
        ("tank (clean|wash)\\w*", "tankcleaning"), ("(?<pace>full|slow|eco) speed", "${pace}speed"), ("r o b", "rob"),
        ("very low sul[pf]h?ur", "vls"), ("ultra low sul[pf]h?ur", "uls"), ("low sul[pf]h?ur", "ls"), ("high sul[pf]h?ur", "hs"),
        ("(?<whole>[0-9]) (?<tenths>[0-9])0? percent( s| sul\\w*)?", "s${whole}${tenths}"),
        ("(?<size>[0-9]{2,3}) cst", "${size}"),
        ("f o c", "foc"), ("f o|fuel oil", "fo"), ("d o|diesel oil", "do"), ("l o", "lo"), ("f w", "fw"), ("hs fo", "hsfo"),
        ("fuel gas|fg", "gas"), ("pilot (oil|fo)", "pilot fuel"), ("m g o", "mgo"), ("m do", "mdo"), ("t c", "tc"),
        ("h fo|heavy (fo|fuel|oil)", "hfo"), ("gas ?oil", "mgo"), ("draughts?|drafts", "draft"), ("spd", "speed"),
        ("dir", "direction"), ("dist", "distance"), ("temp", "temperature"),
    ];

    public ColumnName(string header)
    {
        var plain = Power().Replace(header, " squared ").Normalize(NormalizationForm.FormKC);
        var spaced = Initials().Replace(plain, "$1 $2 ").Replace("/", " per ");
        var words = Word().Matches(spaced.Replace("%", " percent ")).Select(word => Split(word.Value.ToLowerInvariant()));
        Text = Synonyms.Aggregate(string.Join(' ', words), (text, each) => WholeWords(each.Spellings).Replace(text, each.Word));
    }

    public string Text { get; }

    /// <summary>Whether it has whole words that match the pattern.</summary>
    public bool Has(string pattern) => WholeWords(pattern).IsMatch(Text);

    /// <summary>The first words that match the pattern, or null.</summary>
    public string? Find(string pattern) => WholeWords(pattern).Match(Text) is { Success: true } match ? match.Value : null;

    public string[] FindAll(string pattern) => [.. WholeWords(pattern).Matches(Text).Select(match => match.Value)];

    /// <summary>The unit among these that the name states. The longest match wins, so "m/s" comes before "m".</summary>
    public string? UnitAmong(IEnumerable<string> units) => units.OrderByDescending(unit => unit.Length)
        .FirstOrDefault(unit => Has(unit.ToLowerInvariant().Replace("/", " per ") + "(?! per)"));

    public string[] WordsBesides(string pattern) =>
        WholeWords(pattern).Replace(Text, " ").Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string Split(string word) =>
        RunTogether().Match(word) is { Success: true } match ? string.Join(' ', match.Groups[1].Captures) : word;

    private static Regex WholeWords(string pattern) => Patterns.GetOrAdd(pattern, _ => new($@"\b(?:{pattern})\b"));

    // Any power but that of m³.
    [GeneratedRegex(@"(?<!\b[mM])([²³]|(\^|\*\*)[23])")]
    private static partial Regex Power();

    // M/E and D/G are words; the slash of m/s and t/h is "per".
    [GeneratedRegex(@"(?<![a-z])(?=m/[etv]|[adeg]/[eg]|a/b|t/c|[fdl]/o|f/w)([a-z])/([a-z]|eng|blr)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Initials();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+|[0-9]+")]
    private static partial Regex Word();

    // Words that are often written with nothing between, as in MEFOC or CARGOCARRIED.
    [GeneratedRegex("""
        \A(me|ae|dg|aux|blr|boiler|v?u?lsfo|hfo|hsfo|lng|lsmgo|mgo|mdo|sfoc|foc|fo|fuel|consumption|cons|rob|total
        |flow|rate|rpm|shaft|power|wind|wave|swell|height|speed|direction|dir
        |ship|vessel|name|id|date|time|stamp|cargo|carried|draft){2,6}\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex RunTogether();
}
