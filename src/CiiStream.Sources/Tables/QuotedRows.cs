using System.Runtime.CompilerServices;
using System.Text;

namespace CiiStream.Sources.Tables;

/// <summary>
/// Splits rows with RFC 4180 quoting. Lines that were read ahead for a closing quote that never came can be read again.
/// </summary>
internal sealed class QuotedRows(char separator, Func<(int Number, string Text)?> nextLine)
{
    public const int MaxLinesInRow = 50;

    private readonly List<(int Number, string Text)> _unread = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeUnread(out (int Number, string Text) line)
    {
        line = _unread.Count > 0 ? _unread[0] : default;
        return _unread.Count > 0 && _unread.Remove(line);
    }

    public void PutBack((int Number, string Text) line) => _unread.Insert(0, line);

    /// <summary>The cells of the row that starts with this line; null when its quotes do not close.</summary>
    public List<string>? Split(string text)
    {
        List<string> cells = [];
        var linesUsed = 0;
        for (var rest = text.AsSpan(); ; rest = rest[1..])
        {
            if (rest.TrimStart(' ') is ['"', .. var inside])
            {
                rest = inside;
                if (ReadQuoted(ref rest, ref linesUsed) is not { } cell || !(rest.IsEmpty || rest[0] == separator))
                {
                    return null;
                }

                cells.Add(cell);
            }
            else
            {
                var length = rest.IndexOf(separator) is >= 0 and var end ? end : rest.Length;
                cells.Add(rest[..length].ToString());
                rest = rest[length..];
            }

            if (rest.IsEmpty)
            {
                _unread.RemoveRange(0, linesUsed);
                return cells;
            }
        }
    }

    private string? ReadQuoted(ref ReadOnlySpan<char> rest, ref int linesUsed)
    {
        var cell = new StringBuilder();
        while (true)
        {
            var quote = rest.IndexOf('"');
            if (quote < 0)
            {
                if (Peek(linesUsed++) is not { } line)
                {
                    return null;
                }

                cell.Append(rest).Append('\n');
                rest = line;
            }
            else if (rest[(quote + 1)..] is ['"', .. var after])
            {
                cell.Append(rest[..(quote + 1)]);
                rest = after;
            }
            else
            {
                cell.Append(rest[..quote]);
                rest = rest[(quote + 1)..].TrimStart(' ');
                return cell.ToString();
            }
        }
    }

    /// <summary>A line that is yet to be read; null past the last.</summary>
    public string? Peek(int index)
    {
        if (index == _unread.Count && index < MaxLinesInRow && nextLine() is { } line)
        {
            _unread.Add(line);
        }

        return index < _unread.Count ? _unread[index].Text : null;
    }
}
