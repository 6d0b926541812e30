using CiiStream.Core.Checkpointing;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

/// <summary>What the operators of one subscription to one ship's pipeline share.</summary>
internal sealed class PipelineContext(Ship ship, ShipState state, PipelineOptions options)
{
    private readonly int _wantedPeriods = options.Periods.Aggregate(0, (bits, period) => bits | (1 << (int)period));
    private volatile bool _hasEnded;

    public Ship Ship => ship;

    public ShipState State => state;

    public PipelineOptions Options => options;

    public bool Wants(Period period) => (_wantedPeriods & (1 << (int)period)) != 0;

    /// <summary>Calls the notice handler, unless the subscription ended while the current reading was in the steps.</summary>
    public void Notify(Notice notice)
    {
        if (!_hasEnded)
        {
            options.OnNotice(notice);
        }
    }

    public void End() => _hasEnded = true;
}
