using System.Buffers;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Folders;

/// <summary>
/// Reads a CSV file's rows in order, to find what an excerpt alone cannot show: headers and a truncated last row.
/// </summary>
internal sealed class LogHeaders(CsvHeader heading, string fileName)
{
    private readonly Queue<string> _latest = [];

    // A quick filter, so that most rows need not be split.
    private readonly SearchValues<string> _words = SearchValues.Create(
        [.. heading.Names.Select(name => name.Split(' ', '_').MaxBy(word => word.Length)!).Where(word => word != "")],
        StringComparison.OrdinalIgnoreCase);

    private bool _hasFirst;

    /// <summary>The header, if the row is one or ends in one; else null.</summary>
    public RawRow? HeaderIn(RawRow row)
    {
        _latest.Enqueue(row.Text);
        if (_latest.Count > TruncatedNumber.LinesCompared)
        {
            _latest.Dequeue();
        }

        if (!_hasFirst)
        {
            _hasFirst = row.Line + row.Text.AsSpan().Count('\n') >= heading.Line && row.Text.AsSpan().ContainsAnyExcept(",;| \t");
            return !_hasFirst ? null : heading.TwoRows is null ? WithSeparator(row) : InOneRow(row, heading.Names);
        }

        if (heading.TwoRows?.IsRepeatedBy(heading.Split(row.Text) ?? [], $"{fileName}, {row.Place}") is true)
        {
            return InOneRow(row, heading.Names);
        }

        return row.Text.AsSpan().ContainsAny(_words) && heading.NamesIn(row.Text) is { } names ? InOneRow(row, names) : null;
    }

    /// <summary>Marks the last row, which has no line end, as damaged if it is truncated.</summary>
    public RawRow MarkIfTruncated(RawRow open) =>
        TruncatedNumber.IsAtEndOf(open.Text, _latest, heading.Separator) ? open with { Damage = TruncatedNumber.Damage } : open;

    private RawRow InOneRow(RawRow row, string[] names) =>
        WithSeparator(row with { Text = string.Join(heading.Separator, names.Select(Quoted)) });

    private RawRow WithSeparator(RawRow header) => CsvHeader.UsualSeparators.Contains(heading.Separator)
        ? header
        : header with { Text = $"sep={heading.Separator}\n{header.Text}", Line = header.Line - 1 };

    private static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
