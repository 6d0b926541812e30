using System.Text;

namespace CiiStream.Sources.Nmea;

/// <summary>Splits a socket's bytes into lines. Of a line that is too long, only enough is kept to refuse it.</summary>
internal sealed class LineSplitter
{
    private readonly StringBuilder _line = new();

    /// <summary>The lines that these bytes end.</summary>
    public List<string> Split(ReadOnlySpan<byte> bytes)
    {
        List<string> lines = [];
        foreach (var next in bytes)
        {
            if (next is (byte)'\r' or (byte)'\n')
            {
                lines.AddRange(Flush());
            }
            else if (_line.Length <= Sentence.MaxLength)
            {
                _line.Append((char)next);
            }
        }

        return lines;
    }

    /// <summary>Some senders omit the line end from a datagram; others split a line over two datagrams.</summary>
    public List<string> SplitDatagram(ReadOnlySpan<byte> bytes)
    {
        // The header of IEC 61162-450.
        bytes = bytes.StartsWith("UdPbC\0"u8) ? bytes[6..] : bytes;

        // A sentence without a checksum or a line end is known to be whole only when the next one starts.
        var startsAnother = bytes is [(byte)'$' or (byte)'!', ..] && _line.Length > 0 && _line[0] is '$' or '!';
        var lines = startsAnother ? [.. Flush(), .. Split(bytes)] : Split(bytes);
        return _line.Length > Sentence.MaxLength || Sentence.Parse(_line.ToString(), out _) is not null
            ? [.. lines, .. Flush()]
            : lines;
    }

    /// <summary>The line that has no end yet, if there is one.</summary>
    public List<string> Flush()
    {
        List<string> rest = _line.Length == 0 ? [] : [_line.ToString()];
        _line.Clear();
        return rest;
    }
}
