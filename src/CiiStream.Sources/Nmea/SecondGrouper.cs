using CiiStream.Core.Ships;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Nmea;

/// <summary>
/// Groups the lines of one stream by ship and second. A ship's second closes at its first message of another second.
/// </summary>
internal sealed class SecondGrouper(NmeaShipResolver shipResolver)
{
    // The pipeline may hold an apparent wind speed for this long, and would pair it with the angle of a true wind.
    private static readonly TimeSpan ApparentWindLifetime = TimeSpan.FromHours(1);

    private readonly AisDecoder _ais = new();
    private readonly StreamClock _clock = new(shipResolver.Options);
    private readonly bool _allowsNoChecksum = shipResolver.Options.AllowsNoChecksum;
    private readonly OrderedDictionary<string, NmeaSample> _open = [];
    private DateTime? _apparentWind;
    private (RawRow Line, bool LacksShip)? _firstUnusable;
    private bool _hasTimesOfDay;

    /// <summary>Each ship's latest second, to which more may come.</summary>
    public IReadOnlyList<NmeaSample> Open => _open.Values;

    /// <summary>Valid messages that were not used: of other kinds, of other ships, empty, or without a time.</summary>
    public int PassedOver { get; private set; }

    /// <inheritdoc cref="StreamClock.Warning"/>
    public string? Warning => _clock.Warning;

    /// <summary>Until a message has been used: the first line that lacked only a time or a ship, with the remedy.</summary>
    public RawRow? FirstUnusableLine => _open.Count > 0 || _firstUnusable is not var (line, lacksShip) ? null : line with
    {
        Damage = lacksShip ? "nothing says whose instruments these are. Name the ship, or name the file after it."
            : _hasTimesOfDay ? "nothing gives this sentence a date. Give the UTC date on which the recording starts, "
                + "as --nmea-date 2026-03-05, or as nmea_date = 2026-03-05 for the ship."
            : "nothing gives this sentence a date. Record RMC or ZDA with it, or a time such as 2026-03-05T14:30:00Z before it.",
    };

    /// <summary>Returns the second that the line closes, if any. A live stream says when the line was received.</summary>
    public NmeaSample? Take(RawRow line, out string? fault, DateTime? received = null)
    {
        var text = line.Text.AsSpan().Trim().TrimStart('\uFEFF');
        fault = line.Damage;
        if (fault is not null || text is [] or ['#', ..]
            || Sentence.Parse(text, out fault, _allowsNoChecksum) is not { } sentence)
        {
            return null;
        }

        var message = sentence.Kind is "VDM" or "VDO" ? _ais.Decode(sentence)
            : InstrumentDecoder.Decode(sentence) ?? new([sentence], MessagePriority.Measured);
        if (message is null)
        {
            return null;
        }

        fault = message.Fault;
        return fault is null ? AddToSample(message, line, received) : null;
    }

    /// <summary>
    /// The seconds and the faults of a whole text. Those that more text could change come last, marked as open.
    /// </summary>
    public IEnumerable<(RawRow Place, NmeaSample? Second)> Read(IEnumerable<RawRow> lines)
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

        if (FirstUnusableLine is { } unusable)
        {
            yield return (unusable with { IsOpen = true }, null);
        }
    }

    private NmeaSample? AddToSample(Message message, RawRow line, DateTime? received)
    {
        var time = _clock.TimeOf(message, received);
        var ship = shipResolver.OwnerOf(message);
        if (message.Values is [] || time is null || ship is null)
        {
            PassedOver += message is { Values: [], TimeOfDay: not null } ? 0 : 1;
            _hasTimesOfDay |= message.TimeOfDay is not null;
            if (message.Values is not [] && (ship is not null || message.Mmsi is null))
            {
                _firstUnusable ??= (line, ship is null);
            }

            return null;
        }

        _apparentWind = message.Values[0].Signal is Signal.ApparentWindSpeed ? time : _apparentWind;
        if (message.Values[0].Signal is Signal.WindSpeed && time - _apparentWind < ApparentWindLifetime)
        {
            return null;
        }

        var before = _open.GetValueOrDefault(ship.Id);
        if (before is not null && before.Time == time)
        {
            before.Add(message);
            return null;
        }

        var second = new NmeaSample(ship, time.Value, line.Line);
        _open[ship.Id] = second;
        second.Add(message);
        return before;
    }
}
