using CiiStream.Core.Geography;

namespace CiiStream.Core.Metering;

internal readonly record struct Fix(DateTime Time, Position Position)
{
    /// <summary>Fixes this far apart are taken as they are: the ship may have done anything between them.</summary>
    public static readonly TimeSpan SparseInterval = TimeSpan.FromMinutes(10);

    public double DistanceNmTo(Fix other) => Position.DistanceNmTo(other.Position);
}
