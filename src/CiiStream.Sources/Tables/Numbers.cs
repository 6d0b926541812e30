using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace CiiStream.Sources.Tables;

/// <summary>Reads numbers from cells, whatever the machine's locale.</summary>
internal static partial class Numbers
{
    // Up to here a mantissa and a power of ten are both exact, so that one division rounds correctly.
    private const int ExactDigits = 15;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> NoValue =
        new HashSet<string>(
            ["", "null", "none", "nan", "na", "n/a", "#n/a", "nil", "-", "--", "---", "–", "—"],
            StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    // As a span, it would allocate at each use in a debug build.
    private static readonly double[] PowersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>True for a finite number, and with NaN for a cell that says it has no value. False for other text.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        value = Plain(cell);
        return !double.IsNaN(value) || TryParseFormatted(cell, out value);
    }

    /// <summary>Digits, perhaps with a minus and a point: nearly every cell. NaN for any other spelling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Plain(ReadOnlySpan<char> cell)
    {
        var isNegative = cell is ['-', ..];
        var digits = isNegative ? cell[1..] : cell;
        if (digits.Length is 0 or > ExactDigits)
        {
            return double.NaN;
        }

        var mantissa = 0L;
        var decimals = -1;
        for (var i = 0; i < digits.Length; i++)
        {
            var digit = (uint)(digits[i] - '0');
            if (digit <= 9)
            {
                mantissa = (mantissa * 10) + digit;
            }
            else if (digits[i] == '.' && decimals < 0 && i > 0)
            {
                decimals = digits.Length - i - 1;
            }
            else
            {
                return double.NaN;
            }
        }

        double whole = isNegative ? -mantissa : mantissa;
        return decimals < 0 ? whole : whole / PowersOfTen[decimals];
    }

    private static bool TryParseFormatted(ReadOnlySpan<char> cell, out double value)
    {
        cell = cell is ['−', .. var size] ? $"-{size}" : cell;
        cell = SpacedThousands().IsMatch(cell)
            ? string.Concat(cell.ToString().Where(c => c is '-' or '.' or (>= '0' and <= '9')))
            : cell;
        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value))
        {
            return true;
        }

        value = double.NaN;
        return NoValue.Contains(cell);
    }

    [GeneratedRegex(@"\A[-+]?[1-9][0-9]{0,2}(['’\s][0-9]{3})+(\.[0-9]+)?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex SpacedThousands();
}
