using System.Runtime.CompilerServices;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>A source's reporting interval: the median of its last three intervals, so that one gap does not change it.</summary>
internal readonly record struct Cadence(TimeSpan Oldest, TimeSpan Middle, TimeSpan Latest)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);
    private static readonly TimeSpan MinGapLimit = TimeSpan.FromHours(1);

    // This is read several times per reading, so steady sources skip the median.
    internal TimeSpan Regular => Middle == Latest ? Latest : Median();

    internal TimeSpan GapLimit => Max(MinGapLimit, new(Regular.Ticks * 3));

    /// <summary>From a source's first few times, in order: the shortest step between them, and a day at most.</summary>
    public static Cadence Of(IReadOnlyList<DateTime> times)
    {
        var step = times.Zip(times.Skip(1), (a, b) => b - a).Where(each => each > TimeSpan.Zero).Append(Day).Min();
        return new(step, step, step);
    }

    public static Cadence Every(TimeSpan interval) => new(Min(interval, Day), Min(interval, Day), Min(interval, Day));

    public bool IsAlways(TimeSpan interval) => interval == Oldest && interval == Middle && interval == Latest;

    public Cadence After(TimeSpan interval) => new(Middle, Latest, Min(interval, Day));

    /// <summary>
    /// The shortest window that an interval of this source can fill. Loggers drift, so the limits allow 50 % more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Period GrainOf(TimeSpan interval) => Min(Regular, interval).Ticks switch
    {
        <= TimeSpan.TicksPerSecond * 90 => Period.Minute,
        <= TimeSpan.TicksPerMinute * 90 => Period.Hour,
        _ => Period.Day,
    };

    private TimeSpan Median() => Max(Min(Oldest, Middle), Min(Max(Oldest, Middle), Latest));

    private static TimeSpan Min(TimeSpan a, TimeSpan b) => a < b ? a : b;

    private static TimeSpan Max(TimeSpan a, TimeSpan b) => a > b ? a : b;
}

/// <summary>The time that a reading closes: the <paramref name="Hours"/> up to <paramref name="End"/>.</summary>
internal readonly record struct ReadingSpan(DateTime End, double Hours, TimeSpan GapLimit)
{
    public bool IsGap { get; } = Hours > GapLimit.TotalHours;

    /// <summary>Whether a value from <paramref name="time"/> is within the gap limit, and so may replace a missing one.</summary>
    public bool IsWithinGapLimit(DateTime time) => End - time <= GapLimit;
}
