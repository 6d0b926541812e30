using System.Reactive.Linq;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Service;

/// <summary>Answers plans from where a ship stands in the store.</summary>
internal sealed class PlanDesk(Store store, Backlog backlog, IDayScorer? models = null)
{
    /// <exception cref="Core.InputException">There is nothing to plan, or the plan does not fit the year.</exception>
    public async Task<PlanOutcome> AnswerAsync(Ship ship, Plan plan) => Planner.Answer(await LatestYearAsync(ship), plan, models);

    /// <summary>The unfinished year, with its prospect; null if there is none.</summary>
    public async Task<Window?> LatestYearAsync(Ship ship)
    {
        await backlog.SettledAsync(ship);
        var state = store.Read(db => db.CheckpointBefore(ship, DateTime.MaxValue)).State;
        var run = new Run(ship, state, new() { Models = models, Periods = [Period.Year] });
        return await Observable.Empty<Reading>().ToWindows(run).LastOrDefaultAsync();
    }
}
