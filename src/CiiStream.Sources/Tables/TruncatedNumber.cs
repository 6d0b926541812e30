using System.Buffers;

namespace CiiStream.Sources.Tables;

/// <summary>
/// Distinguishes a last line that was truncated within a number, as by a power cut, from one that only lacks its line end.
/// </summary>
internal static class TruncatedNumber
{
    public const int LinesCompared = 30;

    public const string Damage = "the file ends within a number: it has fewer decimals than those above it. "
        + "Mend the row, or end its line if it is whole.";

    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789-.,");

    /// <summary>True if the lines before all end in equally many decimals, padded with zeros, and this one in fewer.</summary>
    public static bool IsAtEndOf(string line, IEnumerable<string> before, char separator)
    {
        var above = before.TakeLast(LinesCompared).Select(LastCell).Where(cell => Decimals(cell) is not null).ToList();
        return above is [var first, _, ..] && Decimals(LastCell(line)) < Decimals(first)
            && above.All(cell => Decimals(cell) == Decimals(first)) && above.Any(cell => cell[^1] == '0');

        string LastCell(string text) => text[(text.LastIndexOf(separator) + 1)..].Trim();
    }

    private static int? Decimals(string cell) =>
        cell is [.., >= '0' and <= '9' or '.' or ','] && !cell.AsSpan().ContainsAnyExcept(NumberCharacters)
            ? cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and var mark ? cell.Length - mark - 1 : 0
            : null;
}
