namespace CiiStream.Core.Imo;

/// <summary>The IMO's CII rating. The best is first, so a greater value is a worse rating.</summary>
public enum Rating
{
    /// <summary>Major superior performance.</summary>
    A,

    /// <summary>Minor superior performance.</summary>
    B,

    /// <summary>Moderate performance. This band contains the required CII.</summary>
    C,

    /// <summary>Minor inferior performance. Three years in a row require a corrective action plan.</summary>
    D,

    /// <summary>Inferior performance. One year requires a corrective action plan.</summary>
    E,
}

/// <summary>The CII at which each of the ratings A to D ends.</summary>
public sealed record Boundaries(double Superior, double Lower, double Upper, double Inferior)
{
    /// <summary>Rates the unrounded value. One exactly on a boundary earns the better rating.</summary>
    public Rating Rate(double cii) => cii switch
    {
        _ when cii <= Superior => Rating.A,
        _ when cii <= Lower => Rating.B,
        _ when cii <= Upper => Rating.C,
        _ when cii <= Inferior => Rating.D,
        _ => Rating.E,
    };

    /// <summary>Null without a CII, and for one of 0, which shows missing fuel and not a clean ship.</summary>
    internal Rating? RatingOf(double? cii) => cii > 0 ? Rate(cii.Value) : null;

    /// <summary>The highest CII that earns this rating; null for E.</summary>
    public double? EndOf(Rating rating) => rating switch
    {
        Rating.A => Superior,
        Rating.B => Lower,
        Rating.C => Upper,
        Rating.D => Inferior,
        Rating.E => null,
        _ => throw new ArgumentOutOfRangeException(nameof(rating), rating, "A rating is from A to E."),
    };

    /// <summary>A new array of the upper limits of A, B, C and D, in that order.</summary>
    public double[] ToArray() => [Superior, Lower, Upper, Inferior];
}
