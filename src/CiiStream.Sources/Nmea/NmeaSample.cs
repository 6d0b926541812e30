using CiiStream.Core.Ships;

namespace CiiStream.Sources.Nmea;

/// <summary>One ship's values in one second. For each signal, the first value of the highest priority is kept.</summary>
internal sealed class NmeaSample(Ship ship, DateTime time, int line)
{
    private readonly Dictionary<Signal, (double Value, MessagePriority Rank)> _values = [];
    private readonly List<Sentence> _sentences = [];

    public Ship Ship => ship;

    public DateTime Time => time;

    /// <summary>Of its first message.</summary>
    public int Line => line;

    /// <summary>The sentences that were used, each with its time, so that they give the same sample in any batch.</summary>
    public string Text => string.Join('\n', _sentences.Select(sentence => Sentence.WithTimeTag(sentence.Text, time)));

    /// <summary>Increases whenever a message is used.</summary>
    public int SentenceCount => _sentences.Count;

    public double? this[Signal signal] => _values.TryGetValue(signal, out var known) ? known.Value : null;

    public void Add(Message message)
    {
        var accepted = message.Values.FindAll(each => message.Priority > _values.GetValueOrDefault(each.Signal).Rank);
        accepted.ForEach(each => _values[each.Signal] = (each.Value, message.Priority));
        _sentences.AddRange(accepted is [] ? [] : message.Sentences);
    }
}
