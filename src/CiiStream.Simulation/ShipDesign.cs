using CiiStream.Core.Imo;

namespace CiiStream.Simulation;

/// <summary>A ship as built. Speed, draft, displacement and main-engine fuel are those of its design point.</summary>
internal sealed record ShipDesign(
    Particulars Particulars, double SpeedKn, double DraftM, double DisplacementT, double Rpm, double MainTonnesPerDay)
{
    /// <summary>The main engine's fuel grows with this power of displacement, as in the Admiralty formula.</summary>
    public const double DisplacementExponent = 2.0 / 3;

    public static ShipDesign Capesize { get; } = new(new(ShipType.BulkCarrier, 180_000, 93_000), 14, 18.0, 205_000, 85, 52);

    public static ShipDesign Aframax { get; } = new(new(ShipType.Tanker, 110_000, 61_000), 14.5, 14.8, 128_000, 95, 46);

    public static ShipDesign Panamax { get; } = new(new(ShipType.Container, 62_000, 52_000), 21, 13.0, 83_000, 94, 105);

    public static ShipDesign GasCarrier { get; } = new(new(ShipType.GasCarrier, 54_000, 47_000), 16.5, 11.8, 73_000, 92, 46);

    public static ShipDesign Multipurpose { get; } = new(new(ShipType.GeneralCargo, 12_500, 9_600), 15, 8.2, 17_500, 125, 21);

    public static ShipDesign Roro { get; } = new(new(ShipType.RoroCargo, 11_500, 26_000), 20, 7.2, 21_000, 135, 50)
    {
        PitchDeg = 26,
        BestTrimM = 0.2,
    };

    public double BestTrimM { get; init; } = 0.6;

    /// <summary>Of a controllable-pitch propeller, which turns at constant speed; null for a fixed one.</summary>
    public double? PitchDeg { get; init; }

    public bool SailsInBallast => Particulars.Type is ShipType.BulkCarrier or ShipType.Tanker or ShipType.GasCarrier;

    public double LightweightT => DisplacementT - Particulars.Dwt!.Value;

    /// <summary>The draft table, which is a straight line.</summary>
    public double DisplacementAt(double draftM) => DisplacementT * ((1.1 * draftM / DraftM) - 0.1);
}
