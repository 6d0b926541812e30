using System.Reactive.Linq;
using CiiStream.Core.Advice;
using CiiStream.Core.Alerts;
using CiiStream.Core.Causes;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Review;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

/// <summary>The operators on immutable windows. What they remember is in the context's state, for checkpoints.</summary>
internal static class WindowOperators
{
    public static IObservable<Window> Review(this IObservable<Window> windows, PipelineContext context) =>
        windows.SelectMany(new DayReviewer(context.Ship, context.State.Review).Review);

    public static IObservable<Window> AccumulateYear(this IObservable<Window> windows, PipelineContext context)
    {
        var years = new YearAccumulator(context.Ship, context.State.Year);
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
        windows.Select(new YearProjector(context.Options.Models, context.State.Forecast).Project);

    public static IObservable<Window> Explain(this IObservable<Window> windows, PipelineContext context) =>
        windows.Select(new ChangeTracker(context.State.Forecast.History, context.State.Changes).Explain);

    public static IObservable<Window> Advise(this IObservable<Window> windows, PipelineContext context) =>
        windows.Select(new AdviceTracker(context.Ship, context.Options.Models, context.State.Advice).Advise);

    public static IObservable<Window> RaiseAlerts(this IObservable<Window> windows, PipelineContext context) =>
        windows.Select(new AlertTracker(context.State.Watch).Update);
}
