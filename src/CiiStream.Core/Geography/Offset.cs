namespace CiiStream.Core.Geography;

/// <summary>A short way on a flat chart, in nautical miles.</summary>
internal readonly record struct Offset(double EastNm, double NorthNm)
{
    public static Offset operator -(Offset a, Offset b) => new(a.EastNm - b.EastNm, a.NorthNm - b.NorthNm);

    public static Offset operator *(Offset a, double factor) => new(a.EastNm * factor, a.NorthNm * factor);

    public static Offset Between(Position from, Position to)
    {
        var east = to.Longitude - from.Longitude;
        var shorterWay = east - (360 * Math.Round(east / 360));
        return new(60 * shorterWay * double.CosPi(from.Latitude / 180), 60 * (to.Latitude - from.Latitude));
    }

    public double Dot(Offset other) => (EastNm * other.EastNm) + (NorthNm * other.NorthNm);
}
