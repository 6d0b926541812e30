using System.Runtime.InteropServices;
using System.Security.Cryptography;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Folders;

/// <summary>How many whole rows of a file are taken, and hashes by which to know them, and the first two, again.</summary>
internal readonly record struct Bookmark(int Rows, string? Hash, string? HeadHash);

/// <summary>Rows for one delivery. An open row comes alone, and does not move the bookmark.</summary>
internal sealed record Excerpt(RawRow? Header, List<RawRow> Rows, Bookmark From, Bookmark To);

/// <summary>A log that may be appended to or replaced at any time, opened for one look.</summary>
internal sealed class GrowingLog : IDisposable
{
    private const int ExcerptCharacters = 4 * 1024 * 1024;
    private const int ExcerptRows = 100_000;
    private const int HeadRows = 2;

    private readonly string _name;
    private readonly Stream _bytes;
    private readonly BatchFormat _format;
    private readonly Sorter _sorter;

    /// <exception cref="Core.InputException">The file cannot be read, or is not text.</exception>
    public GrowingLog(FolderEntry file, Sorter sorter)
    {
        (_name, _sorter, _bytes) = (file.Name, sorter, Unpacking.Open(file.Path, file.Name, sorter.Layouts));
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
    /// The rows after the bookmark; all rows, if the file is no longer the one that it marks. A shorter file that starts
    /// alike is taken for a copy in progress until it has settled.
    /// </summary>
    /// <exception cref="Core.InputException">A JSON document is broken, or not yet whole.</exception>
    public IEnumerable<Excerpt> After(Bookmark mark, bool isSettled)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var (count, size, head, header) = (0, 0, default(string), default(RawRow?));
        var (taken, rows, open) = (mark, new List<RawRow>(), default(RawRow?));
        var headers = _format is BatchFormat.Csv ? Headers() : null;
        foreach (var row in Rows())
        {
            if (row.IsOpen)
            {
                open = row;
                break;
            }

            // An excerpt has one header, so that of a further log ends it.
            var heads = headers?.In(row);
            if (heads is not null && rows.Count > 0)
            {
                yield return new(header, rows, taken, taken = Here());
                (rows, size) = ([], 0);
            }

            hash.AppendData(MemoryMarshal.AsBytes(row.Text.AsSpan()));
            hash.AppendData("\n"u8);
            head = ++count == HeadRows ? Here().Hash : head;
            if (count == mark.Rows && Here() != mark)
            {
                break;
            }

            header = heads ?? header;
            if (count > mark.Rows && heads is null && (header is not null || headers is null))
            {
                rows.Add(row);
                if ((size += row.Text.Length) >= ExcerptCharacters || rows.Count == ExcerptRows)
                {
                    yield return new(header, rows, taken, taken = Here());
                    (rows, size) = ([], 0);
                }
            }
        }

        if (count <= mark.Rows && mark.Rows > 0 && Here() != mark)
        {
            var mayBeCopy = !isSettled && count < mark.Rows && (head is null || head == mark.HeadHash);
            foreach (var excerpt in mayBeCopy ? [] : After(default, isSettled))
            {
                yield return excerpt;
            }

            yield break;
        }

        if (rows.Count > 0)
        {
            yield return new(header, rows, taken, taken = Here());
        }

        if (open is { } last && (header is not null || _format is not BatchFormat.Csv))
        {
            yield return new(header, [headers?.Judged(last) ?? last], taken, Here());
        }

        Bookmark Here() => new(count, Convert.ToHexStringLower(hash.GetCurrentHash()[..16]), head);
    }

    public void Dispose() => _bytes.Dispose();

    // A quoted cell may go on over lines, which must not be parted.
    private static IEnumerable<RawRow> JoinQuoted(IEnumerable<RawRow> lines)
    {
        var (row, length) = (default(RawRow?), 0);
        foreach (var line in lines)
        {
            row = row is { } start ? start with { Text = $"{start.Text}\n{line.Text}", IsOpen = line.IsOpen } : line;
            if (row.Value.Text.AsSpan().Count('"') % 2 == 0 || ++length > QuotedRows.MaxLinesInRow)
            {
                yield return row.Value;
                (row, length) = (null, 0);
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
        _ = TextDecoding.Open(_bytes, _name, out var sample, _sorter.Layouts);
        return new(Heading.Of(sample, _sorter.Layouts));
    }

    private IEnumerable<RawRow> Rows()
    {
        _bytes.Position = 0;
        var rows = _format.Rows(_bytes, _name, _sorter.Layouts);
        return _format switch
        {
            BatchFormat.Csv => JoinQuoted(rows),
            BatchFormat.Nmea => _sorter.Collate(rows),
            _ => rows,
        };
    }
}
