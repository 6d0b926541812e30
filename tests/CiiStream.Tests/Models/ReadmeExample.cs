using System.Reactive.Linq;
using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Pipeline;

namespace CiiStream.Tests.Models;

internal static class ReadmeExample
{
    public static void Run()
    {
        var ship = new Ship("petrel", new Particulars(ShipType.BulkCarrier, dwt: 180_000))
        {
            Meters = [new FuelMeter("main engine", MeterKind.Rate, FuelGrade.Standard["hfo"])], // tonnes an hour
            Sensors = [Signal.Speed, Signal.Draft, Signal.Trim, Signal.WindSpeed, Signal.WindAngle, Signal.WaveHeight],
        };

        // One day of made-up readings, one a minute.
        var start = new DateTime(2026, 3, 1, 0, 0, 0, DateTimeKind.Utc);
        var readings = Observable.Range(0, (24 * 60) + 1).Select(minute =>
        {
            var reading = new Reading(start.AddMinutes(minute))
            {
                [Signal.Speed] = 11.5,
                [Signal.Draft] = 17.5,
                [Signal.Trim] = 0.5,
                [Signal.WindSpeed] = 7,
                [Signal.WindAngle] = 60,
                [Signal.WaveHeight] = 1.5,
            };
            reading.SetFuel(meter: 0, 1.5);
            return reading;
        });

        using var models = ModelFolder.Open("models");
        using var subscription = readings
            .ToWindows(ship, new PipelineOptions { Periods = [Period.Day], Models = models })
            .Subscribe(day => Console.WriteLine($"Burned {day.FuelTonnes:0} t, expected {day.Score?.ExpectedFuelTonnes:0} t"));
    }
}
