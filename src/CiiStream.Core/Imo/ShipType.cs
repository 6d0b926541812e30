namespace CiiStream.Core.Imo;

/// <summary>The ship types that MARPOL Annex VI regulation 28 rates.</summary>
public enum ShipType
{
    /// <summary>A bulk carrier, rated on deadweight.</summary>
    BulkCarrier,

    /// <summary>A carrier of liquefied gas other than LNG, rated on deadweight.</summary>
    GasCarrier,

    /// <summary>An oil or chemical tanker, rated on deadweight.</summary>
    Tanker,

    /// <summary>A container ship, rated on deadweight.</summary>
    Container,

    /// <summary>A general cargo ship, rated on deadweight.</summary>
    GeneralCargo,

    /// <summary>A refrigerated cargo carrier, rated on deadweight.</summary>
    RefrigeratedCargo,

    /// <summary>A ship for both liquid and dry bulk cargo, rated on deadweight.</summary>
    CombinationCarrier,

    /// <summary>An LNG carrier, rated on deadweight.</summary>
    LngCarrier,

    /// <summary>A ro-ro cargo ship for cars and trucks, rated on gross tonnage.</summary>
    VehicleCarrier,

    /// <summary>Any other ro-ro cargo ship, rated on gross tonnage.</summary>
    RoroCargo,

    /// <summary>A ro-ro passenger ship, rated on gross tonnage.</summary>
    RoroPassenger,

    /// <summary>A ro-ro passenger ship built to SOLAS chapter X, rated on gross tonnage.</summary>
    HighSpeedCraft,

    /// <summary>A cruise passenger ship, rated on gross tonnage.</summary>
    Cruise,
}
