using System.Reactive.Linq;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Simulation;

namespace CiiStream.Tests.Core.Forecasting;

internal static class SimulatedDays
{
    public const int Year = 2026;

    public static DateTime Day(int month, int day = 1, int year = Year) => new(year, month, day, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>A simulated ship's days, from hourly readings since the start of the year before.</summary>
    public static List<Window> Days(
        this Scenario scenario, DateTime? until = null, IDayScorer? models = null, Func<Ship, Ship>? alter = null)
    {
        var ship = scenario.Simulate();
        List<Window> days = [];
        ship.Readings(scenario.Start, until ?? Day(1, 1, scenario.Year + 1), TimeSpan.FromHours(1))
            .ToObservable(System.Reactive.Concurrency.Scheduler.Immediate)
            .ToWindows(alter?.Invoke(ship.Ship) ?? ship.Ship, new() { Periods = [Period.Day], Models = models })
            .Subscribe(days.Add);
        return days;
    }
}
