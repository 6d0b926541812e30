using CiiStream.Core.Text;

namespace CiiStream.Core.Imo;

/// <summary>What the rule needs to know of a ship: its type and its size.</summary>
public sealed record Particulars
{
    private const double MinRegulatedGt = 5_000;
    private const double MaxSize = 1_000_000;

    /// <summary>Takes the deadweight in tonnes and the gross tonnage, each from 1 to 1,000,000.</summary>
    /// <exception cref="InputException">The size that this type is rated on is absent, or a size is out of range.</exception>
    public Particulars(ShipType type, double? dwt = null, double? gt = null)
    {
        if (!Enum.IsDefined(type))
        {
            throw new ArgumentOutOfRangeException(
                nameof(type), type, $"A ship type is from 0 to {Enum.GetValues<ShipType>().Length - 1}.");
        }

        Type = type;
        Dwt = InRange(dwt, "dwt");
        Gt = InRange(gt, "gt");
        Capacity = (IsRatedOnGt ? gt : dwt) ?? throw new InputException(IsRatedOnGt
            ? $"A {type.Name()} is rated on its gross tonnage. Give its gt."
            : $"A {type.Name()} is rated on its deadweight. Give its dwt, in tonnes.");
    }

    /// <summary>Selects the reference line, the rating boundaries and the measure of capacity.</summary>
    public ShipType Type { get; }

    /// <summary>Deadweight in tonnes; null only if the type is rated on gross tonnage.</summary>
    public double? Dwt { get; }

    /// <summary>Gross tonnage; null only if the type is rated on deadweight.</summary>
    public double? Gt { get; }

    /// <summary>The actual GT or DWT, whichever the type is rated on (G1, MEPC.352(78)). It is never capped.</summary>
    public double Capacity { get; }

    /// <summary>
    /// True for vehicle carriers, ro-ro ships, high-speed craft and cruise ships. The other types are rated on deadweight.
    /// </summary>
    public bool IsRatedOnGt => Type is ShipType.VehicleCarrier or ShipType.RoroCargo or ShipType.RoroPassenger
        or ShipType.HighSpeedCraft or ShipType.Cruise;

    /// <summary>A sentence for a ship known to be too small for the rule; otherwise null.</summary>
    public string? Exemption =>
        Gt < MinRegulatedGt ? "The CII rule does not bind ships under 5,000 GT: the rating is for information only." : null;

    /// <summary>Grams of CO2 per capacity-mile; null when the ship did not move.</summary>
    public double? Cii(double co2Tonnes, double distanceNm) => distanceNm > 0 ? co2Tonnes * 1e6 / (Capacity * distanceNm) : null;

    private static double? InRange(double? size, string name) => size is null or (>= 1 and <= MaxSize)
        ? size
        : throw new InputException(FormattableString.Invariant($"{name} is {size}. Give a size from 1 to {MaxSize:N0}."));
}
