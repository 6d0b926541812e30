namespace CiiStream.Sources.Nmea;

/// <summary>Gives the messages of one stream their times, in whole seconds. Most carry none, and take the latest told.</summary>
internal sealed class StreamClock
{
    // A second receiver lags the first by up to this.
    private static readonly TimeSpan Lag = TimeSpan.FromSeconds(2);

    // A time of day further back than this is tomorrow's.
    private static readonly TimeSpan FurthestBack = TimeSpan.FromHours(1);

    // How long a live stream has to tell the time, at first and later, before the time of receipt stands in.
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LaterWait = TimeSpan.FromMinutes(2);

    private DateTime? _now;
    private DateTime? _waitsUntil;

    /// <summary>Null before the first date, and for a fix that lags one already given.</summary>
    public DateTime? TimeOf(Message message, DateTime? received)
    {
        var stamp = message.Sentences.Select(sentence => sentence.Stamp).FirstOrDefault(each => each is not null);
        var isOverdue = received >= (_waitsUntil ??= received + FirstWait);
        var known = isOverdue ? received!.Value.AddTicks(-(received.Value.Ticks % TimeSpan.TicksPerSecond)) : _now;
        if ((stamp ?? (message.Date + message.TimeOfDay) ?? Following(known, message.TimeOfDay)) is not { } told)
        {
            return known;
        }

        if (stamp is null && told < _now && _now - told <= Lag)
        {
            return null;
        }

        _waitsUntil = received + LaterWait;
        return _now = told;
    }

    private static DateTime? Following(DateTime? known, TimeSpan? timeOfDay)
    {
        var earliest = known - FurthestBack;
        var time = earliest?.Date + timeOfDay;
        return time < earliest && time.Value.Year < DateTime.MaxValue.Year ? time.Value.AddDays(1) : time;
    }
}
