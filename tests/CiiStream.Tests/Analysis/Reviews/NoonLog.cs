using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.Analysis.Reviews;

/// <summary>
/// Forty daily reports from 1 January 2024, of 24 t and 288 nm at 12 kn. The 25th has 60 t, the 28th has 2,880 nm, and
/// those of 2 to 4 February are missing.
/// </summary>
internal static class NoonLog
{
    public const string Header = "date,miles,fuel,speed\n";
    public const string HighFuel = "2024-01-25T00:00:00Z";
    public const string ImpossibleMiles = "2024-01-28T00:00:00Z";
    public const string Missing = "2024-02-02";
    public const double Tonnes = (36 * 24) + 60;
    public const double Miles = 37 * 288;

    public static string Csv { get; } = Header + string.Concat(
        from day in Enumerable.Range(1, 40)
        where day is < 33 or > 35
        let date = new DateTime(2024, 1, 1).AddDays(day - 1)
        select Invariant($"{date:yyyy-MM-dd},{(day == 28 ? 2880 : 288)},{(day == 25 ? 60 : 24)},12\n"));

    /// <summary>Of heavy fuel in a ship of 80,000 dwt.</summary>
    public static double Cii(double tonnes, double miles) => tonnes * 3.114e6 / (80_000 * miles);

    /// <param name="scratch">Where the file goes.</param>
    /// <param name="more">Further lines for the ship "aurora".</param>
    public static string FleetIn(TempFolder scratch, string more = "") => scratch.Write("fleet.toml", $$"""
        [layout.noon]
        time = "date"
        distance = "miles"
        speed = "speed"
        fuel = [{ column = "fuel", kind = "amount", unit = "t", grade = "hfo" }]

        [[ship]]
        id = "aurora"
        type = "bulk_carrier"
        dwt = 80000
        {{more}}
        """);
}
