using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Fusion;

/// <summary>A span of time within one interval of every source. Its values come from the first sources that have them.</summary>
internal sealed class MergedSpan
{
    public Interval Interval;

    private static readonly ConsumerSet Propulsion = ConsumerSet.Of(Consumer.Main);

    private readonly Ship _ship;
    private readonly SourceBuffer[] _buffers;

    public MergedSpan(Ship ship, SourceBuffer[] buffers, DateTime start, DateTime end)
    {
        _ship = ship;
        _buffers = buffers;
        Interval = new() { Start = start, End = end };

        // Measured intervals take priority over those that only bridge a gap.
        if (Array.Exists(buffers, buffer => buffer.At(start) is { IsOutage: true }))
        {
            _buffers = [.. buffers.OrderBy(buffer => buffer.At(start) is { IsOutage: true })];
        }

        TakeFuel();
        TakeDistance();
        Interval.Totals.CoveredSeconds = Interval.Length.TotalSeconds;
        Interval.Grain = Fuel?.Interval.Grain > (Distance?.Interval.Grain ?? Period.Minute)
            ? Fuel.Interval.Grain
            : Distance?.Interval.Grain ?? Period.Minute;
    }

    /// <summary>The interval that gives the propulsion fuel; null unless the fuel of every consumer is known.</summary>
    public SourceInterval? Fuel { get; private set; }

    public SourceInterval? Distance { get; private set; }

    /// <summary>Whether this source could give what is lacking for a CII.</summary>
    public bool Needs(SourceBuffer buffer) =>
        (Fuel is null && !buffer.Consumers.IsEmpty) || (Distance is null && buffer.GivesDistance);

    /// <summary>Whether this source's fuel or distance would be used if it arrived.</summary>
    public bool WouldTake(SourceBuffer buffer)
    {
        var taken = ConsumerSet.None;
        var hasDistance = false;
        foreach (var earlier in _buffers.TakeWhile(each => each != buffer))
        {
            var flags = earlier.At(Interval.Start)?.Findings ?? default;
            if (flags.HasFuel)
            {
                taken = taken | earlier.Consumers;
            }

            hasDistance = hasDistance || flags.HasDistance;
        }

        return Adds(buffer, taken) || (buffer.GivesDistance && !hasDistance);
    }

    public void FillConditions(Conditions now)
    {
        now.Clear();
        foreach (var buffer in _buffers)
        {
            if ((buffer.At(Interval.Start) ?? buffer.HeldAt(Interval.End)) is { } part)
            {
                now.FillMissing(part.Conditions);
                Interval.Position ??= part.Interval.Position;
                Interval.Voyage ??= part.Interval.Voyage;
            }
        }
    }

    // A total for all consumers cannot be added once some consumers have been counted.
    private static bool Adds(SourceBuffer buffer, ConsumerSet taken) =>
        buffer.Consumers == ConsumerSet.All ? taken.IsEmpty : !(buffer.Consumers - taken).IsEmpty;

    private void TakeFuel()
    {
        var taken = ConsumerSet.None;
        var wanted = ConsumerSet.None;
        foreach (var buffer in _buffers)
        {
            var named = buffer.Consumers == ConsumerSet.All ? Propulsion : buffer.Consumers;
            wanted |= buffer.HasGivenFuel ? named : ConsumerSet.None;
            if (buffer.At(Interval.Start) is { Findings.HasFuel: true } part && Adds(buffer, taken))
            {
                Fuel = taken.Overlaps(Propulsion) ? Fuel : part;
                Burn(part, taken);
                taken |= buffer.Consumers;
            }
        }

        // Auxiliaries and boilers burn steadily enough to be carried over a short silence.
        foreach (var buffer in _buffers)
        {
            if (taken.Overlaps(Propulsion) && buffer.Consumers.Overlaps(wanted - taken) && Adds(buffer, taken)
                && buffer.HeldAt(Interval.End) is { Findings.HasFuel: true } held)
            {
                Interval.Totals.RepairedSeconds = Interval.Length.TotalSeconds;
                Burn(held, taken);
                taken |= buffer.Consumers;
            }
        }

        var lacksPropulsion = !taken.Overlaps(Propulsion)
            && Array.Exists(_buffers, buffer => buffer.Consumers.Overlaps(Propulsion));
        Fuel = (wanted - taken).IsEmpty && !lacksPropulsion ? Fuel : null;
    }

    private void Burn(SourceInterval part, ConsumerSet taken)
    {
        for (var use = 0; use < _ship.FuelUses.Count; use++)
        {
            if (_ship.FuelUses[use] is var (grade, consumer) && !taken.Overlaps(ConsumerSet.Of(consumer)))
            {
                Interval.Totals.AddFuel(use, part.Interval.Totals.FuelOfUse(use) * ShareOf(part), grade.Cf);
            }
        }

        NoteRepairs(part);
        AddFindings(part);
    }

    private void TakeDistance()
    {
        Distance = _buffers.Select(buffer => buffer.At(Interval.Start))
            .FirstOrDefault(each => each is { Findings.HasDistance: true });
        if (Distance is not null)
        {
            Interval.Totals.DistanceNm = Distance.Interval.Totals.DistanceNm * ShareOf(Distance);
            Interval.Totals.UnderWaySeconds = Distance.Interval.Totals.UnderWaySeconds * ShareOf(Distance);
            NoteRepairs(Distance);
            AddFindings(Distance);
        }
    }

    // Only a source whose figures are used brings its findings, and fuel is checked again against the merged miles.
    private void AddFindings(SourceInterval part) =>
        Interval.AddFindings(part.Interval.Findings is [] ? null : part.Interval.Findings);

    private void NoteRepairs(SourceInterval part) => Interval.Totals.RepairedSeconds =
        Math.Max(Interval.Totals.RepairedSeconds, part.Interval.Totals.RepairedSeconds * ShareOf(part));

    private double ShareOf(SourceInterval part) => Interval.Length / part.Interval.Length;
}
