using CiiStream.Core.Advice;
using CiiStream.Core.Alerts;
using CiiStream.Core.Causes;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Review;
using CiiStream.Core.Voyages;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Checkpointing;

/// <summary>What the steps after the days' totals remember. It depends on those totals, and on no single reading.</summary>
internal sealed class DailyState
{
    public TumblingWindow.State Week { get; init; } = new();

    public TumblingWindow.State Month { get; init; } = new();

    public VoyageJoiner.State Voyage { get; init; } = new();

    public DayReviewer.State Review { get; init; } = new();

    public YearAccumulator.State Year { get; init; } = new();

    public YearProjector.State Forecast { get; init; } = new();

    public ChangeTracker.State Changes { get; init; } = new();

    public AdviceTracker.State Advice { get; init; } = new();

    public AlertTracker.State Alerts { get; init; } = new();
}
