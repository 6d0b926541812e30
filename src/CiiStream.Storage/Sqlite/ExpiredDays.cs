using CiiStream.Core.Review;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Storage.Sqlite;

/// <summary>A checkpoint of an earlier release lacks what newer steps learn from past days. The stored days supply it.</summary>
internal static class ExpiredDays
{
    public static void LearnStoredDays(this Session db, Ship ship, Checkpoint migrated)
    {
        var state = migrated.State;
        var finished = new TimeRange(DateTime.MinValue, migrated.OpenFrom.GetValueOrDefault(Series.Of(Period.Day).Name));
        var reporters = state.Fuser.Sources.Select(source => source.Meter).Append(state.Meter);
        List<FuelHistory> histories = [state.Review.Fuel, .. reporters.Select(meter => meter.Reporting.Checks.Fuel)];
        foreach (var row in db.Rows(ship.Id, Series.Of(Period.Day), finished))
        {
            var day = row.ToInterval(ship, Period.Day, DateTime.MaxValue);
            state.Review.Until = day.End;
            if (day.Totals.CoveredSeconds > 0 && !row.IsEstimated())
            {
                var sample = FuelSample.Of(ship, day.Totals, day.Totals.CoveredSeconds / 3600);
                histories.ForEach(history => history.Learn(history.Judge(ship, sample)));
            }
        }
    }
}
