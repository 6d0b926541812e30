using CiiStream.Core.Imo;

namespace CiiStream.Core.Forecasting;

/// <summary>What is to change for the rest of the year. Whatever is null stays as it is.</summary>
internal sealed record Plan
{
    public const double MinSpeedKn = 3;

    /// <summary>The default share of propulsion fuel that a docking saves.</summary>
    public const double DefaultHullGain = 0.05;

    public const double MaxHullGain = 0.5;

    public double? SpeedKn { get; init; }

    /// <summary>In port or at anchor, in all of the rest of the year.</summary>
    public double? PortDays { get; init; }

    /// <summary>For propulsion.</summary>
    public FuelGrade? Fuel { get; init; }

    /// <summary>The share of propulsion's energy, 0 to 1, that <see cref="Fuel"/> gives; null for all.</summary>
    public double? FuelShare { get; init; }

    public double? TrimM { get; init; }

    /// <summary>The share of propulsion's fuel, 0 to 1, that cleaning the hull saves.</summary>
    public double HullGain { get; init; }

    public Rating? Target { get; init; }
}
