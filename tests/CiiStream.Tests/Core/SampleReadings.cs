using System.Reactive.Linq;
using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;

namespace CiiStream.Tests.Core;

/// <summary>Logs of a 50,000 DWT bulk carrier that, unless a test says otherwise, burns 1.2 t an hour at 12 kn.</summary>
internal static class SampleReadings
{
    /// <summary>A Tuesday.</summary>
    public static readonly DateTime Start = new(2024, 3, 5, 0, 0, 0, DateTimeKind.Utc);

    public static Ship Bulker(MeterKind kind, params Signal[] sensors) => new("test", new(ShipType.BulkCarrier, dwt: 50_000))
    {
        Meters = [new("fuel", kind, FuelGrade.Standard["hfo"])],
        Sensors = sensors.Length > 0 ? sensors : [Signal.Speed],
    };

    /// <summary>The minutes from 0 to <paramref name="last"/>, both included.</summary>
    public static IEnumerable<int> Minutes(int last, int step = 1) =>
        Enumerable.Range(0, (last / step) + 1).Select(i => i * step);

    /// <summary>What a sound counter shows.</summary>
    public static double Count(int minute) => 1000 + (minute * 0.02);

    public static Reading At(double minute, double fuel, double speed = 12) =>
        new Reading(Start.AddMinutes(minute)).WithFuel(fuel).With(Signal.Speed, speed);

    public static Reading Report(int day, double fuel, double miles) =>
        new Reading(DateOnly.FromDateTime(Start).AddDays(day)).WithFuel(fuel).With(Signal.Distance, miles);

    public static Reading With(this Reading reading, Signal signal, double value)
    {
        reading[signal] = value;
        return reading;
    }

    public static Reading WithFuel(this Reading reading, double value, int meter = 0)
    {
        reading.SetFuel(meter, value);
        return reading;
    }

    public static MeteringResult Through(this IEnumerable<Reading> readings, Ship ship, PipelineOptions? options = null)
    {
        var result = new MeteringResult([], []);
        using var run = readings.ToObservable()
            .ToWindows(ship, (options ?? new()) with { OnNotice = result.Notices.Add })
            .Subscribe(result.Windows.Add);
        return result;
    }
}

internal sealed record MeteringResult(List<Window> Windows, List<Notice> Notices)
{
    public Window Year => Assert.Single(Of(Period.Year));

    public List<Window> Of(Period period) => Windows.FindAll(window => window.Period == period);

    public double[] Fuel(Period period) => [.. Of(period).Select(window => Math.Round(window.FuelTonnes!.Value, 6))];

    public int Noticed(NoticeKind kind) => Notices.Count(notice => notice.Kind == kind);

    /// <summary>Asserts the year's totals.</summary>
    public void Gives(double tonnes, double miles, double unpairedTonnes = 0, double unpairedMiles = 0) => Assert.Equal(
        (tonnes, miles, unpairedTonnes, unpairedMiles),
        (Round(Year.FuelTonnes), Round(Year.DistanceNm), Round(Year.UnpairedFuelTonnes), Round(Year.UnpairedDistanceNm)));

    private static double Round(double? value) => Math.Round(value!.Value, 6);
}
