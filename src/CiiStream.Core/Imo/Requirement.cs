using static CiiStream.Core.Imo.ShipType;

namespace CiiStream.Core.Imo;

/// <summary>The required CII and rating boundaries of one ship in one year, in grams of CO2 per capacity-mile.</summary>
public sealed record Requirement(double RequiredCii, Boundaries Boundaries)
{
    /// <summary>The first year with limits, which is the year of the reference lines.</summary>
    public const int FirstYear = 2019;

    /// <summary>The last year for which the IMO has set a reduction factor.</summary>
    public const int LastYear = 2030;

    /// <summary>Earlier years have limits, and no rating that counts.</summary>
    internal const int FirstRatedYear = 2023;

    /// <summary>The share of a past year that a ship's own data must cover for its rating to be relied on.</summary>
    internal const double MinCoverage = 0.5;

    // Per cent below the reference line (G3, MEPC.338(76) and MEPC.400(83)).
    private static readonly Dictionary<int, double> Reductions = new()
    {
        [2019] = 0,
        [2020] = 1,
        [2021] = 2,
        [2022] = 3,
        [2023] = 5,
        [2024] = 7,
        [2025] = 9,
        [2026] = 11,
        [2027] = 13.625,
        [2028] = 16.25,
        [2029] = 18.875,
        [2030] = 21.5,
    };

    /// <summary>Null in a year for which the IMO has set no limit.</summary>
    public static Requirement? For(Particulars ship, int year)
    {
        if (!Reductions.TryGetValue(year, out var reduction))
        {
            return null;
        }

        var required = ship.ReferenceCii() * (1 - (reduction / 100));
        var (superior, lower, upper, inferior) = BoundaryFactors(ship);
        return new(required, new(required * superior, required * lower, required * upper, required * inferior));
    }

    // G4, MEPC.354(78). High-speed craft have no row of their own there.
    private static (double, double, double, double) BoundaryFactors(Particulars ship) => (ship.Type, ship.Capacity) switch
    {
        (BulkCarrier, _) => (0.86, 0.94, 1.06, 1.18),
        (GasCarrier, >= 65_000) => (0.81, 0.91, 1.12, 1.44),
        (GasCarrier, _) => (0.85, 0.95, 1.06, 1.25),
        (Tanker, _) => (0.82, 0.93, 1.08, 1.28),
        (Container, _) => (0.83, 0.94, 1.07, 1.19),
        (GeneralCargo, _) => (0.83, 0.94, 1.06, 1.19),
        (RefrigeratedCargo, _) => (0.78, 0.91, 1.07, 1.20),
        (CombinationCarrier, _) => (0.87, 0.96, 1.06, 1.14),
        (LngCarrier, >= 100_000) => (0.89, 0.98, 1.06, 1.13),
        (LngCarrier, _) => (0.78, 0.92, 1.10, 1.37),
        (VehicleCarrier, _) => (0.86, 0.94, 1.06, 1.16),
        (RoroCargo, _) => (0.76, 0.89, 1.08, 1.27),
        (RoroPassenger or HighSpeedCraft, _) => (0.76, 0.92, 1.14, 1.30),
        (Cruise, _) => (0.87, 0.95, 1.06, 1.16),
        _ => throw new ArgumentOutOfRangeException(nameof(ship)),
    };
}
