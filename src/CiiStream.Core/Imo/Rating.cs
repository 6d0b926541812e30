namespace CiiStream.Core.Imo;

/// <summary>Best first, so that a greater rating is a worse one.</summary>
public enum Rating
{
    A,
    B,
    C,
    D,
    E,
}

/// <summary>The CII at which each of the ratings A to D ends.</summary>
public sealed record Boundaries(double Superior, double Lower, double Upper, double Inferior)
{
    /// <summary>Rates the unrounded value. One exactly on a boundary earns the better rating.</summary>
    public Rating Rate(double cii) =>
        cii <= Superior ? Rating.A : cii <= Lower ? Rating.B : cii <= Upper ? Rating.C : cii <= Inferior ? Rating.D : Rating.E;

    /// <summary>The highest CII that earns this rating; null for E.</summary>
    public double? EndOf(Rating rating) => rating < Rating.E ? ToArray()[(int)rating] : null;

    public double[] ToArray() => [Superior, Lower, Upper, Inferior];
}
