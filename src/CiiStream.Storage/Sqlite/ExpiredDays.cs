using CiiStream.Core.Causes;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Review;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Storage.Sqlite;

/// <summary>A checkpoint of an earlier release lacks what newer steps learn from past days. The stored days supply it.</summary>
internal static class ExpiredDays
{
    public static void LearnStoredDays(this Session db, Ship ship, Checkpoint migrated, IDayScorer? models)
    {
        var (metering, state) = migrated.State;
        var finished = new TimeRange(DateTime.MinValue, migrated.Daily.OpenFrom.GetValueOrDefault(Series.Of(Period.Day).Name));
        var meters = metering.Merger.Sources.Select(source => source.Meter).Append(metering.Meter);
        List<FuelHistory> histories = [state.Review.Fuel, .. meters.Select(meter => meter.Reporting.Checks.Fuel)];
        var projector = new YearProjector(models, state.Forecast);
        var changes = new ChangeTracker(state.Forecast.History, state.Changes);
        var years = db.Rows(ship.Id, Series.YearToDate, finished).ToDictionary(row => row.Start);
        foreach (var row in db.Rows(ship.Id, Series.Of(Period.Day), finished).Where(row => years.ContainsKey(row.Start)))
        {
            var day = row.ToInterval(ship, Period.Day, DateTime.MaxValue);
            state.Review.Until = day.End;
            if (day.Totals.CoveredSeconds > 0 && !row.IsEstimated())
            {
                day.Findings = LearnFuel(ship, day, histories);
            }

            var toDate = years[row.Start];
            changes.Add(
                ship, day.Start, new(SailingSums.Of(row.ToDay(ship)), toDate.Number("cii"), toDate.Number("uncorrected_cii")));

            var year = toDate.ToInterval(ship, Period.Day, DateTime.MaxValue);
            year.Start = Period.Year.StartOf(day.Start);
            year.Grain = Period.Year;
            var requirement = ship.RequirementIn(day.Start.Year);
            projector.Project(new(ship, day, requirement) { YearToDate = new(ship, year, requirement) });
        }
    }

    private static Finding[] LearnFuel(Ship ship, Interval day, List<FuelHistory> histories)
    {
        var sample = FuelSample.Of(ship, day.Totals, day.Totals.CoveredSeconds / 3600);
        var verdict = histories[0].Judge(ship, sample);
        histories.ForEach(history => history.Learn(verdict));
        return verdict.Reason is { } reason ? [new(day.Start, day.End, [reason], sample.Figures, sample.Figures, null)] : [];
    }
}
