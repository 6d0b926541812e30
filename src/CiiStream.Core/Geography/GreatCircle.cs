namespace CiiStream.Core.Geography;

/// <summary>The shortest way between two places that are neither the same nor opposite.</summary>
internal readonly record struct GreatCircle(Position From, Position To)
{
    private static readonly double HalfTheWorldNm = new Position(0, 0).DistanceNmTo(new(0, 180));

    public double LengthNm => From.DistanceNmTo(To);

    public bool IsDefined => LengthNm > 0.001 && LengthNm < HalfTheWorldNm - 1;

    /// <summary>The place after this share of the way.</summary>
    public Position At(double share)
    {
        var turn = LengthNm / HalfTheWorldNm;
        var (from, to) = (Scaled(From, double.SinPi((1 - share) * turn)), Scaled(To, double.SinPi(share * turn)));
        var (x, y, z) = (from.X + to.X, from.Y + to.Y, from.Z + to.Z);
        return new(double.Atan2Pi(z, double.Hypot(x, y)) * 180, double.Atan2Pi(y, x) * 180);
    }

    private static (double X, double Y, double Z) Scaled(Position place, double length)
    {
        var north = double.SinCosPi(place.Latitude / 180);
        var east = double.SinCosPi(place.Longitude / 180);
        return (length * north.CosPi * east.CosPi, length * north.CosPi * east.SinPi, length * north.SinPi);
    }
}
