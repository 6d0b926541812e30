namespace CiiStream.Core.Checkpointing;

/// <summary>All that the pipeline remembers of one ship. With the readings that follow, it decides every later result.</summary>
internal sealed record ShipState(MeteringState Metering, DailyState Daily)
{
    public ShipState()
        : this(new(), new())
    {
    }
}
