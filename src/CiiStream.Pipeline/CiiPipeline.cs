using System.Reactive.Linq;
using CiiStream.Core.Checkpointing;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

public static class CiiPipeline
{
    /// <summary>
    /// One ship's windows, each as soon as its readings close it, oldest first within a period. When the readings end,
    /// the unfinished windows follow. Windows keep to event time: no clock or scheduler is involved.
    /// </summary>
    public static IObservable<Window> ToWindows(this IObservable<Reading> readings, Ship ship, PipelineOptions? options = null) =>
        Observable.Defer(() => readings.ToWindows(new Run(ship, new ShipState(), options ?? new())));

    /// <summary>Carries on from the run's state, and changes it. Subscribe once.</summary>
    internal static IObservable<Window> ToWindows(this IObservable<Reading> readings, Run run) => readings
        .InEventTimeOrder(run)
        .Meter(run)
        .PairFuelWithDistance(run)
        .TumbleBy(Period.Minute, run)
        .EstimateFuel(run)
        .ApplyRules(run)
        .FindVoyages(run)
        .TumbleBy(Period.Hour, run)
        .TumbleBy(Period.Day, run)
        .Wanted(run)
        .TumbleBy(Period.Week, run)
        .TumbleBy(Period.Month, run)
        .Rate(run)
        .AccumulateYear(run)
        .Score(run)
        .Project(run)
        .Advise(run)
        .RaiseAlerts(run)
        .Where(window => run.Wants(window.Period));
}
