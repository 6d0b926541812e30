using System.Text.RegularExpressions;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Tables;

/// <summary>Distinguishes data from the titles, units and totals around it.</summary>
internal static partial class RowKinds
{
    /// <summary>A number in any spelling, or a date or time.</summary>
    public static bool IsValue(string cell) => !double.IsNaN(Numbers.Plain(cell))
        || (cell.AsSpan().ContainsAnyInRange('0', '9') && (Number().IsMatch(cell) || Timestamp.Parse(cell) is not null));

    /// <summary>Text that could name a column.</summary>
    public static bool IsName(string cell) => !Numbers.TryParse(cell, out _) && !IsValue(cell);

    /// <summary>True if no cell is a value, and at least half of the cells with text are units.</summary>
    public static bool AreUnits(string[] cells) => !cells.Any(IsValue)
        && cells.Where(IsName).ToList() is var names && 2 * names.Count(Unit().IsMatch) >= names.Count;

    /// <summary>"Total March" could be a ship or a voyage, unless it stands where the other rows have values.</summary>
    public static bool IsTotalLabel(ReadOnlySpan<char> cell, bool isAmongValues) =>
        isAmongValues ? TotalWithin().IsMatch(cell) : TotalAlone().IsMatch(cell);

    public static bool IsTime(string cell) => !Numbers.TryParse(cell, out _) && Timestamp.Parse(cell) is not null;

    private const string Total = @"((grand|sub)[ -]?)?totals?|totalt|sum|summe|gesamt|average|avg|mean|合計|小計|平均";

    [GeneratedRegex($@"\A({Total}) ?[:.]?\z", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex TotalAlone();

    [GeneratedRegex($@"\b({Total})\b", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex TotalWithin();

    [GeneratedRegex(@"\A[-+−]?[.,]?[0-9][0-9.,:'’\s]*([eE][-+]?[0-9]+)?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Number();

    [GeneratedRegex("""
        \A( [\[(].*[\])] | .{0,8}[/%°].{0,8} | .*(yy|hh:).* | units?:? | utc | gmt | lt | local | date | text | ts | smp | avg
        | [kcmn]?m | nmi | m[3³] | ft | (nautical\ )?miles | met(er|re)s | kn | kts? | knots? | bft | rpm | deg(rees)? | rad
        | m?t | kg | ton(ne)?s? | l | ltrs? | lit(er|re)s | [km]?wh? | bar | c | k | s | sec | min | h | hrs? | hours | days? )\z
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Unit();
}
