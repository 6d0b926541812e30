using CiiStream.Core.Imo;

namespace CiiStream.Tests.Core;

internal static class ReadmeExample
{
    public static void Run()
    {
        var ship = new Particulars(ShipType.BulkCarrier, dwt: 82_000);
        var co2Tonnes = 6_000 * FuelGrade.Standard["hfo"].Cf;

        var attained = ship.Cii(co2Tonnes, distanceNm: 60_000)!.Value;
        var requirement = Requirement.For(ship, year: 2026)!;

        Console.WriteLine($"Attained {attained:0.00}, required {requirement.RequiredCii:0.00}");
        Console.WriteLine($"Rating {requirement.Boundaries.Rate(attained)}");
    }
}
