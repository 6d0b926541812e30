using CiiStream.Core.Advice;
using CiiStream.Core.Alerts;
using CiiStream.Core.Causes;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Fusion;
using CiiStream.Core.Metering;
using CiiStream.Core.Review;
using CiiStream.Core.Voyages;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Checkpointing;

/// <summary>All that the pipeline remembers of one ship. With the readings that follow, it decides every later result.</summary>
internal sealed class ShipState
{
    public Sequencer.State Order { get; init; } = new();

    public Meter.State Meter { get; init; } = new();

    /// <summary>In place of <see cref="Meter"/>, for a ship with several sources.</summary>
    public SourceMerger.State Fuser { get; init; } = new();

    public IntervalFinisher.State Assessor { get; init; } = new();

    public Estimator.State Estimator { get; init; } = new();

    public Pairing.State Pairing { get; init; } = new();

    public Dictionary<Period, TumblingWindow.State> Windows { get; init; } = [];

    public VoyageSplitter.State Voyages { get; init; } = new();

    public DayReviewer.State Review { get; init; } = new();

    public YearAccumulator.State Year { get; init; } = new();

    public YearProjector.State Forecast { get; init; } = new();

    public ChangeTracker.State Changes { get; init; } = new();

    public AdviceTracker.State Advice { get; init; } = new();

    public AlertTracker.State Watch { get; init; } = new();

    public TumblingWindow.State WindowOf(Period period) =>
        Windows.TryGetValue(period, out var open) ? open : Windows[period] = new();
}
