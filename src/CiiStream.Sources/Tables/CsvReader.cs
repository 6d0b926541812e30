using System.Text.RegularExpressions;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Tables;

/// <summary>
/// Streams delimited text as a clean table. Titles, units, totals and blank rows are skipped, an appended log's columns are put
/// in the order of the first, and numbers are returned with a decimal point.
/// </summary>
internal sealed partial class CsvReader : TableReader
{
    private const int LinesBeforeHeader = 12;

    private readonly Stream _bytes;
    private readonly IReadOnlyList<Layout> _layouts;
    private readonly CsvHeader _header;
    private readonly DelimitedRows _rows;
    private readonly DecimalMarks _marks;
    private readonly bool _mayHaveCommas;
    private readonly bool _hasNameLikeNumber;
    private int _width;
    private bool _isUnderHeader = true;
    private (int Line, int[] Places)? _reordered;

    /// <summary>Reads the header. The reader owns <paramref name="bytes"/>, which must be seekable.</summary>
    /// <param name="layouts">Those that the table may be in. Their names help to find the header and the encoding.</param>
    /// <exception cref="InputException">The stream holds no delimited text.</exception>
    public CsvReader(Stream bytes, string name, IReadOnlyList<Layout>? layouts = null) : base(name)
    {
        _bytes = bytes;
        _layouts = layouts ?? [];
        var text = TextDecoding.Open(bytes, name, out var sample, _layouts);
        var header = CsvHeader.Of(sample, _layouts);
        var cutLine = CutLine(TextDecoding.End(text), header.Separator);
        _rows = new(text, header.Separator, name) { TruncatedLine = cutLine };
        _header = ReadHeader(header);
        _width = _header.Names.Length;
        _marks = new(this, RereadCells);
        _mayHaveCommas = header.Separator != ',' || QuotedComma().IsMatch(sample);
        _hasNameLikeNumber = _header.Names.Concat(_header.Titles).Any(each => each is [>= '0' and <= '9', ..]);
    }

    public override IReadOnlyList<string> Header => _header.Names;

