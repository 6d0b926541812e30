namespace CiiStream.Storage;

/// <summary>The pauses between attempts, each twice as long as the one before.</summary>
internal sealed class Backoff(TimeSpan first, TimeSpan longest)
{
    private TimeSpan? _last;

    /// <summary>The default, for a connection that the service retries without end.</summary>
    public Backoff() : this(TimeSpan.FromMilliseconds(250), TimeSpan.FromSeconds(10))
    {
    }

    public TimeSpan Next()
    {
        var pause = _last is { } last ? TimeSpan.FromTicks(Math.Min((last * 2).Ticks, longest.Ticks)) : first;
        _last = pause;
        return pause;
    }

    public void Reset() => _last = null;
}
