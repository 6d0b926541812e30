using CiiStream.Core.Ships;

namespace CiiStream.Sources.Nmea;

/// <summary>What was said of one ship in one second. Of each signal, the first value of the highest rank stands.</summary>
internal sealed class Second(Ship ship, DateTime time, int line)
{
    private readonly Dictionary<Signal, (double Value, Rank Rank)> _values = [];
    private readonly List<Sentence> _sentences = [];

    public Ship Ship => ship;

    public DateTime Time => time;

    /// <summary>Of its first message.</summary>
    public int Line => line;

    /// <summary>The sentences that counted, each with its time: lines that give this second again in any batch.</summary>
    public string Text => string.Join('\n', _sentences.Select(sentence => Sentence.Stamped(sentence.Text, time)));

    /// <summary>Grows whenever a message counts.</summary>
    public int SentenceCount => _sentences.Count;

    public double? this[Signal signal] => _values.TryGetValue(signal, out var known) ? known.Value : null;

    public void Add(Message message)
    {
        var news = message.Values.FindAll(each => message.Rank > _values.GetValueOrDefault(each.Signal).Rank);
        news.ForEach(each => _values[each.Signal] = (each.Value, message.Rank));
        _sentences.AddRange(news is [] ? [] : message.Sentences);
    }
}
