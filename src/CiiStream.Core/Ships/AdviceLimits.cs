namespace CiiStream.Core.Ships;

/// <summary>Where advice begins. A limit that is null gives none.</summary>
public sealed record AdviceLimits
{
    public double? MaxTrimM { get; init; }

    /// <summary>The trim at which the ship burns least.</summary>
    public double? BestTrimM { get; init; }

    public double? MaxHeelDeg { get; init; } = 0.5;

    public double? MaxWindMs { get; init; } = 12;

    public double? MinPitchDeg { get; init; }

    /// <summary>The speed that the ship's schedule needs.</summary>
    public double? MinSpeedKn { get; init; }
}
