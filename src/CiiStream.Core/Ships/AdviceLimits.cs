namespace CiiStream.Core.Ships;

/// <summary>The thresholds that trigger advice. A null threshold gives no advice.</summary>
public sealed record AdviceLimits
{
    /// <summary>The highest acceptable trim by the stern, in metres.</summary>
    public double? MaxTrimM { get; init; }

    /// <summary>The trim in metres at which the ship burns least. A trim over 0.5 m from it triggers advice.</summary>
    public double? BestTrimM { get; init; }

    /// <summary>The highest acceptable heel to either side, in degrees.</summary>
    public double? MaxHeelDeg { get; init; } = 0.5;

    /// <summary>The true wind speed, in m/s, above which easing speed or changing course is advised.</summary>
    public double? MaxWindMs { get; init; } = 12;

    /// <summary>The lowest acceptable propeller pitch, in degrees.</summary>
    public double? MinPitchDeg { get; init; }

    /// <summary>The speed that the ship's schedule needs.</summary>
    public double? MinSpeedKn { get; init; }
}
