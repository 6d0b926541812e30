using System.Buffers;
using System.Text.RegularExpressions;
using CiiStream.Core;
using nietras.SeparatedValues;

namespace CiiStream.Sources.Tables;

/// <summary>A cursor over every row of delimited text, whatever it holds. It owns the text.</summary>
internal sealed partial class DelimitedRows : IDisposable
{
    // What a power cut leaves in place of text, and DOS's mark for the end of a file.
    private const char Zero = '\0';
    private const char EndMark = '\u001a';

    private static readonly SearchValues<char> Unusual = SearchValues.Create('"', Zero, EndMark);

    private readonly string _name;
    private readonly WatchingReader _text;
    private readonly SepReader _lines;
    private readonly QuotedRows _quoted;
    private List<string>? _splitCells;

    // Sep gives the first line the number of the second.
    private int _linesRead;

    public DelimitedRows(TextReader text, char separator, string name)
    {
        _text = new(text, Unusual);

        // Sep splits lines and cells. Quotes are left to QuotedRows, so that a stray one costs one row and not the rest.
        _lines = new Sep(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = true })
            .From(_text);
        _name = name;
        _quoted = new(separator, NextLine);
    }

    /// <summary>The text of a last line that is known to be cut short.</summary>
    public string? TruncatedLine { get; init; }

    public int Line { get; private set; }

    /// <inheritdoc cref="TableReader.Damage"/>
    public string? Damage { get; private set; }

    public int Count => _splitCells?.Count ?? _lines.Current.ColCount;

    public bool StartsWithDigit =>
        (_splitCells is null && _lines.Current.Span is [>= '0' and <= '9', ..]) || this[0] is [>= '0' and <= '9', ..];

    /// <summary>False if no cell can hold the separator.</summary>
    public bool MayBeQuoted => _splitCells is not null;

    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = _splitCells is null ? _lines.Current[column].Span : _splitCells[column];
            return cell is [> ' ' and < '\u007f', ..] && cell[^1] is > ' ' and < '\u007f' ? cell : cell.Trim('\uFEFF').Trim();
        }
    }

    /// <summary>As <see cref="TableReader.ReadPlain"/>; false for a row with quotes.</summary>
    public bool TryReadPlain(ReadOnlySpan<int> columns, Span<double> numbers)
    {
        if (_splitCells is not null)
        {
            return false;
        }

        var row = _lines.Current;
        for (var i = 0; i < columns.Length; i++)
        {
            numbers[i] = Numbers.Plain(row[columns[i]].Span);
        }

        return true;
    }

    public bool MoveNext()
    {
        _splitCells = null;
        Damage = null;
        if (!_quoted.TryTakeUnread(out var line))
        {
            if (!Advance())
            {
                return false;
            }

            var row = _lines.Current.Span;
            if (row.Length <= TextLines.MaxLength && !(_text.HasSeenAny && row.ContainsAny(Unusual)) && !IsCut(row))
            {
                Line = _linesRead;
                return true;
            }

            line = (_linesRead, row.ToString());
        }

        Line = line.Number;
        Damage = Split(line.Text.TrimStart(Zero, EndMark, '\uFEFF').TrimEnd(EndMark));
        _splitCells ??= [];
        return true;
    }

    public string[] Cells() => [.. Enumerable.Range(0, Count).Select(i => this[i].ToString())];

    /// <summary>The text of the next lines, which are yet to be given as rows.</summary>
    public IEnumerable<string> PeekLines(int maxLines)
    {
        _splitCells ??= [.. Cells()];
        return Enumerable.Range(0, maxLines).Select(_quoted.Peek).OfType<string>();
    }

    /// <summary>The first cell from this one on that is not blank; <see cref="Count"/> or more if there is none.</summary>
    public int FirstFilledFrom(int column)
    {
        while (column < Count && this[column].IsEmpty)
        {
            column++;
        }

        return column;
    }

    public void Dispose()
    {
        _lines.Dispose();
        _text.Dispose();
    }

    private bool IsCut(ReadOnlySpan<char> text) => TruncatedLine is not null && text.SequenceEqual(TruncatedLine);

    /// <summary>Null, or the damage.</summary>
    private string? Split(string text)
    {
        text = text.Contains(Zero) ? Padding().Replace(text, "") : text;
        if (text.LastIndexOf(Zero) is >= 0 and var last)
        {
            _quoted.PutBack((Line, text[(last + 1)..]));
            return "the row ends in zero bytes, as a power cut leaves them. Mend or remove it.";
        }

        if (text.Length > TextLines.MaxLength)
        {
            return TextLines.TooLong;
        }

        if (IsCut(text))
        {
            return TruncatedNumber.Damage;
        }

        _splitCells = _quoted.Split(text);
        return _splitCells is null ? "a quote is opened and not closed at the end of its cell. Close or remove it." : null;
    }

    // Fixed-width exports fill a cell of text with zero bytes.
    [GeneratedRegex(@"(?<=\p{L})\x00+(?=[,;\t|""]|\z)")]
    private static partial Regex Padding();

    private (int, string)? NextLine() => Advance() ? (_linesRead, _lines.Current.Span.ToString()) : null;

    private bool Advance()
    {
        try
        {
            _linesRead++;
            return _lines.MoveNext();
        }
        catch (NotSupportedException tooLong)
        {
            throw LineTooLong(tooLong);
        }
    }

    private InputException LineTooLong(Exception cause) =>
        new($"{_name}, after line {Line}: a line has no end. Is this a CSV file?", cause);
}
