using CiiStream.Core;
using CiiStream.Core.Imo;
using static CiiStream.Core.Imo.ShipType;

namespace CiiStream.Tests.Core;

/// <summary>The IMO's tables, row by row. A size band is tried on both sides of its limit.</summary>
public sealed class ShipTypeTests
{
    // G1, MEPC.352(78).
    private static readonly ShipType[] RatedOnDwt =
        [BulkCarrier, GasCarrier, Tanker, Container, GeneralCargo, RefrigeratedCargo, CombinationCarrier, LngCarrier];

    private static readonly ShipType[] RatedOnGt = [VehicleCarrier, RoroCargo, RoroPassenger, HighSpeedCraft, Cruise];

    [Fact]
    public void Every_type_divides_by_its_own_measure_of_size_and_never_caps_it()
    {
        Assert.Equal(Enum.GetValues<ShipType>(), RatedOnDwt.Concat(RatedOnGt).Order());

        // 40,000 t of CO2 over 50,000 nm.
        Assert.All(RatedOnDwt, type => Assert.Equal(2.0, new Particulars(type, 400_000, 200_000).Cii(40_000, 50_000)));
        Assert.All(RatedOnGt, type => Assert.Equal(4.0, new Particulars(type, 400_000, 200_000).Cii(40_000, 50_000)));
        Assert.All(RatedOnDwt, type => Assert.Equal(20.0, new Particulars(type, 40_000, 20_000).Cii(40_000, 50_000)));
        Assert.All(RatedOnGt, type => Assert.Equal(40.0, new Particulars(type, 40_000, 20_000).Cii(40_000, 50_000)));
    }

    [Fact]
    public void The_other_measure_of_size_is_no_substitute()
    {
        Assert.All(RatedOnDwt, type => Assert.Throws<InputException>(() => new Particulars(type, gt: 30_000)));
        Assert.All(RatedOnGt, type => Assert.Throws<InputException>(() => new Particulars(type, dwt: 30_000)));
    }

    // G2, MEPC.353(78). The limit for 2019 is the reference line itself.
    [Theory]
    [InlineData(BulkCarrier, 400_000, 279_000, 4745, 0.622)]
    [InlineData(BulkCarrier, 279_001, 279_000, 4745, 0.622)]
    [InlineData(BulkCarrier, 278_999, 278_999, 4745, 0.622)]
    [InlineData(GasCarrier, 90_000, 90_000, 14405e7, 2.071)]
    [InlineData(GasCarrier, 65_000, 65_000, 14405e7, 2.071)]
    [InlineData(GasCarrier, 64_999, 64_999, 8104, 0.639)]
    [InlineData(Tanker, 320_000, 320_000, 5247, 0.610)]
    [InlineData(Container, 240_000, 240_000, 1984, 0.489)]
    [InlineData(GeneralCargo, 45_000, 45_000, 31948, 0.792)]
    [InlineData(GeneralCargo, 20_000, 20_000, 31948, 0.792)]
    [InlineData(GeneralCargo, 19_999, 19_999, 588, 0.3885)]
    [InlineData(RefrigeratedCargo, 12_000, 12_000, 4600, 0.557)]
    [InlineData(CombinationCarrier, 80_000, 80_000, 5119, 0.622)]
    [InlineData(LngCarrier, 130_000, 130_000, 9.827, 0)]
    [InlineData(LngCarrier, 100_000, 100_000, 9.827, 0)]
    [InlineData(LngCarrier, 99_999, 99_999, 14479e10, 2.673)]
    [InlineData(LngCarrier, 65_000, 65_000, 14479e10, 2.673)]
    [InlineData(LngCarrier, 64_999, 65_000, 14779e10, 2.673)]
    [InlineData(LngCarrier, 20_000, 65_000, 14779e10, 2.673)]
    [InlineData(VehicleCarrier, 75_000, 57_700, 3627, 0.590)]
    [InlineData(VehicleCarrier, 57_701, 57_700, 3627, 0.590)]
    [InlineData(VehicleCarrier, 57_699, 57_699, 3627, 0.590)]
    [InlineData(VehicleCarrier, 30_000, 30_000, 3627, 0.590)]
    [InlineData(VehicleCarrier, 29_999, 29_999, 330, 0.329)]
    [InlineData(RoroCargo, 60_000, 60_000, 1967, 0.485)]
    [InlineData(RoroPassenger, 50_000, 50_000, 2023, 0.460)]
    [InlineData(HighSpeedCraft, 8_000, 8_000, 4196, 0.460)]
    [InlineData(Cruise, 230_000, 230_000, 930, 0.383)]
    public void Reference_line_is_that_of_the_type_and_size(ShipType type, double size, double capacity, double a, double c) =>
        Assert.Equal(a * Math.Pow(capacity, -c), Requirement.For(Sized(type, size), 2019)!.RequiredCii, 1e-10);