    /// <exception cref="InputException">The number can be read in two ways, or a further log lacks the column.</exception>
    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = _rows[_reordered is null ? column : IndexOf(column)];
            return _mayHaveCommas || _rows.MayBeQuoted ? _marks.WithPoint(cell, column) : cell;
        }
    }

    /// <summary>Opens delimited text, which may be gzip, or a workbook.</summary>
    /// <exception cref="InputException">The file cannot be opened or holds no table.</exception>
    public static CsvReader Open(string path) => new(Unpacking.Open(path, path, []), path);

    public override void SetDecimalMark(DecimalMark? mark, bool isPart = false) => _marks.SetMark(mark, isPart);

    public override void ReadPlain(ReadOnlySpan<int> columns, Span<double> numbers)
    {
        if (_reordered is not null || _mayHaveCommas || !_rows.TryReadPlain(columns, numbers))
        {
            base.ReadPlain(columns, numbers);
        }
    }

    public override bool MoveNext()
    {
        while (_rows.MoveNext())
        {
            Line = _rows.Line;
            Damage = _rows.Damage;

            // Nearly every row: as wide as the header, and starting with a digit.
            if ((_rows.Count == _width && !_hasNameLikeNumber && _rows.StartsWithDigit) || Damage is not null || !ShouldSkip())
            {
                _isUnderHeader = false;
                return true;
            }
        }

        return false;
    }

    public override void Dispose() => _rows.Dispose();

    private static string? CutLine(string end, char separator) =>
        end is [.., not ('\r' or '\n')]
        && end.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries) is [_, .. var before, var last]
        && TruncatedNumber.IsAtEndOf(last, before, separator) ? last : null;

    [GeneratedRegex("[0-9],[0-9]+\"")]
    private static partial Regex QuotedComma();

    private CsvHeader ReadHeader(CsvHeader found)
    {
        string? damage = null;
        while (_rows.MoveNext())
        {
            Line = _rows.Line;
            damage = damage ?? _rows.Damage;
            if (Line >= found.Line && _rows.FirstFilledFrom(0) < _rows.Count)
            {
                if (damage is not null && found.Score is { Known: 0, OverValues: 0 })
                {
                    break;
                }

                var names = CsvHeader.WithoutBlankEnd(_rows.Cells());
                return found.TwoRows is not null || names.SequenceEqual(found.Names) ? found
                    : new(found.Separator, Line, names);
            }
        }

        Dispose();
        throw new InputException($"{Name}: {damage ?? "the file is empty."} A line must name the columns.");
    }

    /// <summary>True if the row is not data. A data row may get its <see cref="TableReader.Damage"/> set.</summary>
    private bool ShouldSkip()
    {
        var first = _rows.FirstFilledFrom(0);
        if (first >= _rows.Count || IsTotal(first))
        {
            return true;
        }

        var fits = _rows.Count >= _width && _rows.FirstFilledFrom(_width) >= _rows.Count;
        var hasNumber = HasNumber();
        var isLikeTitle = IsLikeTitle(_rows[first]);
        if (fits && hasNumber && !isLikeTitle && !_isUnderHeader && !_hasNameLikeNumber)
        {
            return false;
        }

        var cells = _rows.Cells();
        if (_header.TwoRows?.IsRepeatedBy(cells, Place()) is true)
        {
            _isUnderHeader = true;
            return true;
        }

        if (_header.NamesIn(cells) is { } names)
        {
            StartAppendedLog(CsvHeader.WithoutBlankEnd(names));
            Damage = names.Length < cells.Length ? "a header is glued to the row. Put it on a line of its own." : null;
            return Damage is null;
        }

        if ((_isUnderHeader && RowKinds.AreUnits(cells))
            || ((!hasNumber || (isLikeTitle && !HasAllValues(cells))) && IsAboveHeader()))
        {
            return true;
        }

        Damage = fits ? null : $"the row has {cells.Length} cells and the header {_width}. Give one cell for each column.";
        return false;
    }

    private bool IsTotal(int first) => _rows[first] is [> '9', ..]
        && RowKinds.IsTotalLabel(_rows[first], first == 0 && _header.ValueColumns.Contains(0))
        && !_rows.Cells().Any(RowKinds.IsTime);

    private bool HasNumber()
    {
        var column = 0;
        while (column < _rows.Count && _rows[column] is not ([>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..]))
        {
            column++;
        }

        return column < _rows.Count;
    }

    private bool HasAllValues(string[] cells) => cells.Count(RowKinds.IsValue) >= Math.Max(2, _header.ValueColumns.Count);

    private bool IsLikeTitle(ReadOnlySpan<char> cell)
    {
        foreach (var title in _header.Titles)
        {
            if (cell.SequenceEqual(title))
            {
                return true;
            }
        }

        return false;
    }

    // No row of data may come between a title and its header.
    private bool IsAboveHeader() => _rows.PeekLines(LinesBeforeHeader)
        .TakeWhile(line => !HasAllValues(line.Split(_header.Separator, StringSplitOptions.TrimEntries)))
        .Any(line => _header.NamesIn(line) is not null);

    private void StartAppendedLog(string[] names)
    {
        _width = names.Length;
        _isUnderHeader = true;
        _reordered = names.SequenceEqual(_header.Names) ? null : (Line, _header.IndexesIn(names));
    }

    private int IndexOf(int column) =>
        _reordered!.Value.Places[column] is >= 0 and var index ? index : throw MissingInAppendedLog(column);

    private InputException MissingInAppendedLog(int column) => new(
        $"{Name}, line {_reordered!.Value.Line}: a further log starts here, which has column {Vocabulary.Quote(Header[column])} "
        + "twice or not at all. Name its columns as in the first, or save it as a file of its own.");

    /// <summary>Reads each valid row's raw cells again from the start. This reader keeps its position.</summary>
    private IEnumerable<string[]> RereadCells()
    {
        var position = _bytes.Position;
        try
        {
            _bytes.Position = 0;

            // Not disposed, as that would close the stream.
            var again = new CsvReader(_bytes, Name, _layouts);
            while (again.MoveNext())
            {
                if (again.Damage is null && again._rows.Cells() is var cells)
                {
                    yield return again._reordered is var (_, places) ? [.. places.Select(at => at < 0 ? "" : cells[at])] : cells;
                }
            }
        }
        finally
        {
            _bytes.Position = position;
        }
    }
}
