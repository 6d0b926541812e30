using System.Reactive.Linq;
using CiiStream.Core.Checkpointing;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

/// <summary>Rx operators that turn readings into rated windows.</summary>
/// <remarks>
/// They run on the thread that delivers a reading, and go by event time: no clock or scheduler is involved. Each
/// subscription starts with empty state. A fault in the data is a <see cref="Notice"/>, and the sequence continues. An
/// exception in a step, a model or the notice handler goes to OnError and unsubscribes from the readings.
/// </remarks>
public static class CiiPipeline
{
    /// <summary>The query itself. It resumes from the context's state and changes it, so subscribe only once.</summary>
    internal static IObservable<Window> ToWindows(this IObservable<Reading> readings, PipelineContext context) =>
        readings.ToTotals(context).ToWindows(context);

    /// <summary>
    /// The query's first half, which gives the totals of minutes, hours, days, and each day's part of a voyage.
    /// </summary>
    internal static IObservable<Interval> ToTotals(this IObservable<Reading> readings, PipelineContext context) => readings
        .InEventTimeOrder(context)
        .Meter(context)
        .TumbleBy(Period.Minute, context.State.Metering.Minute)
        .EstimateFuel(context)
        .ApplyImoRules(context)
        .FindVoyages(context)
        .RollUp(context);

    /// <summary>The second half. Given stored totals of days, it carries a year on without its readings.</summary>
    internal static IObservable<Window> ToWindows(this IObservable<Interval> totals, PipelineContext context) => totals
        .AddLongWindows(context)
        .Rate(context)
        .Review(context)
        .AccumulateYear(context)
        .Score(context)
        .Project(context)
        .Explain(context)
        .Advise(context)
        .RaiseAlerts(context)
        .Where(window => context.Wants(window.Period))
        .Finally(context.End);

    /// <summary>
    /// One ship's windows, each as soon as its readings close it, oldest first within a period. When the readings complete,
    /// the unfinished windows follow; after an error or disposal they do not.
    /// </summary>
    /// <param name="readings">In time order, or out of order by no more than <see cref="PipelineOptions.Lateness"/>.</param>
    /// <param name="ship">The ship that they come from.</param>
    /// <param name="options">Null for the defaults.</param>
    public static IObservable<Window> ToWindows(this IObservable<Reading> readings, Ship ship, PipelineOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(ship);
        return Observable.Defer(() => readings.ToWindows(new PipelineContext(ship, new ShipState(), options ?? new())));
    }

    /// <summary>
    /// The faults in one ship's data, as they are found. It runs a pipeline of its own: to get windows and notices from one
    /// run, use <see cref="PipelineOptions.OnNotice"/> or <see cref="ToWindowsByShip"/>.
    /// </summary>
    /// <inheritdoc cref="ToWindows(IObservable{Reading}, Ship, PipelineOptions)" path="/param"/>
    public static IObservable<Notice> ToNotices(this IObservable<Reading> readings, Ship ship, PipelineOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(ship);
        return readings.ToWindowsAndNotices(ship, (options ?? new()) with { Periods = [] }).OfType<Notice>();
    }

    /// <summary>A fleet's windows and notices, with one pipeline and one <see cref="ShipResults"/> for each ship id.</summary>
    /// <remarks>
    /// An exception in one ship's pipeline ends only that ship's results; its later readings are ignored. An error of the
    /// readings ends all. An id that is not in the fleet gets no windows, and a notice of the kind
    /// <see cref="NoticeKind.UnknownShip"/> for each reading.
    /// </remarks>
    /// <param name="readings">Each with the <see cref="Ship.Id"/> of its ship, in the same letter case.</param>
    /// <param name="fleet">The ships. It is read once, in this call.</param>
    /// <param name="options">For every ship; null for the defaults.</param>
    /// <exception cref="ArgumentException">Two ships have the same id.</exception>
    public static IObservable<ShipResults> ToWindowsByShip(
        this IObservable<(string ShipId, Reading Reading)> readings, IEnumerable<Ship> fleet, PipelineOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(fleet);
        var ships = fleet.ToDictionary(ship => ship.Id);
        options ??= new();

        // Materialize keeps one ship's error from ending the others. With the second GroupBy, a pipeline gets all of its
        // ship's readings however late a subscriber comes.
        return readings
            .GroupBy(each => each.ShipId ?? "", each => each.Reading)
            .SelectMany(group => ResultsOf(group).Materialize().Select(result => (ShipId: group.Key, Result: result)))
            .GroupBy(each => each.ShipId, each => each.Result)
            .Select(group => new ShipResults(group.Key, group.Dematerialize()));

        IObservable<object> ResultsOf(IGroupedObservable<string, Reading> group) => ships.TryGetValue(group.Key, out var ship)
            ? group.ToWindowsAndNotices(ship, options)
            : group.Select(reading => new Notice(NoticeKind.UnknownShip, reading.Time, group.Key))
                .Do(options.OnNotice)
                .Select(notice => (object)notice);
    }
}
