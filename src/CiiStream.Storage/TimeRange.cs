namespace CiiStream.Storage;

/// <summary>From <paramref name="From"/>, included, to <paramref name="To"/>, excluded.</summary>
internal readonly record struct TimeRange(DateTime From, DateTime To)
{
    public static TimeRange Always { get; } = new(DateTime.MinValue, DateTime.MaxValue);

    public bool Contains(DateTime time) => time >= From && time < To;
}
