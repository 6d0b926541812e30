using System.Reactive.Linq;
using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;

namespace CiiStream.Tests.Pipeline;

internal static class ReadmeExample
{
    public static void Run()
    {
        var ship = new Ship("aurora", new Particulars(ShipType.BulkCarrier, dwt: 82_000))
        {
            Meters = [new FuelMeter("main engine", MeterKind.Rate, FuelGrade.Standard["hfo"])], // tonnes an hour
            Sensors = [Signal.Speed],
        };

        // Two days of made-up readings, one a minute. Each covers the time since the one before.
        var start = new DateTime(2026, 3, 1, 0, 0, 0, DateTimeKind.Utc);
        var readings = Observable.Range(0, (2 * 24 * 60) + 1).Select(minute =>
        {
            var reading = new Reading(start.AddMinutes(minute)) { [Signal.Speed] = 12 };
            reading.SetFuel(meter: 0, minute <= 24 * 60 ? 1.2 : 1.5);
            return reading;
        });

        using var subscription = readings
            .ToWindows(ship, new PipelineOptions { Periods = [Period.Day] })
            .Subscribe(day => Console.WriteLine(
                $"{day.Start:yyyy-MM-dd}: {day.FuelTonnes:0.0} t, CII {day.Cii:0.00}, year so far {day.YearToDate!.Rating}"));
    }
}
