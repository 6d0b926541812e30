using System.Globalization;
using System.Text.RegularExpressions;

namespace CiiStream.Sources.Fleets;

/// <summary>The seven digits that identify a ship for life.</summary>
internal static partial class ImoNumber
{
    /// <summary>Reads 9074729 or IMO 9074729, whatever its check digit; null for other text.</summary>
    public static int? Parse(string text) => Spelling().Match(text) is { Success: true } match
        ? int.Parse(match.Groups["digits"].ValueSpan, CultureInfo.InvariantCulture)
        : null;

    /// <summary>The last digit is that of the sum of the others, weighted 7 down to 2.</summary>
    public static bool HasRightCheckDigit(int number)
    {
        var digits = number.ToString(CultureInfo.InvariantCulture);
        return digits[..^1].Select((digit, i) => (digit - '0') * (7 - i)).Sum() % 10 == number % 10;
    }

    [GeneratedRegex(@"\A(IMO[ :_-]*)?(?<digits>[1-9][0-9]{6})(\.0+)?\z", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Spelling();
}
