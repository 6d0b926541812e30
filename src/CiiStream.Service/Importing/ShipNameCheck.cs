using System.Globalization;
using System.Text.RegularExpressions;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;

namespace CiiStream.Service.Importing;

/// <summary>Finds another ship's id, name or IMO number in a file's name, or in its ship column.</summary>
internal static partial class ShipNameCheck
{
    private const int MaxRows = 1_000;

    // A shorter id, such as "a" or "12", is too often a word or a number by chance.
    private const int MinLengthWithinText = 3;

    public static List<string> Warnings(Fleet fleet, Delivery delivery, IReadOnlyList<Ship> others)
    {
        List<string> warnings = [];
        if (FindOther(Extensions().Replace(delivery.Source, ""), delivery.Ship, others) is { } named)
        {
            warnings.Add($"The file's name points to {named.Name ?? named.Id}.");
        }

        var (column, other) = ShipCells(fleet, delivery)
            .Select(cell => (cell.Column, Ship: FindOther(cell.Text, delivery.Ship, others)))
            .FirstOrDefault(each => each.Ship is not null);
        if (other is not null)
        {
            warnings.Add($"The column {Vocabulary.Quote(column)} names {other.Name ?? other.Id}.");
        }

        return warnings;
    }

    // The longest match wins, so that "Aurora II" is not taken for "Aurora".
    private static Ship? FindOther(string text, Ship chosen, IReadOnlyList<Ship> others)
    {
        var words = Words(text);
        var best = others.MaxBy(ship => MatchLength(words, ship));
        return best is not null && MatchLength(words, best) > MatchLength(words, chosen) ? best : null;
    }

    private static int MatchLength(string words, Ship ship) => NamesOf(ship).Select(Words)
        .Where(name => name == words || (IsDistinctive(name.Trim()) && words.Contains(name, StringComparison.Ordinal)))
        .Select(name => name.Trim().Length).DefaultIfEmpty().Max();

    private static IEnumerable<string> NamesOf(Ship ship) =>
        new[] { ship.Id, ship.Name, ship.Imo?.ToString(CultureInfo.InvariantCulture) }.OfType<string>();

    private static bool IsDistinctive(string name) =>
        name.Length >= MinLengthWithinText || (name.Any(char.IsLetter) && name.Any(char.IsDigit));

    /// <summary>In capitals, with one space before and after each word.</summary>
    private static string Words(string text) => Separators().Replace($" {text} ", " ").ToUpperInvariant();

    private static HashSet<(string Column, string Text)> ShipCells(Fleet fleet, Delivery delivery)
    {
        HashSet<(string, string)> cells = [];
        if (delivery.Format is BatchFormat.Nmea)
        {
            return cells;
        }

        var layouts = fleet.LayoutsOf(delivery.Ship);
        using var table = delivery.Format.Open(new MemoryStream(delivery.Body), delivery.Source, layouts, () => new(layouts));
        var columns = table.Header.Index().Where(column => ShipHeading().IsMatch(column.Item)
            || layouts.Any(layout => column.Item.Equals(layout.ShipColumn, StringComparison.OrdinalIgnoreCase))).ToList();
        for (var row = 0; row < MaxRows && columns.Count > 0 && table.MoveNext(); row++)
        {
            if (table.Damage is null)
            {
                cells.UnionWith(columns.Select(column => (column.Item, table[column.Index].ToString())));
            }
        }

        return cells;
    }

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex Separators();

    [GeneratedRegex(@"\.\w+(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Extensions();

    [GeneratedRegex(@"^\W*(ship|vessel|imo)('?s)?[\W_]*(name|id|code|no|number)?\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex ShipHeading();
}
