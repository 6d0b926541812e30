namespace CiiStream.Storage;

/// <summary>The pauses between attempts, each twice as long as the one before.</summary>
internal sealed class Backoff(TimeSpan first, TimeSpan longest)
{
    private TimeSpan? _last;

    /// <summary>For a link that the service keeps trying.</summary>
    public Backoff() : this(TimeSpan.FromMilliseconds(250), TimeSpan.FromSeconds(10))
    {
    }

    public TimeSpan Next() => (_last = _last is not { } last ? first : last * 2 < longest ? last * 2 : longest).Value;

    public void Reset() => _last = null;
}
