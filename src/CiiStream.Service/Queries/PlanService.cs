using System.Reactive.Concurrency;
using System.Reactive.Linq;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Service.Compute;
using CiiStream.Service.Ingest;
using CiiStream.Service.Inputs;
using CiiStream.Service.Scoring;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Queries;

/// <summary>Answers plans from where a ship stands in the store.</summary>
internal sealed class PlanService(
    Store store, Fleet fleet, Backlog backlog, ModelCache shelf, WeatherWatcher weather, TimeProvider clock)
{
    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <exception cref="Core.InputException">There is nothing to plan, or the plan does not fit the year.</exception>
    public Task<PlanOutcome> EvaluateAsync(Ship ship, Plan plan) =>
        AskAsync(ship, (year, options) => Planner.Evaluate(year, WithBiofuel(plan), options.Models).AskedAt(Now));

    /// <summary>The first year that has days left to plan; null without data.</summary>
    public Task<int?> FirstOpenYearAsync(Ship ship) => AskAsync(ship, (year, _) =>
        year is not null && YearStatuses.StatusAt(year.Start, year.End, Now) is YearStatus.JustEnded
            ? Now.Year
            : year?.Forecast?.Now.Year);

    /// <exception cref="Core.InputException">The plan contradicts itself.</exception>
    public async Task<List<ThreeYearPlan>> ThreeYearsAsync(IEnumerable<Ship> ships, Plan plan)
    {
        List<ThreeYearPlan> plans = [];
        foreach (var ship in ships)
        {
            plans.Add(
                await AskAsync(ship, (year, options) => ThreeYearPlan.Of(ship, year, WithBiofuel(plan), options.Models, Now)));
        }

        return plans;
    }

    /// <exception cref="Core.InputException">There is nothing to plan from, or the route cannot be sailed.</exception>
    public Task<RouteOutcome> EvaluateRouteAsync(Ship ship, Itinerary route) =>
        AskAsync(ship, (year, options) => RoutePlanner.Evaluate(year, route, options.Models, options.Weather));

    private Plan WithBiofuel(Plan plan) => plan with { Biofuel = Planner.Biofuel(fleet.Grades.Values) };

    private async Task<T> AskAsync<T>(Ship ship, Func<Window?, PipelineOptions, T> answer)
    {
        await backlog.SettledAsync(ship);
        return store.Read(db =>
        {
            using var models = shelf.LeaseFor(db, ship);
            var options = new PipelineOptions { Models = models, Weather = weather.Weather, Periods = [Period.Year] };

            // Few readings follow the latest checkpoint, unless that is unreadable or results are being recomputed.
            var start = db.CheckpointBefore(ship, db.WorkOf(ship.Id)?.Since ?? DateTime.MaxValue, models);
            var readings = new JournalReader(fleet, ship).Since(db, start.Until).Select(admitted => admitted.Reading);
            Window? year = null;
            readings.ToObservable(ImmediateScheduler.Instance)
                .ToWindows(new PipelineContext(db.WithRecordedInput(ship, start), start.State, options))
                .Subscribe(window => year = window);
            return answer(year, options);
        });
    }
}
