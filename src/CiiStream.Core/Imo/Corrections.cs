namespace CiiStream.Core.Imo;

internal enum IceClass
{
    Ic,
    Ib,
    Ia,
    IaSuper,
}

/// <summary>What a ship claims under G5. The capacity factors are those of its technical file.</summary>
internal sealed record Corrections
{
    public IceClass? IceClass { get; init; }

    /// <summary>A shuttle tanker with dynamic positioning.</summary>
    public bool IsShuttle { get; init; }

    public double Fi { get; init; } = 1;

    public double Fm { get; init; } = 1;

    public double Fc { get; init; } = 1;

    public double FiVse { get; init; } = 1;

    public IReadOnlyList<Claim> Claims { get; init; } = [];

    public double CapacityFactor => Fi * Fm * Fc * FiVse;

    public bool IsAny => IsShuttle || Claims.Count > 0 || CapacityFactor != 1;

    /// <summary>The part of an electrical, boiler or other claim that is deducted: 0.75 − 0.03 y, with y = 0 in 2023.</summary>
    public static double DeductedShare(int year) => Math.Max(0, 0.75 - (0.03 * Math.Max(0, year - Requirement.FirstRatedYear)));

    /// <summary>AF: the part of a ship-to-ship voyage's fuel that counts.</summary>
    public static double ShipToShipFactor(Particulars ship) => Math.Min(1, 6.1742 * Math.Pow(ship.Capacity, -0.246));

    /// <summary>AF: the part of all the ship's fuel that counts. It is 1 for any but a shuttle tanker.</summary>
    public double ShuttleFactor(Particulars ship) => IsShuttle ? Math.Min(1, 5.6805 * Math.Pow(ship.Capacity, -0.208)) : 1;

    /// <summary>Why the ship may not have these settings; empty if it may.</summary>
    public IEnumerable<(string Key, string Objection)> SettingErrors(Particulars ship)
    {
        (string Key, bool IsBarred, string Who)[] rules =
        [
            ("shuttle", IsShuttle && ship.Type is not ShipType.Tanker, "tankers"),
            ("fi", Fi != 1 && IceClass is null, "ships with an ice_class"),
            ("fm", Fm != 1 && IceClass is not >= Imo.IceClass.Ia, "ships of ice_class ia or ia_super"),
            ("fc", Fc != 1 && ship.Type is not ShipType.Tanker, "chemical tankers"),
            ("fi_vse", FiVse != 1 && ship.Type is not ShipType.BulkCarrier, "self-unloading bulk carriers"),
        ];
        return rules.Where(rule => rule.IsBarred).Select(rule => (rule.Key, $"{rule.Key} is for {rule.Who} only. Remove it."));
    }

    /// <summary>Why the ship may not make one of its claims; null if it may.</summary>
    public string? ClaimError(Particulars ship, Claim claim)
    {
        var who = (claim.Reason, ship.Type) switch
        {
            (CorrectionReason.Safety, _) => null,
            (CorrectionReason.Ice, _) => IceClass is null ? "ships with an ice_class" : null,
            (CorrectionReason.Reefers, ShipType.Tanker or ShipType.GasCarrier or ShipType.LngCarrier) =>
                "ships that carry containers",
            (CorrectionReason.Reefers, _) or (CorrectionReason.Cooling, ShipType.GasCarrier or ShipType.LngCarrier) => null,
            (CorrectionReason.Cooling, _) => "gas and LNG carriers",
            _ => ship.Type is ShipType.Tanker ? null : "tankers",
        };
        if (who is not null)
        {
            return $"this correction is for {who} only. Remove it.";
        }

        if (IsShuttle && claim.Term is not CorrectionTerm.Voyage)
        {
            return "a shuttle tanker can claim nothing more than safety and ice. Remove it, or shuttle.";
        }

        var others = Claims.Where(other => !ReferenceEquals(other, claim)).ToList();
        if (claim.Term > CorrectionTerm.Tanker
            && others.Exists(other => other.Term is CorrectionTerm.Tanker && ShareAYear(other, claim)))
        {
            return "a year with a ship_to_ship voyage can have no electrical, boiler or other deduction. Keep one of the two.";
        }

        var overlaps = claim.FuelTonnes is null
            && others.Exists(other => other.Term == claim.Term && other.Overlap(claim.From, claim.Until) > 0);
        return overlaps ? "it overlaps another correction of the same fuel. Shorten one, or join them." : null;

        static bool ShareAYear(Claim a, Claim b) =>
            a.From.Year <= b.Until.AddTicks(-1).Year && b.From.Year <= a.Until.AddTicks(-1).Year;
    }
}
