using System.Text.RegularExpressions;
using CiiStream.Core;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Tables;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>
/// Respells a table's numbers with a decimal point. Most show their own mark. For 1,234 and 1.234 the layout decides, else
/// the other numbers of the column, else those of the table, which are read for it once such a cell is asked for.
/// </summary>
internal sealed partial class DecimalMarks(TableReader table, Func<IEnumerable<string[]>> readAnew)
{
    private const int LongestNumber = 40;
    private const int RowsThatShowPoints = 1_000;

    private readonly char[]?[] _respelt = new char[table.Header.Count][];
    private DecimalMark? _stated;
    private bool _isPart;
    private Proofs[]? _columns;
    private Proofs _all;
    private bool _hasMetComma;

    /// <inheritdoc cref="TableReader.Expect"/>
    public void Expect(DecimalMark? mark, bool isPart) => (_stated, _isPart) = (mark ?? _stated, _isPart || isPart);

    /// <summary>Text that is no number comes back as it is.</summary>
    /// <exception cref="InputException">Nothing says what the number means.</exception>
    public ReadOnlySpan<char> WithPoint(ReadOnlySpan<char> cell, int column)
    {
        var hasComma = cell.Contains(',');
        if (cell.Length > LongestNumber || !(hasComma || cell is [.., '.', _, _, _]))
        {
            return cell;
        }

        var (isPoint, isComma) = (PointNumber().IsMatch(cell), CommaNumber().IsMatch(cell));
        if (hasComma && isComma && !_hasMetComma)
        {
            (_hasMetComma, _columns) = (true, null);
        }

        var mark = isPoint && isComma ? Settle(cell, column, hasComma)
            : isPoint ? DecimalMark.Point
            : isComma && _stated is not DecimalMark.Point ? DecimalMark.Comma
            : null;
        return mark is null ? cell
            : Respell(cell, mark is DecimalMark.Comma ? ',' : '.', _respelt[column] ??= new char[LongestNumber]);
    }

    private static ReadOnlySpan<char> Respell(ReadOnlySpan<char> cell, char mark, Span<char> respelt)
    {
        var length = 0;
        foreach (var c in cell)
        {
            if (c == mark || c is not ('.' or ','))
            {
                respelt[length++] = c == mark ? '.' : c;
            }
        }

        return respelt[..length];
    }

    /// <summary>Null leaves the cell unreadable, which costs its row at most.</summary>
    private DecimalMark? Settle(ReadOnlySpan<char> cell, int column, bool hasComma)
    {
        var own = (_columns ??= Survey())[column];
        var proofs = own == default ? _all : own;
        if (_stated is { } stated)
        {
            return (own.Verdict ?? stated) == stated ? stated : throw new InputException($"{table.Place(column)}: "
                + $"the decimal {own.Verdict!.Value.Name()}s of this column contradict the layout. Change its decimal.");
        }

        if (!hasComma && (proofs.Commas == 0 || proofs.Verdict is DecimalMark.Point))
        {
            return DecimalMark.Point;
        }

        return _isPart && hasComma ? null : (_isPart ? null : proofs.Verdict) ?? throw new InputException(
            $"{table.Place(column)}: {Vocabulary.Quote(cell)} could have decimals or thousands. Set decimal = \",\" or \".\" "
            + "in a log's layout, or save the table with decimal points and no thousands separators.");
    }

    private Proofs[] Survey()
    {
        var columns = new Proofs[_respelt.Length];
        _all = default;
        foreach (var (row, cells) in readAnew().Index())
        {
            for (var i = 0; i < columns.Length; i++)
            {
                var (isPoint, isComma) = (PointNumber().IsMatch(cells[i]), CommaNumber().IsMatch(cells[i]));
                if (isPoint != isComma)
                {
                    (columns[i], _all) = (columns[i].With(isPoint), _all.With(isPoint));
                }
            }

            if (row >= RowsThatShowPoints && !_hasMetComma && _all is { Points: > 0, Commas: 0 })
            {
                break;
            }
        }

        return columns;
    }

    // Thousands may be parted by the other mark, also in the Indian way, or by spaces or apostrophes.
    [GeneratedRegex(
        @"\A[-+−]?([0-9]+|[1-9][0-9]{0,2}((,[0-9]{2})*(,[0-9]{3})+|(['’\s][0-9]{3})+))(\.[0-9]+)?([eE][-+]?[0-9]+)?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex PointNumber();

    [GeneratedRegex(@"\A[-+−]?([0-9]+|[1-9][0-9]{0,2}([.'’\s][0-9]{3})+)(,[0-9]+)?([eE][-+]?[0-9]+)?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex CommaNumber();

    /// <summary>How many numbers can be read with one mark only.</summary>
    private readonly record struct Proofs(long Points, long Commas)
    {
        /// <summary>One slip in ten leaves a habit clear.</summary>
        public DecimalMark? Verdict => Points > 10 * Commas ? DecimalMark.Point : Commas > 10 * Points ? DecimalMark.Comma : null;

        public Proofs With(bool isPoint) => isPoint ? new(Points + 1, Commas) : new(Points, Commas + 1);
    }
}
