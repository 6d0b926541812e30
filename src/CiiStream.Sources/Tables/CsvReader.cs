using System.Text.RegularExpressions;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Tables;

/// <summary>
/// Streams delimited text as a clean table. Titles, units, totals and blank rows are passed over, a further log's columns
/// are put in the order of the first, and numbers are given with a decimal point.
/// </summary>
internal sealed partial class CsvReader : TableReader
{
    private const int LinesBeforeHeader = 12;

    private readonly Stream _bytes;
    private readonly IReadOnlyList<Layout> _layouts;
    private readonly Heading _heading;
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
        (_bytes, _layouts) = (bytes, layouts ?? []);
        var text = TextDecoding.Open(bytes, name, out var sample, _layouts);
        var heading = Heading.Of(sample, _layouts);
        var cutLine = CutLine(TextDecoding.End(text), heading.Separator);
        _rows = new(text, heading.Separator, name) { CutLine = cutLine };
        _heading = ReadHeader(heading);
        _width = _heading.Names.Length;
        _marks = new(this, CellsAnew);
        _mayHaveCommas = heading.Separator != ',' || QuotedComma().IsMatch(sample);
        _hasNameLikeNumber = _heading.Names.Concat(_heading.Titles).Any(each => each is [>= '0' and <= '9', ..]);
    }

    public override IReadOnlyList<string> Header => _heading.Names;

    /// <exception cref="InputException">The number can be read in two ways, or a further log lacks the column.</exception>
    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = _rows[_reordered is null ? column : PlaceOf(column)];
            return _mayHaveCommas || _rows.MayBeQuoted ? _marks.WithPoint(cell, column) : cell;
        }
    }

    /// <summary>Opens delimited text, which may be gzip, or a workbook.</summary>
    /// <exception cref="InputException">The file cannot be opened or holds no table.</exception>
    public static CsvReader Open(string path) => new(Unpacking.Open(path, path, []), path);

    public override void Expect(DecimalMark? mark, bool isPart = false) => _marks.Expect(mark, isPart);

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
            (Line, Damage) = (_rows.Line, _rows.Damage);

            // Nearly every row: as wide as the header, and starting with a digit.
            if ((_rows.Count == _width && _rows[0] is [>= '0' and <= '9', ..] && !_hasNameLikeNumber)
                || Damage is not null || !PassOver())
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
        && CutNumber.Ends(last, before, separator) ? last : null;

    [GeneratedRegex("[0-9],[0-9]+\"")]
    private static partial Regex QuotedComma();

    private Heading ReadHeader(Heading found)
    {
        string? damage = null;
        while (_rows.MoveNext())
        {
            (Line, damage) = (_rows.Line, damage ?? _rows.Damage);
            if (Line >= found.Line && _rows.FilledFrom(0) < _rows.Count)
            {
                if (damage is not null && found.Merit is { Known: 0, OverValues: 0 })
                {
                    break;
                }

                var names = Heading.WithoutBlankEnd(_rows.Cells());
                return names.SequenceEqual(found.Names) ? found : new(found.Separator, Line, names);
            }
        }

        Dispose();
        throw new InputException($"{Name}: {damage ?? "the file is empty."} A line must name the columns.");
    }

    /// <summary>True if the row is no data. Otherwise it may be found damaged.</summary>
    private bool PassOver()
    {
        var first = _rows.FilledFrom(0);
        if (first >= _rows.Count || IsTotal(first))
        {
            return true;
        }

        var (fits, hasFigure) = (_rows.Count >= _width && _rows.FilledFrom(_width) >= _rows.Count, HasFigure());
        var isLikeTitle = IsLikeTitle(_rows[first]);
        if (fits && hasFigure && !isLikeTitle && !_isUnderHeader && !_hasNameLikeNumber)
        {
            return false;
        }

        var cells = _rows.Cells();
        if (_heading.NamesIn(cells) is { } names)
        {
            Follow(Heading.WithoutBlankEnd(names));
            Damage = names.Length < cells.Length ? "a header is glued to the row. Put it on a line of its own." : null;
            return Damage is null;
        }

        if ((_isUnderHeader && RowKinds.AreUnits(cells))
            || ((!hasFigure || (isLikeTitle && !HasAllValues(cells))) && IsAboveHeader()))
        {
            return true;
        }

        Damage = fits ? null : $"the row has {cells.Length} cells and the header {_width}. Give one cell for each column.";
        return false;
    }

    private bool IsTotal(int first) => _rows[first] is [> '9', ..]
        && RowKinds.IsTotalLabel(_rows[first], first == 0 && _heading.Valued.Contains(0)) && !_rows.Cells().Any(RowKinds.IsTime);

    private bool HasFigure()
    {
        var column = 0;
        while (column < _rows.Count && _rows[column] is not ([>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..]))
        {
            column++;
        }

        return column < _rows.Count;
    }

    private bool HasAllValues(string[] cells) => cells.Count(RowKinds.IsValue) >= Math.Max(2, _heading.Valued.Count);

    private bool IsLikeTitle(ReadOnlySpan<char> cell)
    {
        foreach (var title in _heading.Titles)
        {
            if (cell.SequenceEqual(title))
            {
                return true;
            }
        }

        return false;
    }

    // No row of data may come between a title and its header.
    private bool IsAboveHeader() => _rows.Ahead(LinesBeforeHeader)
        .TakeWhile(line => !HasAllValues(line.Split(_heading.Separator, StringSplitOptions.TrimEntries)))
        .Any(line => _heading.NamesIn(line) is not null);

    private void Follow(string[] names) => (_width, _isUnderHeader, _reordered) =
        (names.Length, true, names.SequenceEqual(_heading.Names) ? null : (Line, _heading.PlacesIn(names)));

    private int PlaceOf(int column) => _reordered!.Value.Places[column] is >= 0 and var place ? place : throw new InputException(
        $"{Name}, line {_reordered.Value.Line}: a further log starts here, which has column {Vocabulary.Quote(Header[column])} "
        + "twice or not at all. Name its columns as in the first, or save it as a file of its own.");

    /// <summary>Each sound row's cells as they are written, from the start. This reader keeps its place.</summary>
    private IEnumerable<string[]> CellsAnew()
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
