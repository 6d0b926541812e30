namespace CiiStream.Core.Windows;

/// <summary>Degrees north and east.</summary>
public readonly record struct Position(double Latitude, double Longitude)
{
    private const double EarthRadiusNm = 6_371.0088 / 1.852;

    /// <summary>Along the great circle, on a sphere.</summary>
    public double DistanceNmTo(Position other)
    {
        var north = double.SinPi((other.Latitude - Latitude) / 360);
        var east = double.SinPi((other.Longitude - Longitude) / 360);
        var haversine = (north * north) + (double.CosPi(Latitude / 180) * double.CosPi(other.Latitude / 180) * east * east);
        return 2 * EarthRadiusNm * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));
    }
}
