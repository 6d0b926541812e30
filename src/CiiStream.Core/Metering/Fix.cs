using CiiStream.Core.Geography;

namespace CiiStream.Core.Metering;

internal readonly record struct Fix(DateTime Time, Position Position)
{
    /// <summary>Fixes this far apart are taken as they are: the ship may have done anything between them.</summary>
    public static readonly TimeSpan SparseInterval = TimeSpan.FromMinutes(10);

    /// <summary>Whether the position is in hundredths of a degree, or in whole minutes.</summary>
    internal bool IsCoarse => IsOnGrid(100) || IsOnGrid(60);

    public double DistanceNmTo(Fix other) => Position.DistanceNmTo(other.Position);

    private static bool IsWhole(double number) => Math.Abs(number - Math.Round(number)) < 0.005;

    private bool IsOnGrid(int stepsPerDegree) =>
        IsWhole(Position.Latitude * stepsPerDegree) && IsWhole(Position.Longitude * stepsPerDegree);
}
