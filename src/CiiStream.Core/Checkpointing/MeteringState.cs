using CiiStream.Core.Fusion;
using CiiStream.Core.Metering;
using CiiStream.Core.Voyages;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Checkpointing;

/// <summary>
/// What the steps from readings to the days' totals remember. It must forget the past within days, so that after a late reading
/// it
/// soon equals what it was, and the rest of the year need not be metered again.
/// </summary>
internal sealed class MeteringState
{
    public Sequencer.State Order { get; init; } = new();

    public Meter.State Meter { get; init; } = new();

    /// <summary>In place of <see cref="Meter"/>, for a ship with several sources.</summary>
    public SourceMerger.State Merger { get; init; } = new();

    public IntervalFinisher.State Finisher { get; init; } = new();

    public Estimator.State Estimator { get; init; } = new();

    public Pairing.State Pairing { get; init; } = new();

    public VoyageSplitter.State Voyages { get; init; } = new();

    public TumblingWindow.State Minute { get; init; } = new();

    public TumblingWindow.State Hour { get; init; } = new();

    public TumblingWindow.State Day { get; init; } = new();
}
