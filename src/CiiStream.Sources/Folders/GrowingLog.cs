using System.Runtime.InteropServices;
using System.Security.Cryptography;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Folders;

/// <summary>
/// How many complete rows of a file have been taken, with a hash of those rows and one of the first two, to recognise the file
/// later.
/// </summary>
internal readonly record struct Bookmark(int Rows, string? Hash, string? HeadHash);

/// <summary>Rows for one delivery. An unfinished row is delivered alone, and does not move the bookmark.</summary>
internal sealed record LogExcerpt(RawRow? Header, List<RawRow> Rows, Bookmark From, Bookmark To);

/// <summary>A log that may be appended to or replaced at any time. An instance serves one scan.</summary>
internal sealed class GrowingLog : IDisposable
{
    private const int MaxExcerptCharacters = 4 * 1024 * 1024;
    private const int MaxExcerptRows = 100_000;
    private const int HeadRows = 2;

    private readonly string _name;
    private readonly Stream _bytes;
    private readonly BatchFormat _format;
    private readonly RowSplitter _splitter;

    /// <exception cref="Core.InputException">The file cannot be read, or is not text.</exception>
    public GrowingLog(FolderEntry file, RowSplitter splitter)
    {
        _name = file.Name;
        _splitter = splitter;
        _bytes = Unpacking.Open(file.Path, file.Name, splitter.Layouts);
        try
        {
            _format = BatchFormats.Detect(_bytes, _name);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// The rows after the bookmark, or all rows if the file no longer matches it. A shorter file with the same start is treated
    /// as a copy in progress until it has stopped changing.
    /// </summary>
    /// <exception cref="Core.InputException">A JSON document is broken, or not yet whole.</exception>
    public IEnumerable<LogExcerpt> After(Bookmark mark, bool isSettled)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var count = 0;
        var size = 0;
        string? headHash = null;
        RawRow? header = null;
        var taken = mark;
        var rows = new List<RawRow>();
        RawRow? open = null;
        var headers = _format is BatchFormat.Csv ? Headers() : null;
        foreach (var row in Rows())
        {
            if (row.IsOpen)
            {
                open = row;
                break;
            }

            // An excerpt has one header, so the header of an appended log ends it.
            var newHeader = headers?.HeaderIn(row);
            if (newHeader is not null && rows.Count > 0)
            {
                yield return TakeExcerpt();
            }

            hash.AppendData(MemoryMarshal.AsBytes(row.Text.AsSpan()));
            hash.AppendData("\n"u8);
            count++;
            if (count == HeadRows)
            {
                headHash = CurrentMark().Hash;
            }

            if (count == mark.Rows && CurrentMark() != mark)
            {
                break;
            }

            header = newHeader ?? header;
            if (count > mark.Rows && newHeader is null && (header is not null || headers is null))
            {
                rows.Add(row);
                size += row.Text.Length;
                if (size >= MaxExcerptCharacters || rows.Count == MaxExcerptRows)
                {
                    yield return TakeExcerpt();
                }
            }
        }

        if (count <= mark.Rows && mark.Rows > 0 && CurrentMark() != mark)
        {
            var mayBeCopy = !isSettled && count < mark.Rows && (headHash is null || headHash == mark.HeadHash);
            foreach (var excerpt in mayBeCopy ? [] : After(default, isSettled))
            {
                yield return excerpt;
            }

            yield break;
        }

        if (rows.Count > 0)
        {
            yield return TakeExcerpt();
        }

        if (open is { } last && (header is not null || _format is not BatchFormat.Csv))
        {
            yield return new(header, [headers?.MarkIfTruncated(last) ?? last], taken, CurrentMark());
        }

        LogExcerpt TakeExcerpt()
        {
            var excerpt = new LogExcerpt(header, rows, taken, CurrentMark());
            taken = excerpt.To;
            rows = [];
            size = 0;
            return excerpt;
        }

        Bookmark CurrentMark() => new(count, Convert.ToHexStringLower(hash.GetCurrentHash()[..16]), headHash);
    }

    public void Dispose() => _bytes.Dispose();

    // A quoted cell may span several lines, which must stay in one excerpt.
    private static IEnumerable<RawRow> JoinQuoted(IEnumerable<RawRow> lines)
    {
        RawRow? row = null;
        var length = 0;
        foreach (var line in lines)
        {
            row = row is { } start ? start with { Text = $"{start.Text}\n{line.Text}", IsOpen = line.IsOpen } : line;
            length++;
            if (row.Value.Text.AsSpan().Count('"') % 2 == 0 || length > QuotedRows.MaxLinesInRow)
            {
                yield return row.Value;
                row = null;
                length = 0;
            }
        }

        if (row is { } unclosed)
        {
            yield return unclosed with { IsOpen = true };
        }
    }

    private LogHeaders Headers()
    {
        _bytes.Position = 0;
        _ = TextDecoding.Open(_bytes, _name, out var sample, _splitter.Layouts);
        return new(CsvHeader.Of(sample, _splitter.Layouts), _name);
    }

    private IEnumerable<RawRow> Rows()
    {
        _bytes.Position = 0;
        var rows = _format.Rows(_bytes, _name, _splitter.Layouts);
        return _format switch
        {
            BatchFormat.Csv => JoinQuoted(rows),
            BatchFormat.Nmea => _splitter.GroupBySecond(rows),
            _ => rows,
        };
    }
}
