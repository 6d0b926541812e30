namespace CiiStream.Core.Windows;

/// <summary>What was burned and sailed from <see cref="Start"/>, included, to <see cref="End"/>, excluded.</summary>
internal struct Interval
{
    public DateTime Start;
    public DateTime End;
    public Totals Totals;

    /// <summary>The shortest window that the source can fill; for a window, its own period.</summary>
    public Period Grain;

    public IntervalKind Kind;

    /// <summary>The last place known.</summary>
    public Position? Position;

    public readonly TimeSpan Length => End - Start;

    /// <summary>Takes in all or a share of a later interval.</summary>
    public void Extend(in Interval later, double share = 1)
    {
        End = later.End > End ? later.End : End;
        Totals.Add(later.Totals, share);
        Position = later.Position ?? Position;
    }
}

internal enum IntervalKind
{
    /// <summary>Fuel and distance are both known.</summary>
    Measured,

    /// <summary>The ship made way and burned nothing to do so: it is coasting, or the meter is dead.</summary>
    Stalled,

    /// <summary>A meter has been silent for longer than the gap limit.</summary>
    FuelUnknown,

    DistanceUnknown,

    /// <summary>Counters or positions bridge a long gap, and what they say has yet to be believed.</summary>
    Outage,

    /// <summary>A window that has closed, or the last one of a stream, which ends where its data ends.</summary>
    Window,
}
