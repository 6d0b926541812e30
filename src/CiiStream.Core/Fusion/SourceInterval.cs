using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Fusion;

/// <summary>One interval as measured by one source.</summary>
internal sealed class SourceInterval
{
    public Interval Interval;

    /// <summary>The signals that hold over it.</summary>
    public Reading Conditions;

    public IntervalFlags Findings { get; set; }

    /// <summary>It spans a gap, and has not yet been checked for plausibility.</summary>
    internal bool IsOutage => Interval.Kind is IntervalKind.Outage;

    /// <summary>Appends the next interval, if that is of the same kind and ends in the same minute or hour.</summary>
    public bool TryExtend(SourceInterval next, Period period)
    {
        var own = Findings;
        var other = next.Findings;
        if (IsOutage || next.IsOutage || (own.HasFuel, own.HasDistance) != (other.HasFuel, other.HasDistance)
            || Interval.End != next.Interval.Start
            || period.StartOf(Interval.Start) != period.StartOf(next.Interval.End.AddTicks(-1)))
        {
            return false;
        }

        var weight = next.Interval.Length / (Interval.Length + next.Interval.Length);
        for (var signal = default(Signal); signal <= Signal.Longitude; signal++)
        {
            var (before, after) = (Conditions[signal], next.Conditions[signal]);
            if (double.IsNaN(after))
            {
                continue;
            }

            var takesLatest = double.IsNaN(before) || signal is Signal.Latitude || Signals.IsAngle(signal);
            Conditions[signal] = takesLatest ? after : before + ((after - before) * weight);
        }

        Interval.Extend(next.Interval, next.Interval.End);
        Interval.Grain = Interval.Grain > period ? Interval.Grain : period;
        Findings = other with { IsPropelled = own.IsPropelled || other.IsPropelled };
        return true;
    }
}
