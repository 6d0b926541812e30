using CiiStream.Core.Checkpointing;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

/// <summary>One subscription to one ship's pipeline.</summary>
internal sealed record Run(Ship Ship, ShipState State, PipelineOptions Options)
{
    private readonly int _wanted = Options.Periods.Aggregate(0, (bits, period) => bits | (1 << (int)period));

    public bool Wants(Period period) => (_wanted & (1 << (int)period)) != 0;
}
