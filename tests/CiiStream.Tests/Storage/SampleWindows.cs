using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Storage.Influx;

namespace CiiStream.Tests.Storage;

/// <summary>Windows of a 50,000 DWT bulk carrier, with round figures.</summary>
internal static class SampleWindows
{
    /// <summary>Tuesday 5 March 2024: 1709596800 in Unix time.</summary>
    public static readonly DateTime Start = new(2024, 3, 5, 0, 0, 0, DateTimeKind.Utc);

    public static Ship Bulker(string id = "aurora") => new(id, new(ShipType.BulkCarrier, 50_000, 30_000))
    {
        Meters = [new("main", MeterKind.Amount, FuelGrade.Standard["hfo"])],
    };

    /// <summary>Its CII is <c>20 × co2Tonnes / distanceNm</c>.</summary>
    public static Window Of(Ship ship, Period period, DateTime start, double co2Tonnes = 60, double distanceNm = 300)
    {
        var interval = new Interval { Start = start, End = period.EndOf(start), Grain = period };
        interval.Totals.AddFuel(0, co2Tonnes / 3, cf: 3);
        interval.Totals.DistanceNm = distanceNm;
        interval.Totals.CoveredSeconds = interval.Length.TotalSeconds;
        return new(ship, interval, ship.RequirementIn(start.Year));
    }

    public static IEnumerable<Window> Minutes(Ship ship, int count, int first = 0) =>
        Enumerable.Range(first, count).Select(minute => Of(ship, Period.Minute, Start.AddMinutes(minute)));

    /// <summary>A day with a CII of 4, in a year that stands at 8.</summary>
    public static Window Day(Ship ship) => Of(ship, Period.Day, Start) with
    {
        YearToDate = Of(ship, Period.Year, Period.Year.StartOf(Start), co2Tonnes: 6_000, distanceNm: 15_000),
        Score = new(4.25, 21, "ridge 1a2b"),
        Advice = [new("slow_down", "Slow down."), new("trim", "Trim.")],
    };

    /// <summary>Writes as <c>replay</c> does, and returns the number of points.</summary>
    public static async Task<long> WriteAsync(InfluxTarget target, params Window[] windows)
    {
        using var connection = new InfluxConnection(target);
        await using var writer = new InfluxWriter(connection, [.. windows.Select(window => window.Ship)]);
        Array.ForEach(windows, writer.Write);
        await writer.CompleteAsync();
        return writer.PointsWritten;
    }
}
