using CiiStream.Core.Imo;

namespace CiiStream.Core.Ships;

/// <summary>The settings, besides a fuel model, for estimating the fuel of a ship without meters.</summary>
public sealed record Estimation
{
    /// <summary>The grade that all estimated fuel is taken to be; heavy fuel oil by default.</summary>
    public FuelGrade Grade { get; init; } = FuelGrade.Standard["hfo"];

    /// <summary>In port and at anchor; null for a tenth of what the IMO's reference ship of this size burns at 12 kn.</summary>
    public double? PortTonnesPerDay { get; init; }
}
