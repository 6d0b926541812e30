using CiiStream.Sources.Nmea;
using CiiStream.Sources.Tables;

namespace CiiStream.Service.Inputs;

/// <summary>One connection, or one port's datagrams, and the seconds of it that wait for the journal.</summary>
internal sealed class NmeaStream(NmeaPort port)
{
    private readonly Collator _collator = new(port.Switchboard);
    private readonly List<Second> _closed = [];

    // The size of each open second at the last look, and whether it has been given out at that size.
    private Dictionary<Second, (int Size, bool IsGiven)> _seen = [];
    private int _lines;

    public string Name => port.Name;

    public bool HasEnded { get; private set; }

    /// <summary>Null, or why the line is refused, with its place.</summary>
    public string? Take(Heard heard)
    {
        HasEnded = heard.Text is null;
        var line = new RawRow(heard.Text ?? "", ++_lines);
        if (_collator.Take(line, out var fault, heard.Time) is { } closed)
        {
            _closed.Add(closed);
        }

        return fault is null ? null : $"{Name}, {line.Place}: {fault}";
    }

    /// <summary>
    /// The seconds that have closed since the last look, or stood still. If one grows after all, it is given again whole,
    /// and the fuller reading of an instant is the one that counts.
    /// </summary>
    public List<Second> Collect()
    {
        var ripe = _collator.Open.Where(second => HasEnded || _seen.GetValueOrDefault(second).Size == second.SentenceCount)
            .ToHashSet();
        List<Second> news = [.. _closed.Concat(_collator.Open.Where(ripe.Contains))
            .Where(second => _seen.GetValueOrDefault(second) != (second.SentenceCount, true))];
        _seen = _collator.Open.ToDictionary(second => second, second => (second.SentenceCount, ripe.Contains(second)));
        _closed.Clear();
        return news;
    }
}
