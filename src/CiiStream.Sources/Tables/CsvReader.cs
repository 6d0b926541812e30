using CiiStream.Core;
using nietras.SeparatedValues;

namespace CiiStream.Sources.Tables;

/// <summary>Streams delimited text. Blank rows and repeats of the header are passed over.</summary>
internal sealed class CsvReader : TableReader
{
    private readonly SepReader _lines;
    private readonly QuotedRows _quoted;
    private readonly string[] _header;
    private readonly bool _startsWithDigit;
    private List<string>? _unquoted;

    /// <summary>Reads the header. The reader owns <paramref name="bytes"/>, which must be seekable.</summary>
    /// <exception cref="InputException">The stream holds no delimited text.</exception>
    public CsvReader(Stream bytes, string name) : base(name)
    {
        var text = TextDecoding.Open(bytes, name, out var sample);
        var separator = Separator(sample);

        // Sep splits lines and cells. Quotes are left to QuotedRows, so that a stray one costs one row and not the rest.
        _lines = new Sep(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = true })
            .From(text);
        _quoted = new QuotedRows(separator, NextLine);
        if (!NextFilledRow() || Damage is not null)
        {
            Dispose();
            throw new InputException($"{name}: {Damage ?? "the file is empty."} The first line must name the columns.");
        }

        var named = Enumerable.Range(0, CellCount).Last(i => !this[i].IsEmpty) + 1;
        _header = [.. Enumerable.Range(0, named).Select(i => this[i].ToString())];
        _startsWithDigit = _header[0] is [>= '0' and <= '9', ..];
    }

    public override IReadOnlyList<string> Header => _header;

    private int CellCount => _unquoted?.Count ?? _lines.Current.ColCount;

    public override ReadOnlySpan<char> this[int column] 
    {
        get
        {
            var cell = _unquoted is null ? _lines.Current[column].Span : _unquoted[column];
            return cell is [> ' ' and < '\u007f', ..] && cell[^1] is > ' ' and < '\u007f' ? cell : cell.Trim();
        }
    }

    /// <exception cref="InputException">The file cannot be opened or holds no delimited text.</exception>
    public static CsvReader Open(string path) => new(InputFile.Open(path), path);

    public override bool MoveNext()
    {
        while (NextRow())
        {
            // A row that starts with a digit is neither blank nor the header again.
            if (Damage is null && CellCount == _header.Length && this[0] is [>= '0' and <= '9', ..] && !_startsWithDigit)
            {
                return true;
            }

            if (Damage is null && IsBlankFrom(0))
            {
                continue;
            }

            if (Damage is null && (CellCount < _header.Length || !IsBlankFrom(_header.Length)))
            {
                Damage = Ragged();
            }

            if (Damage is not null || !RepeatsHeader())
            {
                return true;
            }
        }

        return false;
    }

    public override void Dispose() => _lines.Dispose();

    private static char Separator(string sample)
    {
        var header = sample.AsSpan().TrimStart();
        var outsideQuotes = string.Concat(header[..(header.IndexOfAny('\r', '\n') is >= 0 and var end ? end : header.Length)]
            .ToString().Split('"').Where((_, i) => i % 2 == 0));
        return ",;\t|".MaxBy(candidate => outsideQuotes.Count(c => c == candidate));
    }

    private string Ragged() => $"the row has {CellCount} cells and the header {_header.Length}. Give one cell for each column.";

    private bool NextFilledRow()
    {
        while (NextRow())
        {
            if (Damage is not null || !IsBlankFrom(0))
            {
                return true;
            }
        }

        return false;
    }

    private bool NextRow()
    {
        (_unquoted, Damage) = (null, null);
        if (!_quoted.TryTakeUnread(out var line))
        {
            if (!Advance())
            {
                return false;
            }

            var row = _lines.Current;
            if (row.Span.Length <= TextLines.MaxLength && !row.Span.Contains('"'))
            {
                Line = row.LineNumberFrom;
                return true;
            }

            line = (row.LineNumberFrom, row.Span.ToString());
        }

        Line = line.Number;
        if (line.Text.Length > TextLines.MaxLength)
        {
            Damage = TextLines.TooLong;
        }
        else if ((_unquoted = _quoted.Split(line.Text)) is null)
        {
            Damage = "a quote is opened and not closed at the end of its cell. Close or remove it.";
        }

        return true;
    }

    private (int, string)? NextLine() => Advance() ? (_lines.Current.LineNumberFrom, _lines.Current.Span.ToString()) : null;

    private bool Advance()
    {
        try
        {
            return _lines.MoveNext();
        }
        catch (NotSupportedException tooLong)
        {
            throw Endless(tooLong);
        }
    }

    private InputException Endless(Exception cause) =>
        new($"{Name}, after line {Line}: a line has no end. Is this a CSV file?", cause);

    private bool IsBlankFrom(int column)
    {
        while (column < CellCount && this[column].IsEmpty)
        {
            column++;
        }

        return column >= CellCount;
    }

    private bool RepeatsHeader()
    {
        var column = 0;
        while (column < _header.Length && this[column].TrimStart('\uFEFF').SequenceEqual(_header[column]))
        {
            column++;
        }

        return column == _header.Length;
    }
}