    // G3, MEPC.338(76) and MEPC.400(83).
    [Theory]
    [InlineData(2020, 1)]
    [InlineData(2021, 2)]
    [InlineData(2022, 3)]
    [InlineData(2023, 5)]
    [InlineData(2024, 7)]
    [InlineData(2025, 9)]
    [InlineData(2026, 11)]
    [InlineData(2027, 13.625)]
    [InlineData(2028, 16.25)]
    [InlineData(2029, 18.875)]
    [InlineData(2030, 21.5)]
    public void Every_types_limit_falls_by_the_years_reduction_factor(int year, double percent) =>
        Assert.All(Enum.GetValues<ShipType>().Select(type => Sized(type, 50_000)), ship => Assert.Equal(
            100 - percent, 100 * Requirement.For(ship, year)!.RequiredCii / Requirement.For(ship, 2019)!.RequiredCii, 1e-10));

    // G4, MEPC.354(78). High-speed craft have no row there, and take that of ro-ro passenger ships.
    [Theory]
    [InlineData(BulkCarrier, 80_000, 0.86, 0.94, 1.06, 1.18)]
    [InlineData(BulkCarrier, 400_000, 0.86, 0.94, 1.06, 1.18)]
    [InlineData(GasCarrier, 65_000, 0.81, 0.91, 1.12, 1.44)]
    [InlineData(GasCarrier, 64_999, 0.85, 0.95, 1.06, 1.25)]
    [InlineData(Tanker, 110_000, 0.82, 0.93, 1.08, 1.28)]
    [InlineData(Container, 60_000, 0.83, 0.94, 1.07, 1.19)]
    [InlineData(GeneralCargo, 20_000, 0.83, 0.94, 1.06, 1.19)]
    [InlineData(GeneralCargo, 19_999, 0.83, 0.94, 1.06, 1.19)]
    [InlineData(RefrigeratedCargo, 12_000, 0.78, 0.91, 1.07, 1.20)]
    [InlineData(CombinationCarrier, 80_000, 0.87, 0.96, 1.06, 1.14)]
    [InlineData(LngCarrier, 100_000, 0.89, 0.98, 1.06, 1.13)]
    [InlineData(LngCarrier, 99_999, 0.78, 0.92, 1.10, 1.37)]
    [InlineData(LngCarrier, 64_999, 0.78, 0.92, 1.10, 1.37)]
    [InlineData(VehicleCarrier, 75_000, 0.86, 0.94, 1.06, 1.16)]
    [InlineData(VehicleCarrier, 29_999, 0.86, 0.94, 1.06, 1.16)]
    [InlineData(RoroCargo, 30_000, 0.76, 0.89, 1.08, 1.27)]
    [InlineData(RoroPassenger, 30_000, 0.76, 0.92, 1.14, 1.30)]
    [InlineData(HighSpeedCraft, 8_000, 0.76, 0.92, 1.14, 1.30)]
    [InlineData(Cruise, 90_000, 0.87, 0.95, 1.06, 1.16)]
    public void Rating_changes_at_the_boundaries_of_the_type_and_size(
        ShipType type, double size, double superior, double lower, double upper, double inferior)
    {
        var (required, boundaries) = Requirement.For(Sized(type, size), 2026)!;
        double[] factors = [superior, lower, upper, inferior];

        Assert.Equal("ABCD", string.Concat(factors.Select(factor => boundaries.Rate(required * (factor - 1e-9)))));
        Assert.Equal("BCDE", string.Concat(factors.Select(factor => boundaries.Rate(required * (factor + 1e-9)))));
    }

    // The measure that the type is not rated on lies in another size band.
    private static Particulars Sized(ShipType type, double size) =>
        RatedOnGt.Contains(type) ? new(type, dwt: 5_000, gt: size) : new(type, dwt: size, gt: 5_000);
}
