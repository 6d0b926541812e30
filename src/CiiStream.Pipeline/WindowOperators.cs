using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using CiiStream.Core.Advice;
using CiiStream.Core.Alerts;
using CiiStream.Core.Causes;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Review;
using CiiStream.Core.Voyages;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

/// <summary>The operators that follow the days' totals. What they remember is in the context's state, for checkpoints.</summary>
internal static class WindowOperators
{
    /// <summary>Adds weeks and months, and joins the parts of voyages.</summary>
    public static IObservable<Interval> AddLongWindows(this IObservable<Interval> totals, PipelineContext context)
    {
        var state = context.State.Daily;
        List<Interval> closed = [];
        var months = new TumblingWindow(Period.Month, state.Month, Observer.Create<Interval>(closed.Add));
        var steps = new VoyageJoiner(state.Voyage, new TumblingWindow(Period.Week, state.Week, months));
        return totals
            .SelectMany(window => window.Grain < Period.Day ? [window] : ClosedBy(() => steps.OnNext(window)))
            .Concat(Observable.Defer(() => ClosedBy(steps.OnCompleted).ToObservable(Scheduler.Immediate)));

        Interval[] ClosedBy(Action step)
        {
            step();
            Interval[] windows = [.. closed];
            closed.Clear();
            return windows;
        }
    }

    /// <summary>Turns each window's totals into an immutable <see cref="Window"/> with the limits of its year.</summary>
    public static IObservable<Window> Rate(this IObservable<Interval> windows, PipelineContext context)
    {
        (int Year, Requirement? Requirement) latest = default;
        return windows.Select(window =>
        {
            if (window.Start.Year != latest.Year)
            {
                latest = (window.Start.Year, context.Ship.RequirementIn(window.Start.Year));
            }

            return new Window(context.Ship, window, latest.Requirement);
        });
    }

    public static IObservable<Window> Review(this IObservable<Window> windows, PipelineContext context) =>
        windows.SelectMany(new DayReviewer(context.Ship, context.State.Daily.Review).Review);

    public static IObservable<Window> AccumulateYear(this IObservable<Window> windows, PipelineContext context)
    {
        var years = new YearAccumulator(context.Ship, context.State.Daily.Year);
        var unfinishedYear = Observable.Defer(() =>
            years.UnfinishedYear() is { } year ? Observable.Return(year) : Observable.Empty<Window>());
        return windows.SelectMany(years.Add).Concat(unfinishedYear);
    }

    public static IObservable<Window> Score(this IObservable<Window> windows, PipelineContext context) =>
        context.Options.Models is { } models
            ? windows.Select(window =>
                window is { Period: Period.Day, IsEmpty: false }
                    ? window with { Score = models.Score(window, context.Notify) }
                    : window)
            : windows;

    public static IObservable<Window> Project(this IObservable<Window> windows, PipelineContext context) =>
        windows.Select(new YearProjector(context.Options.Models, context.State.Daily.Forecast).Project);

    public static IObservable<Window> Explain(this IObservable<Window> windows, PipelineContext context) =>
        windows.Select(new ChangeTracker(context.State.Daily.Forecast.History, context.State.Daily.Changes).Explain);

    public static IObservable<Window> Advise(this IObservable<Window> windows, PipelineContext context) =>
        windows.Select(new AdviceTracker(context.Ship, context.Options.Models, context.State.Daily.Advice).Advise);

    public static IObservable<Window> RaiseAlerts(this IObservable<Window> windows, PipelineContext context) =>
        windows.Select(new AlertTracker(context.State.Daily.Alerts).Update);
}
