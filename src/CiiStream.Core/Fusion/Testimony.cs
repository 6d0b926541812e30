using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Fusion;

/// <summary>What one source says of one interval.</summary>
internal sealed class Testimony
{
    public Interval Interval;

    /// <summary>The signals that hold over it.</summary>
    public Reading Conditions;

    public Findings Findings { get; set; }

    /// <summary>It spans a gap, and has yet to be believed.</summary>
    internal bool IsOutage => Interval.Kind is IntervalKind.Outage;

    /// <summary>Takes in the next one, if that is of the same kind and ends in the same minute or hour.</summary>
    public bool TryExtend(Testimony next, Period period)
    {
        var (own, other) = (Findings, next.Findings);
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
            Conditions[signal] = double.IsNaN(after) ? before
                : double.IsNaN(before) || signal is Signal.Latitude || Signals.IsAngle(signal) ? after
                : before + ((after - before) * weight);
        }

        Interval.Extend(next.Interval, next.Interval.End);
        Interval.Grain = Interval.Grain > period ? Interval.Grain : period;
        Findings = other with { IsPropelled = own.IsPropelled || other.IsPropelled };
        return true;
    }
}
