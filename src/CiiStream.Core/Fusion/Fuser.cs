using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Fusion;

/// <summary>
/// Meters each of a ship's sources apart, and joins their intervals by event time into one line of them.
/// Each instant's fuel and distance are taken once, from the earliest source that knows them.
/// </summary>
internal sealed class Fuser : Step<Reading, Interval>
{
    // How long a silent source is waited for: if there is no CII without it, and if it only has signals to add.
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(2);
    private static readonly TimeSpan LongestWaitForSignals = TimeSpan.FromHours(3);

    private readonly Ship _ship;
    private readonly Assessor _assessor;
    private readonly State _state;
    private readonly Witness[] _witnesses;
    private readonly Conditions _conditions = new();

    public Fuser(Ship ship, Assessor assessor, State state, Action<Notice> notify, IObserver<Interval> next)
        : base(next)
    {
        state.Sources.AddRange(ship.Sources.Skip(state.Sources.Count).Select(_ => new Witness.State()));
        (_ship, _assessor, _state) = (ship, assessor, state);
        _witnesses = [.. ship.Sources.Select((source, i) => new Witness(ship, source, state.Sources[i], state, notify))];
    }

    public override void Take(ref Reading value)
    {
        // Only now is it sure that no source has more to say of the instant before.
        if (value.Time > _state.Now)
        {
            Advance(isLast: false);
            _state.Now = value.Time;
        }

        foreach (var (index, witness) in _witnesses.Index())
        {
            if (index != value.Source)
            {
                witness.Meter.CatchUp(value.Time);
            }
        }

        _witnesses[value.Source].Meter.Take(ref value);
    }

    protected override void Flush()
    {
        Array.ForEach(_witnesses, witness => witness.Meter.OnCompleted());
        Advance(isLast: true);
        Close();
    }

    private void Advance(bool isLast)
    {
        while (NextSlice() is { } slice && (isLast || slice.Interval.End <= _state.Now)
            && !Array.Exists(_witnesses, witness => IsAwaited(witness, slice, isLast)))
        {
            Take(slice);
            _state.Until = slice.Interval.End;
        }
    }

    /// <summary>Null when nothing waits.</summary>
    private Slice? NextSlice()
    {
        var (start, end) = (_state.Until, DateTime.MaxValue);
        foreach (var witness in _witnesses)
        {
            witness.MoveTo(start);
            var edge = witness.Next?.Interval.Start > start ? witness.Next.Interval.Start : witness.Next?.Interval.End;
            end = edge < end ? edge.Value : end;
        }

        return end < DateTime.MaxValue ? new(_ship, _witnesses, start, end) : null;
    }

    // At the end of the readings, the last stretch of one source waits for its other half as far as the gap limit.
    private bool IsAwaited(Witness witness, Slice slice, bool isLast)
    {
        if (witness.Next is not null || witness.Meter.OpenSince is not { } since || since >= slice.Interval.End)
        {
            return false;
        }

        var (silence, limit) = (witness.Meter.IsOpening ? TimeSpan.Zero : _state.Now - since, witness.Meter.GapLimit);
        return slice.Needs(witness) ? silence <= limit || (!isLast && silence <= LongestWait)
            : !isLast && silence <= limit && (silence <= LongestWaitForSignals || slice.WouldTake(witness));
    }

    // Slices join again for as long as the coarser of fuel and distance lasts: what is finer than that would be made up.
    private void Take(Slice slice)
    {
        var (fuel, distance, seconds) = (slice.Fuel, slice.Distance, slice.Interval.Length.TotalSeconds);
        var findings = (fuel?.Findings ?? default) with { HasDistance = distance is not null };
        var coarser = fuel is null || distance?.Interval.Length > fuel.Interval.Length ? distance : fuel;
        if (_state.Open is { } open && (open.Findings.HasFuel, open.Findings.HasDistance, _state.OpenUntil)
            != (findings.HasFuel, findings.HasDistance, coarser?.Interval.End))
        {
            Close();
        }

        if (_state.Until > DateTime.MinValue)
        {
            Array.ForEach(_witnesses, witness => witness.Miss(fuel is null ? seconds : 0, distance is null ? seconds : 0));
        }

        if (coarser is null && slice.Interval.Totals.FuelTonnes == 0)
        {
            return;
        }

        slice.Describe(_conditions);
        _assessor.Observe(ref slice.Interval, _conditions);
        var whole =
            _state.Open ??= new() { Interval = new() { Start = slice.Interval.Start }, Conditions = new(slice.Interval.Start) };
        whole.Interval.Extend(slice.Interval, slice.Interval.End);
        whole.Interval.Grain = slice.Interval.Grain > whole.Interval.Grain ? slice.Interval.Grain : whole.Interval.Grain;
        whole.Interval.Kind = fuel is { IsOutage: true } || distance is { IsOutage: true }
            ? IntervalKind.Outage
            : whole.Interval.Kind;
        whole.Findings = findings with { IsPropelled = findings.IsPropelled || whole.Findings.IsPropelled };
        _state.OpenUntil = coarser?.Interval.End;
        if (!(_state.OpenUntil > slice.Interval.End))
        {
            Close();
        }
    }

    private void Close()
    {
        if (_state.Open is not { } open)
        {
            return;
        }

        var interval = open.Interval;
        var limit = _witnesses.Min(witness => witness.Meter.GapLimit);
        var beat = new Beat(interval.End, interval.Length.TotalHours, open.IsOutage ? TimeSpan.Zero : interval.Length + limit);
        _assessor.Judge(ref interval, open.Findings, beat);
        (interval.Totals.UnpairedFuelTonnes, interval.Totals.UnpairedDistanceNm) = _state.Overdue;
        (_state.Open, _state.Overdue) = (null, default);
        Emit(ref interval);
    }

    internal sealed class State
    {
        public List<Witness.State> Sources { get; init; } = [];

        /// <summary>The time of the latest reading.</summary>
        public DateTime Now { get; set; }

        /// <summary>All time before this has been taken.</summary>
        public DateTime Until { get; set; }

        /// <summary>The slices that will be one interval.</summary>
        public Testimony? Open { get; set; }

        public DateTime? OpenUntil { get; set; }

        /// <summary>Tonnes and miles that came too late to count, for the next interval to show.</summary>
        public Both Overdue { get; set; }
    }
}
