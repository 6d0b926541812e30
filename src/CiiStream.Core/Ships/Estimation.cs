using CiiStream.Core.Imo;

namespace CiiStream.Core.Ships;

/// <summary>What it takes, besides a fuel model, to estimate the fuel of a ship without meters.</summary>
public sealed record Estimation
{
    public FuelGrade Grade { get; init; } = FuelGrade.Standard["hfo"];

    /// <summary>In port and at anchor; null for a tenth of what the IMO's reference ship of this size burns at 12 kn.</summary>
    public double? PortTonnesPerDay { get; init; }
}
