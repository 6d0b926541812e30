using System.Buffers;

namespace CiiStream.Sources.Tables;

/// <summary>Notes whether a text has had one of some characters. To search whole blocks is faster than each line.</summary>
internal sealed class WatchingReader(TextReader text, SearchValues<char> watched) : TextReader
{
    /// <summary>Of all that has been read so far.</summary>
    public bool HasSeenAny { get; private set; }

    public override int Peek() => text.Peek();

    public override int Read()
    {
        var character = text.Read();
        HasSeenAny |= character >= 0 && watched.Contains((char)character);
        return character;
    }

    public override int Read(Span<char> buffer)
    {
        var count = text.Read(buffer);
        HasSeenAny = HasSeenAny || buffer[..count].ContainsAny(watched);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }
}
