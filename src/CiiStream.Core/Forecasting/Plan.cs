using CiiStream.Core.Imo;

namespace CiiStream.Core.Forecasting;

/// <summary>What is to change, from a date or at once, and on into later years. Whatever is null stays as it is.</summary>
internal sealed record Plan
{
    public const double MinSpeedKn = 3;

    /// <summary>The default share of propulsion fuel that a docking saves.</summary>
    public const double DefaultHullGain = 0.05;

    public const double MaxHullGain = 0.5;

    public const double DefaultDockingDays = 14;

    public const double MaxDockingDays = 180;

    public const int MinYear = 2000;

    public const int MaxYear = 2100;

    /// <summary>The year whose result is wanted; null for the one in which the data ends.</summary>
    public int? Year { get; init; }

    public double? SpeedKn { get; init; }

    public DateTime? SpeedFrom { get; init; }

    /// <summary>In port or at anchor, in all that is to come of the year. A docking counts.</summary>
    public double? PortDays { get; init; }

    /// <summary>For propulsion.</summary>
    public FuelGrade? Fuel { get; init; }

    /// <summary>The share of propulsion's energy, 0 to 1, that <see cref="Fuel"/> gives; null for all.</summary>
    public double? FuelShare { get; init; }

    public DateTime? FuelFrom { get; init; }

    /// <summary>The grade whose share is solved for if <see cref="Fuel"/> is null.</summary>
    public FuelGrade? Biofuel { get; init; }

    public double? TrimM { get; init; }

    /// <summary>The share of propulsion's fuel, 0 to 1, that cleaning the hull saves: from the docking, else at once.</summary>
    public double? HullGain { get; init; }

    /// <summary>The first day out of service.</summary>
    public DateTime? Docking { get; init; }

    public double? DockingDays { get; init; }

    public DateTime? DockingEnd => Docking?.AddDays(DockingDays ?? DefaultDockingDays);

    public Rating? Target { get; init; }
}
