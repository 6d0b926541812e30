using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Fusion;

/// <summary>Meters one of several sources, and buffers its intervals until the other sources catch up.</summary>
internal sealed class SourceBuffer : IIntervalFinisher, IObserver<Interval>
{
    // A longer backlog is stored by the hour, so that the state stays small.
    private static readonly TimeSpan MaxMinuteBacklog = TimeSpan.FromHours(4);

    private readonly State _state;
    private readonly SourceMerger.State _merger;
    private IntervalFlags _flags;
    private Reading _conditions;

    public SourceBuffer(Ship ship, Source source, State state, SourceMerger.State merger, Action<Notice> notify)
    {
        _state = state;
        _merger = merger;
        Meter = new(ship, source, this, state.Meter, notify, this);
        Consumers = source.Meters.Aggregate(ConsumerSet.None, (all, meter) => all | ConsumerSet.Of(meter.Consumer));
        GivesDistance = source.GivesDistance;
    }

    public Meter Meter { get; }

    /// <summary>The consumers whose fuel this source gives.</summary>
    public ConsumerSet Consumers { get; }

    public bool GivesDistance { get; }

    public bool HasGivenFuel => _state.HasGivenFuel;

    /// <summary>The oldest interval that has not been fully merged.</summary>
    public SourceInterval? Next => _state.Waiting is [var first, ..] ? first : null;

    /// <summary>The buffered interval that has begun by this time; null if there is none.</summary>
    public SourceInterval? At(DateTime time) => Next?.Interval.Start <= time ? Next : null;

    /// <summary>The last merged interval, if it ended within the gap limit of this time.</summary>
    public SourceInterval? HeldAt(DateTime time) => time - _state.Last?.Interval.End <= Meter.GapLimit ? _state.Last : null;

    public void DiscardUntil(DateTime time)
    {
        while (Next?.Interval.End <= time)
        {
            _state.Last = Next;
            _state.Waiting.RemoveAt(0);
        }
    }

    /// <summary>Notes time that went by without any source's fuel or distance.</summary>
    public void AddMissedTime(double secondsOfFuel, double secondsOfDistance) =>
        _state.Missed = new(_state.Missed.Fuel + secondsOfFuel, _state.Missed.Distance + secondsOfDistance);

    public void Finish(ref Interval interval, in IntervalFlags flags, Conditions now, in ReadingSpan span)
    {
        now.DeriveMissing();
        _flags = flags;
        _conditions = now.ToReading(span.End);
        interval.Kind = span.IsGap ? IntervalKind.Outage : IntervalKind.Measured;
    }

    public void OnNext(Interval value)
    {
        BookOverdue(value);
        _state.HasGivenFuel |= _flags.HasFuel;
        var fresh = new SourceInterval { Interval = value, Conditions = _conditions, Findings = _flags };
        if (_state.Waiting is not [.., var last] || last.Interval.Start < _merger.Until
            || !last.TryExtend(fresh, value.End - Next!.Interval.Start > MaxMinuteBacklog ? Period.Hour : Period.Minute))
        {
            _state.Waiting.Add(fresh);
        }
    }

    public void OnError(Exception error)
    {
    }

    public void OnCompleted()
    {
    }

    // Amounts for time that was already emitted cannot count. They are reported as unpaired unless another source covered it.
    private void BookOverdue(in Interval interval)
    {
        var totals = interval.Totals;
        var seconds = interval.Length.TotalSeconds;
        var passed = Math.Clamp((_merger.Until - interval.Start).TotalSeconds, 0, seconds);
        var (fuel, distance) = _state.Missed;
        _merger.Overdue = new(
            _merger.Overdue.Fuel + (_flags.HasFuel ? Overdue(totals.FuelTonnes, totals.UnpairedFuelTonnes, fuel) : 0),
            _merger.Overdue.Distance
                + (_flags.HasDistance ? Overdue(totals.DistanceNm, totals.UnpairedDistanceNm, distance) : 0));
        _state.Missed = new(_flags.HasFuel ? 0 : fuel, _flags.HasDistance ? 0 : distance);

        double Overdue(double own, double earlier, double missed) =>
            missed > 0 ? earlier + (own * Math.Min(passed, missed) / seconds) : 0;
    }

    internal sealed class State
    {
        public Meter.State Meter { get; init; } = new();

        public List<SourceInterval> Waiting { get; init; } = [];

        public SourceInterval? Last { get; set; }

        public bool HasGivenFuel { get; set; }

        /// <summary>Seconds without any source's fuel or distance, since this source last gave its own.</summary>
        public FuelAndDistance Missed { get; set; }
    }
}

internal readonly record struct FuelAndDistance(double Fuel, double Distance);
