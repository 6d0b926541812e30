using static CiiStream.Core.Imo.ShipType;

namespace CiiStream.Core.Imo;

/// <summary>The CII of the average ship in 2019: a × capacity^−c (G2, MEPC.353(78)).</summary>
internal static class ReferenceLines
{
    // Largest band first; a band includes its lower limit.
    private static readonly Line[] Table =
    [
        new(BulkCarrier, From: 279_000, A: 4745, C: 0.622, FixedCapacity: 279_000),
        new(BulkCarrier, From: 0, A: 4745, C: 0.622),
        new(GasCarrier, From: 65_000, A: 14405e7, C: 2.071),
        new(GasCarrier, From: 0, A: 8104, C: 0.639),
        new(Tanker, From: 0, A: 5247, C: 0.610),
        new(Container, From: 0, A: 1984, C: 0.489),
        new(GeneralCargo, From: 20_000, A: 31948, C: 0.792),
        new(GeneralCargo, From: 0, A: 588, C: 0.3885),
        new(RefrigeratedCargo, From: 0, A: 4600, C: 0.557),
        new(CombinationCarrier, From: 0, A: 5119, C: 0.622),
        new(LngCarrier, From: 100_000, A: 9.827, C: 0),
        new(LngCarrier, From: 65_000, A: 14479e10, C: 2.673),
        new(LngCarrier, From: 0, A: 14779e10, C: 2.673, FixedCapacity: 65_000), // 14779 is as printed
        new(VehicleCarrier, From: 57_700, A: 3627, C: 0.590, FixedCapacity: 57_700),
        new(VehicleCarrier, From: 30_000, A: 3627, C: 0.590),
        new(VehicleCarrier, From: 0, A: 330, C: 0.329),
        new(RoroCargo, From: 0, A: 1967, C: 0.485),
        new(RoroPassenger, From: 0, A: 2023, C: 0.460),
        new(HighSpeedCraft, From: 0, A: 4196, C: 0.460),
        new(Cruise, From: 0, A: 930, C: 0.383),
    ];

    public static double ReferenceCii(this Particulars ship)
    {
        var (a, capacity, c) = ship.ReferenceLine();
        return a * Math.Pow(capacity, -c);
    }

    public static (double A, double Capacity, double C) ReferenceLine(this Particulars ship)
    {
        var line = Table.First(line => line.Type == ship.Type && ship.Capacity >= line.From);
        return (line.A, line.FixedCapacity ?? ship.Capacity, line.C);
    }

    private sealed record Line(ShipType Type, double From, double A, double C, double? FixedCapacity = null);
}
