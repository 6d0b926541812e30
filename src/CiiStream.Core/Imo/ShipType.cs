namespace CiiStream.Core.Imo;

/// <summary>The ship types that MARPOL Annex VI regulation 28 rates.</summary>
public enum ShipType
{
    BulkCarrier,
    GasCarrier,
    Tanker,
    Container,
    GeneralCargo,
    RefrigeratedCargo,
    CombinationCarrier,
    LngCarrier,
    VehicleCarrier,
    RoroCargo,
    RoroPassenger,
    HighSpeedCraft,
    Cruise,
}
