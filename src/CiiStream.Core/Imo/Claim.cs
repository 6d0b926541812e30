namespace CiiStream.Core.Imo;

/// <summary>The grounds on which G5, MEPC.355(78), takes fuel out of a period.</summary>
internal enum CorrectionReason
{
    /// <summary>Securing a ship's safety, or saving life at sea. Its miles go too.</summary>
    Safety,

    /// <summary>Sailing inside the ice edge. Its miles go too.</summary>
    Ice,
    ShipToShip,
    Reefers,

    /// <summary>Cooling or reliquefying the cargo.</summary>
    Cooling,

    /// <summary>Electric discharge pumps.</summary>
    Pumps,

    /// <summary>Heating the cargo, or discharging it by steam.</summary>
    Boiler,

    /// <summary>Cargo pumps with engines of their own.</summary>
    EnginePumps,
}

/// <summary>The terms of G5's numerator: FCvoyage, TF, FCelectrical, FCboiler and FCothers.</summary>
internal enum CorrectionTerm
{
    Voyage,
    Tanker,
    Electrical,
    Boiler,
    Others,
}

/// <summary>A correction that is claimed from <paramref name="From"/>, included, to <paramref name="Until"/>, excluded.</summary>
internal sealed record Claim(CorrectionReason Reason, DateTime From, DateTime Until)
{
    public const double ReeferKw = 2.75;
    public const double TwoStrokeGramsPerKwh = 175;
    public const double FourStrokeGramsPerKwh = 200;

    /// <summary>What a deduction comes to; null for an exclusion, a ship-to-ship voyage, and a boiler by its meter.</summary>
    public double? FuelTonnes { get; init; }

    public FuelGrade? Grade { get; init; }

    public string? Note { get; init; }

    public CorrectionTerm Term => Reason switch
    {
        CorrectionReason.Safety or CorrectionReason.Ice => CorrectionTerm.Voyage,
        CorrectionReason.ShipToShip => CorrectionTerm.Tanker,
        CorrectionReason.Boiler => CorrectionTerm.Boiler,
        CorrectionReason.EnginePumps => CorrectionTerm.Others,
        _ => CorrectionTerm.Electrical,
    };

    /// <summary>In seconds.</summary>
    public double Overlap(DateTime from, DateTime until) =>
        Math.Max(0, ((until < Until ? until : Until) - (from > From ? from : From)).TotalSeconds);
}
