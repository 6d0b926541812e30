using CiiStream.Core;
using CiiStream.Core.Fusion;
using CiiStream.Core.Metering;
using CiiStream.Core.Voyages;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

/// <summary>The operators from readings to the days' totals. They allocate nothing until a wanted window closes.</summary>
internal static class FusedOperators
{
    /// <summary>Sorts readings within the allowed lateness, and removes duplicates.</summary>
    public static FusedSteps<Reading> InEventTimeOrder(this IObservable<Reading> readings, PipelineContext context) =>
        new(readings, next =>
            new Sequencer(context.Ship, context.Options.Lateness, context.State.Metering.Order, context.Notify, next));

    /// <summary>Turns readings into intervals in which both the fuel and the distance are known.</summary>
    public static FusedSteps<Interval> Meter(this FusedSteps<Reading> readings, PipelineContext context)
    {
        var (ship, state) = (context.Ship, context.State.Metering);
        var alerts = context.State.Daily.Alerts;
        return readings
            .Then<Interval>(CreateMeter)
            .Then<Interval>(next =>
                new BeforeFlush<Interval>(() => alerts.IsProvisional |= state.Pairing.Stalled.Count > 0, next))
            .Then<Interval>(next => new Pairing(ship, state.Pairing, context.Notify, next));

        IObserver<Reading> CreateMeter(IObserver<Interval> next)
        {
            var finisher = new IntervalFinisher(ship, context.Options.Weather, state.Finisher);
            return ship.Sources is [var only]
                ? new Meter(ship, only, finisher, state.Meter, context.Notify, next)
                : new BeforeFlush<Reading>(
                    () => alerts.IsProvisional = true, new SourceMerger(ship, finisher, state.Merger, context.Notify, next));
        }
    }

    /// <summary>Adds the windows of one period. Shorter windows pass through.</summary>
    public static FusedSteps<Interval> TumbleBy(this FusedSteps<Interval> intervals, Period period, TumblingWindow.State state) =>
        intervals.Then<Interval>(next => new TumblingWindow(period, state, next));

    /// <summary>Gives a ship without fuel meters the fuel that its model expects.</summary>
    public static FusedSteps<Interval> EstimateFuel(this FusedSteps<Interval> intervals, PipelineContext context) =>
        context is { Ship.Meters.Count: 0, Options.Models: { } models }
            ? intervals.Then<Interval>(next => new Estimator(context.Ship, models, context.State.Metering.Estimator, next))
            : intervals;

    /// <summary>Applies the ship's correction factors and voyage adjustments.</summary>
    public static FusedSteps<Interval> ApplyImoRules(this FusedSteps<Interval> intervals, PipelineContext context) =>
        intervals.Then<Interval>(next => new ImoAccounting(context.Ship, next));

    /// <summary>Adds a window for each day's part of a voyage or of a stay in port.</summary>
    public static FusedSteps<Interval> FindVoyages(this FusedSteps<Interval> intervals, PipelineContext context) =>
        context.Wants(Period.Voyage)
            ? intervals.Then<Interval>(next =>
                new VoyageSplitter(context.Ship.VoyageSettings, context.State.Metering.Voyages, next))
            : intervals;

    /// <summary>Adds hours and days.</summary>
    public static IObservable<Interval> RollUp(this FusedSteps<Interval> minutes, PipelineContext context) => minutes
        .TumbleBy(Period.Hour, context.State.Metering.Hour)
        .TumbleBy(Period.Day, context.State.Metering.Day)
        .Then<Interval>(next => new ShortWindowFilter(context, next))
        .Select(window => window);

    /// <summary>Drops the minutes and hours that are not wanted, before an object is allocated for each.</summary>
    private sealed class ShortWindowFilter(PipelineContext context, IObserver<Interval> next) : Step<Interval, Interval>(next)
    {
        public override void Take(ref Interval value)
        {
            if (value.Grain >= Period.Day || context.Wants(value.Grain))
            {
                Emit(ref value);
            }
        }
    }
}
