using System.Runtime.CompilerServices;

namespace CiiStream.Core.Windows;

/// <summary>
/// Sums intervals into the windows of one period, by event time. It adds up the closed windows of the next shorter period,
/// and the measured intervals that are too coarse for that period. Everything else, and every closed window, is passed on.
/// </summary>
internal sealed class TumblingWindow(Period period, TumblingWindow.State state, IObserver<Interval> next)
    : Step<Interval, Interval>(next)
{
    private readonly Period? _parts = period.Parts();

    public override void Take(ref Interval value)
    {
        var isWindow = value.Kind is IntervalKind.Window;
        if (!isWindow && value.Grain == period)
        {
            if (FillsWindow(value))
            {
                value.Kind = IntervalKind.Window;
                Emit(ref value);
            }
            else
            {
                Split(value);
            }
        }
        else if (isWindow && value.Grain == _parts)
        {
            CloseBy(value.Start);
            Emit(ref value);
            Fold(value, value.Start, value.End, share: 1);
        }
        else
        {
            CloseBy(isWindow ? value.Start : value.End, isOvertaken: !isWindow);
            Emit(ref value);
        }
    }

    protected override void Flush()
    {
        if (state.ClosesAt is not null)
        {
            Emit(ref state.Open);
        }
    }

    // An interval that fills its window exactly is that window.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FillsWindow(in Interval interval) => state.ClosesAt is null
        && period.StartOf(interval.Start) == interval.Start && period.EndOf(interval.Start) == interval.End;

    private void Split(in Interval interval)
    {
        for (var from = interval.Start; from < interval.End;)
        {
            CloseBy(from);
            var edge = state.ClosesAt ?? period.EndOf(period.StartOf(from));
            var to = edge < interval.End ? edge : interval.End;
            Fold(interval, from, to, (double)(to - from).Ticks / interval.Length.Ticks);
            from = to;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fold(in Interval interval, DateTime from, DateTime to, double share)
    {
        if (state.ClosesAt is null)
        {
            Open(from);
        }

        state.Open.Extend(interval, to, share);
        if (!interval.IsOvertaken)
        {
            CloseBy(to);
        }
    }

    private void Open(DateTime time)
    {
        state.Open = default;
        state.Open.Start = period.StartOf(time);
        state.Open.Grain = period;
        state.Open.Kind = IntervalKind.Window;
        state.ClosesAt = period.EndOf(state.Open.Start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseBy(DateTime time, bool isOvertaken = false)
    {
        if (state.ClosesAt is { } end && time >= end)
        {
            Close(end, isOvertaken);
        }
    }

    private void Close(DateTime end, bool isOvertaken)
    {
        state.Open.End = end;
        state.Open.IsOvertaken = isOvertaken;
        state.ClosesAt = null;
        Emit(ref state.Open);

        // A window left here would keep two otherwise equal states apart.
        state.Open = default;
    }

    internal sealed class State
    {
        public Interval Open;

        /// <summary>Null when no window is open.</summary>
        public DateTime? ClosesAt { get; set; }
    }
}
