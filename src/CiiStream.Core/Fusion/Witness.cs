using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Fusion;

/// <summary>One of several sources: its own meter, and what it has said that waits for the others.</summary>
internal sealed class Witness : IAssessor, IObserver<Interval>
{
    // A source that has to wait longer is kept by the hour, so that the state stays small.
    private static readonly TimeSpan KeptByMinute = TimeSpan.FromHours(4);

    private readonly State _state;
    private readonly Fuser.State _whole;
    private Findings _findings;
    private Reading _conditions;

    public Witness(Ship ship, Source source, State state, Fuser.State whole, Action<Notice> notify)
    {
        (_state, _whole, Meter) = (state, whole, new(ship, source, this, state.Meter, notify, this));
        Consumers = source.Meters.Aggregate(ConsumerSet.None, (all, meter) => all | ConsumerSet.Of(meter.Consumer));
        GivesDistance = source.GivesDistance;
    }

    public Meter Meter { get; }

    /// <summary>Those whose fuel it gives.</summary>
    public ConsumerSet Consumers { get; }

    public bool GivesDistance { get; }

    public bool HasGivenFuel => _state.HasGivenFuel;

    /// <summary>The oldest that has not been used up.</summary>
    public Testimony? Next => _state.Waiting is [var first, ..] ? first : null;

    /// <summary>What it says of the time from here on; null if nothing.</summary>
    public Testimony? At(DateTime time) => Next?.Interval.Start <= time ? Next : null;

    /// <summary>What it last said, if that may still stand in.</summary>
    public Testimony? HeldAt(DateTime time) => time - _state.Last?.Interval.End <= Meter.GapLimit ? _state.Last : null;

    public void MoveTo(DateTime time)
    {
        while (Next?.Interval.End <= time)
        {
            _state.Last = Next;
            _state.Waiting.RemoveAt(0);
        }
    }

    /// <summary>Notes time that went by without any source's fuel or distance.</summary>
    public void Miss(double secondsOfFuel, double secondsOfDistance) =>
        _state.Missed = new(_state.Missed.Fuel + secondsOfFuel, _state.Missed.Distance + secondsOfDistance);

    public void Assess(ref Interval interval, in Findings findings, Conditions now, in Beat beat)
    {
        now.Complete();
        (_findings, _conditions) = (findings, now.ToReading(beat.End));
        interval.Kind = beat.IsGap ? IntervalKind.Outage : IntervalKind.Measured;
    }

    public void OnNext(Interval value)
    {
        BookOverdue(value);
        _state.HasGivenFuel |= _findings.HasFuel;
        var fresh = new Testimony { Interval = value, Conditions = _conditions, Findings = _findings };
        if (_state.Waiting is not [.., var last] || last.Interval.Start < _whole.Until
            || !last.TryExtend(fresh, value.End - Next!.Interval.Start > KeptByMinute ? Period.Hour : Period.Minute))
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

    // What comes for a time that has been passed on cannot count. Unless another source stood in, it stays in sight.
    private void BookOverdue(in Interval interval)
    {
        var (totals, seconds) = (interval.Totals, interval.Length.TotalSeconds);
        var passed = Math.Clamp((_whole.Until - interval.Start).TotalSeconds, 0, seconds);
        var (fuel, distance) = _state.Missed;
        _whole.Overdue = new(
            _whole.Overdue.Fuel + (_findings.HasFuel ? Overdue(totals.FuelTonnes, totals.UnpairedFuelTonnes, fuel) : 0),
            _whole.Overdue.Distance
                + (_findings.HasDistance ? Overdue(totals.DistanceNm, totals.UnpairedDistanceNm, distance) : 0));
        _state.Missed = new(_findings.HasFuel ? 0 : fuel, _findings.HasDistance ? 0 : distance);

        double Overdue(double own, double earlier, double missed) =>
            missed > 0 ? earlier + (own * Math.Min(passed, missed) / seconds) : 0;
    }

    internal sealed class State
    {
        public Meter.State Meter { get; init; } = new();

        public List<Testimony> Waiting { get; init; } = [];

        public Testimony? Last { get; set; }

        public bool HasGivenFuel { get; set; }

        /// <summary>In seconds, since it last gave its own.</summary>
        public Both Missed { get; set; }
    }
}

internal readonly record struct Both(double Fuel, double Distance);
