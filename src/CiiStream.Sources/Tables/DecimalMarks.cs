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
/// Rewrites a table's numbers with a decimal point. Most are unambiguous. For 1,234 and 1.234 the layout decides, else the
/// column's other numbers, else the table's. The table is read again for this when such a cell is first needed.
/// </summary>
internal sealed partial class DecimalMarks(TableReader table, Func<IEnumerable<string[]>> reread)
{
    private const int MaxNumberLength = 40;
    private const int RowsToConfirmPoints = 1_000;

    private readonly char[]?[] _buffers = new char[table.Header.Count][];
    private DecimalMark? _stated;
    private bool _isPart;
    private MarkCounts[]? _columns;
    private MarkCounts _all;
    private bool _hasSeenComma;

    /// <inheritdoc cref="TableReader.SetDecimalMark"/>
    public void SetMark(DecimalMark? mark, bool isPart)
    {
        _stated = mark ?? _stated;
        _isPart |= isPart;
    }

    /// <summary>Text that is no number comes back as it is.</summary>
    /// <exception cref="InputException">The number is ambiguous.</exception>
    public ReadOnlySpan<char> WithPoint(ReadOnlySpan<char> cell, int column)
    {
        var hasComma = cell.Contains(',');
        if (cell.Length > MaxNumberLength || !(hasComma || cell is [.., '.', _, _, _]))
        {
            return cell;
        }

        var isPoint = PointNumber().IsMatch(cell);
        var isComma = CommaNumber().IsMatch(cell);
        if (hasComma && isComma && !_hasSeenComma)
        {
            _hasSeenComma = true;
            _columns = null;
        }

        var mark = (isPoint, isComma) switch
        {
            (true, true) => Resolve(cell, column, hasComma),
            (true, false) => DecimalMark.Point,
            (false, true) when _stated is not DecimalMark.Point => DecimalMark.Comma,
            _ => null,
        };
        if (mark is null)
        {
            return cell;
        }

        _buffers[column] ??= new char[MaxNumberLength];
        return Normalize(cell, mark is DecimalMark.Comma ? ',' : '.', _buffers[column]);
    }

    private static ReadOnlySpan<char> Normalize(ReadOnlySpan<char> cell, char mark, Span<char> buffer)
    {
        var length = 0;
        foreach (var c in cell)
        {
            if (c == mark || c is not ('.' or ','))
            {
                buffer[length++] = c == mark ? '.' : c;
            }
        }

        return buffer[..length];
    }

    /// <summary>Null leaves the cell unreadable, which at worst skips its row.</summary>
    private DecimalMark? Resolve(ReadOnlySpan<char> cell, int column, bool hasComma)
    {
        _columns ??= CountMarks();
        var own = _columns[column];
        var counts = own == default ? _all : own;
        if (_stated is { } stated)
        {
            if (own.Majority is { } found && found != stated)
            {
                throw new InputException($"{table.Place(column)}: "
                    + $"the decimal {found.Name()}s of this column contradict the layout. Change its decimal.");
            }

            return stated;
        }

        if (!hasComma && (counts.Commas == 0 || counts.Majority is DecimalMark.Point))
        {
            return DecimalMark.Point;
        }

        if (_isPart && hasComma)
        {
            return null;
        }

        if (!_isPart && counts.Majority is { } mark)
        {
            return mark;
        }

        throw new InputException(
            $"{table.Place(column)}: {Vocabulary.Quote(cell)} could have decimals or thousands. Set decimal = \",\" or \".\" "
            + "in a log's layout, or save the table with decimal points and no thousands separators.");
    }

    private MarkCounts[] CountMarks()
    {
        var columns = new MarkCounts[_buffers.Length];
        _all = default;
        foreach (var (row, cells) in reread().Index())
        {
            for (var i = 0; i < columns.Length; i++)
            {
                var isPoint = PointNumber().IsMatch(cells[i]);
                var isComma = CommaNumber().IsMatch(cells[i]);
                if (isPoint != isComma)
                {
                    columns[i] = columns[i].With(isPoint);
                    _all = _all.With(isPoint);
                }
            }

            if (row >= RowsToConfirmPoints && !_hasSeenComma && _all is { Points: > 0, Commas: 0 })
            {
                break;
            }
        }

        return columns;
    }

    // Thousands may be separated by the other mark (also in Indian grouping), by spaces or by apostrophes.
    [GeneratedRegex(
        @"\A[-+−]?([0-9]+|[1-9][0-9]{0,2}((,[0-9]{2})*(,[0-9]{3})+|(['’\s][0-9]{3})+))(\.[0-9]+)?([eE][-+]?[0-9]+)?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex PointNumber();

    [GeneratedRegex(@"\A[-+−]?([0-9]+|[1-9][0-9]{0,2}([.'’\s][0-9]{3})+)(,[0-9]+)?([eE][-+]?[0-9]+)?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex CommaNumber();

    /// <summary>How many numbers can be read with one mark only.</summary>
    private readonly record struct MarkCounts(long Points, long Commas)
    {
        /// <summary>The mark that is over ten times as frequent as the other, if there is one.</summary>
        public DecimalMark? Majority =>
            Points > 10 * Commas ? DecimalMark.Point : Commas > 10 * Points ? DecimalMark.Comma : null;

        public MarkCounts With(bool isPoint) => isPoint ? new(Points + 1, Commas) : new(Points, Commas + 1);
    }
}
