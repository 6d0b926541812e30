using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Fusion;

/// <summary>
/// A stretch of time in which no source's testimony changes, and what the earliest sources that know make of it.
/// </summary>
internal sealed class Slice
{
    public Interval Interval;

    private static readonly ConsumerSet Propulsion = ConsumerSet.Of(Consumer.Main);

    private readonly Ship _ship;
    private readonly Witness[] _witnesses;

    public Slice(Ship ship, Witness[] witnesses, DateTime start, DateTime end)
    {
        (_ship, _witnesses, Interval) = (ship, witnesses, new() { Start = start, End = end });

        // What only bridges a gap yields to what was measured.
        if (Array.Exists(witnesses, witness => witness.At(start) is { IsOutage: true }))
        {
            _witnesses = [.. witnesses.OrderBy(witness => witness.At(start) is { IsOutage: true })];
        }

        TakeFuel();
        TakeDistance();
        Interval.Totals.CoveredSeconds = Interval.Length.TotalSeconds;
        Interval.Grain = Fuel?.Interval.Grain > (Distance?.Interval.Grain ?? Period.Minute)
            ? Fuel.Interval.Grain
            : Distance?.Interval.Grain ?? Period.Minute;
    }

    /// <summary>The one that gives the fuel of propulsion; null unless the fuel of every consumer is known.</summary>
    public Testimony? Fuel { get; private set; }

    public Testimony? Distance { get; private set; }

    /// <summary>Whether this source could give what is lacking for a CII.</summary>
    public bool Needs(Witness witness) =>
        (Fuel is null && !witness.Consumers.IsEmpty) || (Distance is null && witness.GivesDistance);

    /// <summary>Whether this source's fuel or distance would count, were it to come.</summary>
    public bool WouldTake(Witness witness)
    {
        var (taken, hasDistance) = (ConsumerSet.None, false);
        foreach (var earlier in _witnesses.TakeWhile(each => each != witness))
        {
            var findings = earlier.At(Interval.Start)?.Findings ?? default;
            (taken, hasDistance) = (findings.HasFuel ? taken | earlier.Consumers : taken, hasDistance || findings.HasDistance);
        }

        return Adds(witness, taken) || (witness.GivesDistance && !hasDistance);
    }

    public void Describe(Conditions now)
    {
        now.Clear();
        foreach (var witness in _witnesses)
        {
            if ((witness.At(Interval.Start) ?? witness.HeldAt(Interval.End)) is { } testimony)
            {
                now.Offer(testimony.Conditions);
                Interval.Position ??= testimony.Interval.Position;
                Interval.Voyage ??= testimony.Interval.Voyage;
            }
        }
    }

    // One figure for all consumers cannot be added to some of them.
    private static bool Adds(Witness witness, ConsumerSet taken) =>
        witness.Consumers == ConsumerSet.All ? taken.IsEmpty : !(witness.Consumers - taken).IsEmpty;

    private void TakeFuel()
    {
        var (taken, wanted) = (ConsumerSet.None, ConsumerSet.None);
        foreach (var witness in _witnesses)
        {
            var named = witness.Consumers == ConsumerSet.All ? Propulsion : witness.Consumers;
            wanted |= witness.HasGivenFuel ? named : ConsumerSet.None;
            if (witness.At(Interval.Start) is { Findings.HasFuel: true } testimony && Adds(witness, taken))
            {
                Fuel = taken.Meets(Propulsion) ? Fuel : testimony;
                Burn(testimony, taken);
                taken |= witness.Consumers;
            }
        }

        // Auxiliaries and boilers burn steadily enough to be carried over a short silence.
        foreach (var witness in _witnesses)
        {
            if (taken.Meets(Propulsion) && witness.Consumers.Meets(wanted - taken) && Adds(witness, taken)
                && witness.HeldAt(Interval.End) is { Findings.HasFuel: true } held)
            {
                Interval.Totals.RepairedSeconds = Interval.Length.TotalSeconds;
                Burn(held, taken);
                taken |= witness.Consumers;
            }
        }

        var lacksPropulsion = !taken.Meets(Propulsion)
            && Array.Exists(_witnesses, witness => witness.Consumers.Meets(Propulsion));
        Fuel = (wanted - taken).IsEmpty && !lacksPropulsion ? Fuel : null;
    }

    private void Burn(Testimony testimony, ConsumerSet taken)
    {
        for (var use = 0; use < _ship.FuelUses.Count; use++)
        {
            if (_ship.FuelUses[use] is var (grade, consumer) && !taken.Meets(ConsumerSet.Of(consumer)))
            {
                Interval.Totals.Burn(use, testimony.Interval.Totals.FuelOfUse(use) * ShareOf(testimony), grade.Cf);
            }
        }

        NoteRepairs(testimony);
    }

    private void TakeDistance()
    {
        Distance = _witnesses.Select(witness => witness.At(Interval.Start))
            .FirstOrDefault(each => each is { Findings.HasDistance: true });
        if (Distance is not null)
        {
            Interval.Totals.DistanceNm = Distance.Interval.Totals.DistanceNm * ShareOf(Distance);
            Interval.Totals.UnderWaySeconds = Distance.Interval.Totals.UnderWaySeconds * ShareOf(Distance);
            NoteRepairs(Distance);
        }
    }

    private void NoteRepairs(Testimony testimony) => Interval.Totals.RepairedSeconds =
        Math.Max(Interval.Totals.RepairedSeconds, testimony.Interval.Totals.RepairedSeconds * ShareOf(testimony));

    private double ShareOf(Testimony testimony) => Interval.Length / testimony.Interval.Length;
}
