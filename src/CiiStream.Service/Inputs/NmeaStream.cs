using CiiStream.Sources.Nmea;
using CiiStream.Sources.Tables;

namespace CiiStream.Service.Inputs;

/// <summary>One connection, or one port's datagrams, and the seconds of it that wait for the journal.</summary>
internal sealed class NmeaStream(NmeaPort port)
{
    private readonly SecondGrouper _grouper = new(port.ShipResolver);
    private readonly List<NmeaSample> _closed = [];

    // The size of each open second at the last call of Collect, and whether it was returned at that size.
    private Dictionary<NmeaSample, (int Size, bool IsCollected)> _seen = [];
    private int _lines;

    public string Name => port.Name;

    public bool HasEnded { get; private set; }

    /// <summary>Null, or why the line is refused, with its place.</summary>
    public string? Take(NmeaLine heard)
    {
        HasEnded = heard.Text is null;
        _lines++;
        var line = new RawRow(heard.Text ?? "", _lines);
        if (_grouper.Take(line, out var fault, heard.Time) is { } closed)
        {
            _closed.Add(closed);
        }

        return fault is null ? null : $"{Name}, {line.Place}: {fault}";
    }

    /// <summary>
    /// The seconds that have closed or not grown since the last call. One that grows later is returned again whole,
    /// and the fuller reading of an instant is the one that counts.
    /// </summary>
    public List<NmeaSample> Collect()
    {
        var ready = _grouper.Open.Where(second => HasEnded || _seen.GetValueOrDefault(second).Size == second.SentenceCount)
            .ToHashSet();
        List<NmeaSample> fresh = [.. _closed.Concat(_grouper.Open.Where(ready.Contains))
            .Where(second => _seen.GetValueOrDefault(second) != (second.SentenceCount, true))];
        _seen = _grouper.Open.ToDictionary(second => second, second => (second.SentenceCount, ready.Contains(second)));
        _closed.Clear();
        return fresh;
    }
}
