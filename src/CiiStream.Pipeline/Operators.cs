using System.Reactive.Linq;
using CiiStream.Core;
using CiiStream.Core.Advice;
using CiiStream.Core.Alerts;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Fusion;
using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Voyages;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

/// <summary>The steps of Core as Rx operators.</summary>
internal static class Operators
{
    public static IObservable<Reading> InEventTimeOrder(this IObservable<Reading> readings, Run run) =>
        readings.Through<Reading, Reading>(next =>
            new Sequencer(run.Options.Lateness, run.State.Order, run.Options.OnNotice, next));

    public static IObservable<Interval> Meter(this IObservable<Reading> readings, Run run)
    {
        var (ship, state, notify) = (run.Ship, run.State, run.Options.OnNotice);
        var assessor = new Assessor(ship, run.Options.Weather, state.Assessor);
        return readings.Through<Reading, Interval>(next => ship.Sources is [var only]
            ? new Meter(ship, only, assessor, state.Meter, notify, next)
            : new Fuser(ship, assessor, state.Fuser, notify, next));
    }

    public static IObservable<Interval> PairFuelWithDistance(this IObservable<Interval> intervals, Run run) =>
        intervals.Through<Interval, Interval>(next => new Pairing(run.Ship, run.State.Pairing, run.Options.OnNotice, next));

    public static IObservable<Interval> TumbleBy(this IObservable<Interval> intervals, Period period, Run run) =>
        intervals.Through<Interval, Interval>(next => new Tumbler(period, run.State.WindowOf(period), next));

    public static IObservable<Interval> EstimateFuel(this IObservable<Interval> intervals, Run run) =>
        run is { Ship.Meters.Count: 0, Options.Models: { } models }
            ? intervals.Through<Interval, Interval>(next => new Estimator(run.Ship, models, run.State.Estimator, next))
            : intervals;

    public static IObservable<Interval> ApplyRules(this IObservable<Interval> intervals, Run run) =>
        intervals.Through<Interval, Interval>(next => new Bookkeeper(run.Ship, next));

    public static IObservable<Interval> FindVoyages(this IObservable<Interval> intervals, Run run) => run.Wants(Period.Voyage)
        ? intervals.Through<Interval, Interval>(next => new Voyager(run.Ship.Voyaging, run.State.Voyages, next))
        : intervals;

    /// <summary>Drops the minutes and hours that nobody asked for, before they cost an object each.</summary>
    public static IObservable<Interval> Wanted(this IObservable<Interval> windows, Run run) =>
        windows.Through<Interval, Interval>(next => new Sieve(run, next));

    public static IObservable<Window> Rate(this IObservable<Interval> windows, Run run)
    {
        var requirements = new Dictionary<int, Requirement?>();
        return windows.Select(window => new Window(run.Ship, window, RequirementIn(window.Start.Year)));

        Requirement? RequirementIn(int year) =>
            requirements.TryGetValue(year, out var known) ? known : requirements[year] = run.Ship.RequirementIn(year);
    }

    public static IObservable<Window> Score(this IObservable<Window> windows, Run run) => run.Options.Models is { } models
        ? windows.Select(window =>
            window.Period is Period.Day ? window with { Score = models.Score(window, run.Options.OnNotice) } : window)
        : windows;

    public static IObservable<Window> AccumulateYear(this IObservable<Window> windows, Run run) =>
        windows.Through<Window, Window>(next => new YearLedger(run.Ship, run.State.Year, next));

    public static IObservable<Window> Project(this IObservable<Window> windows, Run run) =>
        windows.Through<Window, Window>(next => new Projector(run.State.Forecast, next));

    public static IObservable<Window> Advise(this IObservable<Window> windows, Run run) =>
        windows.Through<Window, Window>(next => new Counsel(run.Ship, run.Options.Models, run.State.Advice, next));

    public static IObservable<Window> RaiseAlerts(this IObservable<Window> windows, Run run) =>
        windows.Through<Window, Window>(next => new Watch(run.State.Watch, next));

    private static Stage<TIn, TOut> Through<TIn, TOut>(
        this IObservable<TIn> source, Func<IObserver<TOut>, IObserver<TIn>> step) => new Stage<TIn, TOut>(source, step);

    private sealed class Sieve(Run run, IObserver<Interval> next) : Step<Interval, Interval>(next)
    {
        public override void Take(ref Interval value)
        {
            if (value.Grain >= Period.Day || run.Wants(value.Grain))
            {
                Emit(ref value);
            }
        }
    }

    // Observable.Create would stand between two steps, with guards that the stock operators at the query's end give.
    private sealed class Stage<TIn, TOut>(IObservable<TIn> source, Func<IObserver<TOut>, IObserver<TIn>> step) : IObservable<TOut>
    {
        public IDisposable Subscribe(IObserver<TOut> observer) => source.Subscribe(step(observer));
    }
}
