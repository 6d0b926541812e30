namespace CiiStream.Sources.Nmea;

/// <summary>
/// Assigns times, in whole seconds, to the messages of one stream. Most carry none, and get the latest time stated.
/// </summary>
internal sealed class StreamClock
{
    // Another receiver on the same stream may lag the first by up to this.
    private static readonly TimeSpan MaxLag = TimeSpan.FromSeconds(2);

    // A time of day further back than this is tomorrow's.
    private static readonly TimeSpan MaxStepBack = TimeSpan.FromHours(1);

    // How long to wait for a live stream to state the time, at first and later, before the time of receipt is used.
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LaterWait = TimeSpan.FromMinutes(2);

    private DateTime? _now;
    private DateTime? _waitsUntil;

    /// <summary>Null before the first date, and for a fix that lags one already given.</summary>
    public DateTime? TimeOf(Message message, DateTime? received)
    {
        var stamp = message.Sentences.Select(sentence => sentence.Stamp).FirstOrDefault(each => each is not null);
        _waitsUntil ??= received + FirstWait;
        var isOverdue = received >= _waitsUntil;
        var known = isOverdue ? received!.Value.AddTicks(-(received.Value.Ticks % TimeSpan.TicksPerSecond)) : _now;
        if ((stamp ?? (message.Date + message.TimeOfDay) ?? Following(known, message.TimeOfDay)) is not { } stated)
        {
            return known;
        }

        if (stamp is null && stated < _now && _now - stated <= MaxLag)
        {
            return null;
        }

        _waitsUntil = received + LaterWait;
        _now = stated;
        return stated;
    }

    private static DateTime? Following(DateTime? known, TimeSpan? timeOfDay)
    {
        var earliest = known - MaxStepBack;
        var time = earliest?.Date + timeOfDay;
        return time < earliest && time.Value.Year < DateTime.MaxValue.Year ? time.Value.AddDays(1) : time;
    }
}
