using CiiStream.Core.Ships;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Nmea;

/// <summary>
/// Assigns times, in whole seconds, to the messages of one stream. Most carry none, and get the latest time stated.
/// </summary>
internal sealed class StreamClock(NmeaOptions options)
{
    // Another receiver on the same stream may lag the first by up to this.
    private static readonly TimeSpan MaxLag = TimeSpan.FromSeconds(2);

    // A time of day further back than this is tomorrow's.
    private static readonly TimeSpan MaxStepBack = TimeSpan.FromHours(1);

    // How long to wait for a live stream to state the time, at first and later, before the time of receipt is used.
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LaterWait = TimeSpan.FromMinutes(2);

    // GPS counts weeks in ten bits. The count last started again on this date.
    private static readonly TimeSpan WeekCycle = TimeSpan.FromDays(7 * 1_024);
    private static readonly DateTime LastRollover = new(2019, 4, 7);

    // A date before this is more likely a cycle behind than that of so old a recording.
    private static readonly DateTime FirstLikelyDate = new(2012, 1, 1);

    private DateTime? _now;
    private DateTime? _waitsUntil;
    private TimeSpan _recorderError;

    /// <summary>Set once the stream has stated a date that looks 1,024 weeks behind.</summary>
    public string? Warning { get; private set; }

    /// <summary>Null before the first date, and for a fix that lags one already given.</summary>
    public DateTime? TimeOf(Message message, DateTime? received)
    {
        var stamp = message.Sentences.Select(sentence => sentence.Stamp).FirstOrDefault(each => each is not null);
        var recorded = message.Sentences[0].Recorded;
        var arrival = recorded ?? received;
        _waitsUntil ??= arrival + FirstWait;

        // AIS states no time, so nothing is gained by waiting for one.
        var isOverdue = arrival >= _waitsUntil || (recorded is not null && message.Mmsi is not null);
        var known = isOverdue ? WholeSeconds(recorded - _recorderError ?? received!.Value) : _now;
        if ((stamp ?? OwnTime(message, known, recorded, isLive: received is not null)) is not { } stated)
        {
            return known;
        }

        stated = AfterRollover(stated);
        if (stamp is null && stated < _now && _now - stated <= MaxLag)
        {
            return null;
        }

        _waitsUntil = arrival + LaterWait;
        _recorderError = recorded - stated ?? default;
        _now = stated;
        return stated;
    }

    private static DateTime WholeSeconds(DateTime time) => time.AddTicks(-(time.Ticks % TimeSpan.TicksPerSecond));

    private DateTime? OwnTime(Message message, DateTime? known, DateTime? recorded, bool isLive)
    {
        if (message.Date is not null || message.TimeOfDay is not { } timeOfDay)
        {
            return message.Date + message.TimeOfDay;
        }

        // A recorder may keep local time, so the nearest such time of day is taken.
        if (_now is null && recorded is { } near)
        {
            return Following(near + MaxStepBack - TimeSpan.FromHours(12), timeOfDay);
        }

        return known is null && !isLive ? options.Date + timeOfDay : Following(known, timeOfDay);
    }

    // Tag blocks are corrected too, since the journal keeps a live stream's dates in them.
    private DateTime AfterRollover(DateTime stated)
    {
        var corrected = stated;
        while (corrected < LastRollover)
        {
            corrected += WeekCycle;
        }

        if (!options.HasWeekRollover && stated < FirstLikelyDate)
        {
            Warning ??= $"The time {FieldValue.Iso(stated)} looks 1,024 weeks behind, as after a GPS week rollover. "
                + $"If it was {FieldValue.Iso(corrected)}, set nmea_week_rollover = true for the ship, "
                + "or give --nmea-week-rollover.";
        }

        return options.HasWeekRollover ? corrected : stated;
    }

    private static DateTime? Following(DateTime? known, TimeSpan? timeOfDay)
    {
        var earliest = known - MaxStepBack;
        var time = earliest?.Date + timeOfDay;
        return time < earliest && time.Value.Year < DateTime.MaxValue.Year ? time.Value.AddDays(1) : time;
    }
}
