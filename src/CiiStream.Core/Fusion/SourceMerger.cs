using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Fusion;

/// <summary>
/// Meters each of a ship's sources separately, and merges their intervals by event time into one sequence.
/// Each instant's fuel and distance are taken once, from the earliest source that knows them.
/// </summary>
internal sealed class SourceMerger : Step<Reading, Interval>
{
    // How long to wait for a silent source: one that the CII needs, and one that only adds signals.
    private static readonly TimeSpan MaxWait = TimeSpan.FromDays(2);
    private static readonly TimeSpan MaxWaitForSignals = TimeSpan.FromHours(3);

    private readonly Ship _ship;
    private readonly IntervalFinisher _finisher;
    private readonly State _state;
    private readonly SourceBuffer[] _buffers;
    private readonly Conditions _conditions = new();

    public SourceMerger(Ship ship, IntervalFinisher finisher, State state, Action<Notice> notify, IObserver<Interval> next)
        : base(next)
    {
        state.Sources.AddRange(ship.Sources.Skip(state.Sources.Count).Select(_ => new SourceBuffer.State()));
        _ship = ship;
        _finisher = finisher;
        _state = state;
        _buffers = [.. ship.Sources.Select((source, i) => new SourceBuffer(ship, source, state.Sources[i], state, notify))];
    }

    public override void Take(ref Reading value)
    {
        // A later reading proves that every source has delivered the previous instant.
        if (value.Time > _state.Now)
        {
            Advance(isLast: false);
            _state.Now = value.Time;
        }

        foreach (var (index, buffer) in _buffers.Index())
        {
            if (index != value.Source)
            {
                buffer.Meter.CatchUp(value.Time);
            }
        }

        _buffers[value.Source].Meter.Take(ref value);
    }

    protected override void Flush()
    {
        Array.ForEach(_buffers, buffer => buffer.Meter.OnCompleted());
        Advance(isLast: true);
        Close();
    }

    private void Advance(bool isLast)
    {
        while (NextSpan() is { } span && (isLast || span.Interval.End <= _state.Now)
            && !Array.Exists(_buffers, buffer => IsAwaited(buffer, span, isLast)))
        {
            Take(span);
            _state.Until = span.Interval.End;
        }
    }

    /// <summary>Null when no source has a buffered interval.</summary>
    private MergedSpan? NextSpan()
    {
        var start = _state.Until;
        var end = DateTime.MaxValue;
        foreach (var buffer in _buffers)
        {
            buffer.DiscardUntil(start);
            var edge = buffer.Next?.Interval.Start > start ? buffer.Next.Interval.Start : buffer.Next?.Interval.End;
            if (edge < end)
            {
                end = edge.Value;
            }
        }

        return end < DateTime.MaxValue ? new(_ship, _buffers, start, end) : null;
    }

    // At the end of the stream, one source's last span still waits for the missing fuel or distance, up to the gap limit.
    private bool IsAwaited(SourceBuffer buffer, MergedSpan span, bool isLast)
    {
        if (buffer.Next is not null || buffer.Meter.OpenSince is not { } since || since >= span.Interval.End)
        {
            return false;
        }

        var silence = buffer.Meter.IsLearningCadence ? TimeSpan.Zero : _state.Now - since;
        var limit = buffer.Meter.GapLimit;
        if (span.Needs(buffer))
        {
            return silence <= limit || (!isLast && silence <= MaxWait);
        }

        return !isLast && silence <= limit && (silence <= MaxWaitForSignals || span.WouldTake(buffer));
    }

    // Spans are joined until the coarser of the fuel and distance intervals ends. Finer results would not be measured ones.
    private void Take(MergedSpan span)
    {
        var fuel = span.Fuel;
        var distance = span.Distance;
        var seconds = span.Interval.Length.TotalSeconds;
        var flags = (fuel?.Findings ?? default) with { HasDistance = distance is not null };
        var coarser = fuel is null || distance?.Interval.Length > fuel.Interval.Length ? distance : fuel;
        if (_state.Open is { } open && (open.Findings.HasFuel, open.Findings.HasDistance, _state.OpenUntil)
            != (flags.HasFuel, flags.HasDistance, coarser?.Interval.End))
        {
            Close();
        }

        if (_state.Until > DateTime.MinValue)
        {
            Array.ForEach(_buffers, buffer => buffer.AddMissedTime(fuel is null ? seconds : 0, distance is null ? seconds : 0));
        }

        if (coarser is null && span.Interval.Totals.FuelTonnes == 0)
        {
            return;
        }

        span.FillConditions(_conditions);
        _finisher.Observe(ref span.Interval, _conditions);
        _state.Open ??= new() { Interval = new() { Start = span.Interval.Start }, Conditions = new(span.Interval.Start) };
        var whole = _state.Open;
        whole.Interval.Extend(span.Interval, span.Interval.End);
        if (span.Interval.Grain > whole.Interval.Grain)
        {
            whole.Interval.Grain = span.Interval.Grain;
        }

        if (fuel is { IsOutage: true } || distance is { IsOutage: true })
        {
            whole.Interval.Kind = IntervalKind.Outage;
        }

        whole.Findings = flags with { IsPropelled = flags.IsPropelled || whole.Findings.IsPropelled };
        _state.OpenUntil = coarser?.Interval.End;
        if (!(_state.OpenUntil > span.Interval.End))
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
        var limit = _buffers.Min(buffer => buffer.Meter.GapLimit);
        var span = new ReadingSpan(
            interval.End, interval.Length.TotalHours, open.IsOutage ? TimeSpan.Zero : interval.Length + limit);
        _finisher.Classify(ref interval, open.Findings, span);
        (interval.Totals.UnpairedFuelTonnes, interval.Totals.UnpairedDistanceNm) = _state.Overdue;
        _state.Open = null;
        _state.Overdue = default;
        Emit(ref interval);
    }

    internal sealed class State
    {
        public List<SourceBuffer.State> Sources { get; init; } = [];

        /// <summary>The time of the latest reading.</summary>
        public DateTime Now { get; set; }

        /// <summary>All time before this has been merged.</summary>
        public DateTime Until { get; set; }

        /// <summary>The spans joined so far into the next interval.</summary>
        public SourceInterval? Open { get; set; }

        public DateTime? OpenUntil { get; set; }

        /// <summary>Tonnes and miles that came too late to count. The next interval reports them as unpaired.</summary>
        public FuelAndDistance Overdue { get; set; }
    }
}
