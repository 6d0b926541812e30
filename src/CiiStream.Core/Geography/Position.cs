namespace CiiStream.Core.Geography;

/// <summary>Degrees north and east.</summary>
public readonly record struct Position(double Latitude, double Longitude)
{
    private const double EarthRadiusNm = 6_371.0088 / 1.852;

    /// <summary>The great-circle distance in nautical miles, on a sphere.</summary>
    public double DistanceNmTo(Position other)
    {
        var north = double.SinPi((other.Latitude - Latitude) / 360);
        var east = double.SinPi((other.Longitude - Longitude) / 360);
        var haversine = (north * north) + (double.CosPi(Latitude / 180) * double.CosPi(other.Latitude / 180) * east * east);
        return 2 * EarthRadiusNm * Math.Asin(Math.Sqrt(Math.Min(1, haversine)));
    }

    /// <summary>The course on which the great circle sets out, in degrees clockwise from north.</summary>
    public double BearingTo(Position other)
    {
        var (from, to) = (double.SinCosPi(Latitude / 180), double.SinCosPi(other.Latitude / 180));
        var east = double.SinCosPi((other.Longitude - Longitude) / 180);
        var north = (from.CosPi * to.SinPi) - (from.SinPi * to.CosPi * east.CosPi);
        return ((double.Atan2Pi(east.SinPi * to.CosPi, north) * 180) + 360) % 360;
    }
}
