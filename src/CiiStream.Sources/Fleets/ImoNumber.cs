using System.Globalization;
using System.Text.RegularExpressions;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Fleets;

/// <summary>The seven digits that identify a ship for life.</summary>
internal static partial class ImoNumber
{
    /// <summary>Reads IMO 1234567, or the number alone as a spreadsheet may write it, whatever its check digit.</summary>
    public static int? Parse(string text) =>
        Numbers.TryParse(Prefix().Replace(text, ""), out var number) && number is >= 1e6 and < 1e7 && double.IsInteger(number)
            ? (int)number
            : null;

    /// <summary>The last digit is that of the sum of the others, weighted 7 down to 2.</summary>
    public static bool HasRightCheckDigit(int number)
    {
        var digits = number.ToString(CultureInfo.InvariantCulture);
        return digits[..^1].Select((digit, i) => (digit - '0') * (7 - i)).Sum() % 10 == number % 10;
    }

    [GeneratedRegex(@"\AIMO[ :_-]*", RegexOptions.IgnoreCase)]
    private static partial Regex Prefix();
}
