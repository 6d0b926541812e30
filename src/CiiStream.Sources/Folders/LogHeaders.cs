using System.Buffers;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Folders;

/// <summary>Follows the rows of a CSV file, in their order, for what an excerpt cut from it could not know.</summary>
internal sealed class LogHeaders(Heading heading)
{
    private readonly Queue<string> _latest = [];

    // Spares most rows from being split.
    private readonly SearchValues<string> _words = SearchValues.Create(
        [.. heading.Names.Select(name => name.Split(' ', '_').MaxBy(word => word.Length)!).Where(word => word != "")],
        StringComparison.OrdinalIgnoreCase);

    private bool _hasFirst;

    /// <summary>The header that the row is or ends in; else null.</summary>
    public RawRow? In(RawRow row)
    {
        _latest.Enqueue(row.Text);
        if (_latest.Count > CutNumber.LinesCompared)
        {
            _latest.Dequeue();
        }

        if (!_hasFirst)
        {
            _hasFirst = row.Line + row.Text.AsSpan().Count('\n') >= heading.Line && row.Text.AsSpan().ContainsAnyExcept(",;| \t");
            return _hasFirst ? WithSeparator(row) : null;
        }

        return row.Text.AsSpan().ContainsAny(_words) && heading.NamesIn(row.Text) is { } names
            ? WithSeparator(row with { Text = string.Join(heading.Separator, names.Select(Quoted)) })
            : null;
    }

    /// <summary>The last row, which has no line end, as damaged if it is cut short.</summary>
    public RawRow Judged(RawRow open) =>
        CutNumber.Ends(open.Text, _latest, heading.Separator) ? open with { Damage = CutNumber.Damage } : open;

    private RawRow WithSeparator(RawRow header) => Heading.UsualSeparators.Contains(heading.Separator)
        ? header
        : header with { Text = $"sep={heading.Separator}\n{header.Text}", Line = header.Line - 1 };

    private static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
