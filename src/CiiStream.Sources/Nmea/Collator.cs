using CiiStream.Core.Ships;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Nmea;

/// <summary>Gathers the lines of one stream into seconds. A ship's second is closed by its first message of another.</summary>
internal sealed class Collator(Switchboard switchboard)
{
    // For so long the pipeline may hold an apparent wind, and would pair it with the angle of a true one.
    private static readonly TimeSpan ApparentWindLasts = TimeSpan.FromHours(1);

    private readonly AisDecoder _ais = new();
    private readonly StreamClock _clock = new();
    private readonly OrderedDictionary<string, Second> _open = [];
    private DateTime? _apparentWind;

    /// <summary>Each ship's latest second, to which more may come.</summary>
    public IReadOnlyList<Second> Open => _open.Values;

    /// <summary>Sound messages that were of no use: of other kinds, of other ships, empty, or without a time.</summary>
    public int PassedOver { get; private set; }

    /// <summary>While nothing has been of use: the first line that lacked only a time or a ship, with the remedy.</summary>
    public RawRow? Hindrance { get => _open.Count == 0 ? field : null; private set; }

    /// <summary>Returns the second that the line closes, if any. A live stream says when the line was received.</summary>
    public Second? Take(RawRow line, out string? fault, DateTime? received = null)
    {
        var text = line.Text.AsSpan().Trim().TrimStart('\uFEFF');
        if ((fault = line.Damage) is not null || text is [] or ['#', ..] || Sentence.Parse(text, out fault) is not { } sentence)
        {
            return null;
        }

        var message = sentence.Kind is "VDM" or "VDO" ? _ais.Decode(sentence)
            : InstrumentDecoder.Decode(sentence) ?? new([sentence], Rank.Measured);
        return message is null || (fault = message.Fault) is not null ? null : File(message, line, received);
    }

    /// <summary>The seconds and the faults of a whole text. What more text could still change comes last, and is open.</summary>
    public IEnumerable<(RawRow Place, Second? Second)> Read(IEnumerable<RawRow> lines)
    {
        foreach (var line in lines)
        {
            if (Take(line, out var fault) is { } closed)
            {
                yield return (new("", closed.Line), closed);
            }
            else if (fault is not null)
            {
                yield return (line with { Damage = fault }, null);
            }
        }

        foreach (var second in Open)
        {
            yield return (new("", second.Line) { IsOpen = true }, second);
        }

        if (Hindrance is { } hindrance)
        {
            yield return (hindrance with { IsOpen = true }, null);
        }
    }

    private Second? File(Message message, RawRow line, DateTime? received)
    {
        var (time, ship) = (_clock.TimeOf(message, received), switchboard.OwnerOf(message));
        if (message.Values is [] || time is null || ship is null)
        {
            PassedOver += message is { Values: [], TimeOfDay: not null } ? 0 : 1;
            Hindrance ??= message.Values is [] || (ship is null && message.Mmsi is not null) ? null : line with
            {
                Damage = ship is null
                    ? "nothing says whose instruments these are. Name the ship, or name the file after it."
                    : "nothing gives this sentence a date. Record RMC or ZDA with it, or a tag block with its time.",
            };
            return null;
        }

        _apparentWind = message.Values[0].Signal is Signal.ApparentWindSpeed ? time : _apparentWind;
        if (message.Values[0].Signal is Signal.WindSpeed && time - _apparentWind < ApparentWindLasts)
        {
            return null;
        }

        var before = _open.GetValueOrDefault(ship.Id);
        var second = before?.Time == time ? before : _open[ship.Id] = new(ship, time.Value, line.Line);
        second.Add(message);
        return second == before ? null : before;
    }
}
