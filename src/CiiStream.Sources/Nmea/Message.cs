using CiiStream.Core.Ships;

namespace CiiStream.Sources.Nmea;

/// <summary>The priority of a message. Within one second, the higher one wins.</summary>
internal enum MessagePriority
{
    LongRangeAis = 1,
    Ais,
    Derived,
    Measured,
}

/// <summary>What a sentence says, or the parts of an AIS message together.</summary>
internal sealed class Message(IReadOnlyList<Sentence> sentences, MessagePriority rank)
{
    public IReadOnlyList<Sentence> Sentences => sentences;

    public MessagePriority Priority => rank;

    /// <summary>Only those that are available, in the signals' own units.</summary>
    public List<(Signal Signal, double Value)> Values { get; } = [];

    public int? Mmsi { get; init; }

    /// <summary>It was received by radio, so it may be of another ship than the receiver's.</summary>
    public bool IsReceivedByRadio { get; init; }

    public DateTime? Date { get; set; }

    /// <summary>In whole seconds.</summary>
    public TimeSpan? TimeOfDay { get; set; }

    /// <summary>Why none of it can be used, with the remedy.</summary>
    public string? Fault { get; set; }

    public void Add(Signal signal, double? value)
    {
        if (value is { } known)
        {
            Values.Add((signal, known));
        }
    }

    /// <summary>Adds both or neither.</summary>
    public void Add((Signal Signal, double? Value) first, (Signal Signal, double? Value) second)
    {
        if (first.Value is { } a && second.Value is { } b)
        {
            Values.AddRange((first.Signal, a), (second.Signal, b));
        }
    }
}
