namespace CiiStream.Simulation;

internal enum FaultKind
{
    /// <summary>Every counter starts again from zero.</summary>
    CounterReset,

    /// <summary>At every second reading, counters show a little less than at the one before.</summary>
    Flicker,

    /// <summary>One wild value from the first fuel meter.</summary>
    Spike,

    /// <summary>Speed and wind read 9999.</summary>
    Sentinel,
    ZeroDraft,

    /// <summary>No readings. Counters go on counting.</summary>
    Gap,

    /// <summary>Rates read zero and counters stand still, and never catch up.</summary>
    DeadMeter,
    DuplicateRow,

    /// <summary>One position five degrees off.</summary>
    PositionJump,
}

/// <summary>
/// Corrupts the readings that close the intervals of some hours, starting on a whole hour. Spikes, duplicates and jumps affect
/// only readings on the hour, so that they occur with any step length.
/// </summary>
internal sealed record Fault(FaultKind Kind, DateTime From, int Hours = 1)
{
    private const int DaysApart = 6;

    public DateTime Until => From.AddHours(Hours);

    /// <summary>Every kind in turn, about six days apart.</summary>
    public static IReadOnlyList<Fault> Schedule(IndexedRandom random, DateTime from, DateTime until)
    {
        var kinds = Enum.GetValues<FaultKind>();
        return [.. Enumerable.Range(0, (until - from).Days / DaysApart).Select(turn =>
        {
            var kind = kinds[turn % kinds.Length];
            var start = from.AddDays(turn * DaysApart).AddHours((int)random.Between(6, 96, turn));
            return new Fault(kind, start, kind switch
            {
                FaultKind.Gap or FaultKind.DeadMeter => (int)random.For("length").Between(5, 20, turn),
                FaultKind.Flicker or FaultKind.ZeroDraft => 4,
                _ => 1,
            });
        })];
    }
}
