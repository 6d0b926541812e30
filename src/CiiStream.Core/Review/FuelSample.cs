using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Review;

/// <summary>The fuel of a report or a day, with the time and the speed at which it was burned.</summary>
internal readonly record struct FuelSample(Figures Figures, double Hours, double HoursUnderWay, double SpeedKn)
{
    private const double ReferenceKn = 15;
    private const double LoadAtRest = 0.2;

    // On real liners, fuel rises more slowly than with the cube of speed.
    private const double SpeedExponent = 2.5;

    public double? Rpm { get; init; }

    /// <summary>Of a logger's day only. In typed reports, allowing for the draft would hide mistyped fuel.</summary>
    public double? DraftM { get; init; }

    /// <summary>What the speed asks of the engines, per hour and without a unit.</summary>
    public double Load => LoadAtRest + (HoursUnderWay / Hours * Math.Pow(SpeedKn / ReferenceKn, SpeedExponent));

    public static FuelSample Of(Ship ship, in Totals totals, double hours) =>
        Of(ship, new(totals.FuelTonnes, totals.DistanceNm), totals.UnderWaySeconds / 3600, hours) with
        {
            Rpm = totals.Mean(Signal.Rpm),
        };

    public static FuelSample Of(Ship ship, Figures figures, double hoursUnderWay, double hours)
    {
        var miles = Math.Max(0, figures.DistanceNm);
        var kn = Math.Min(ship.MaxSpeedKn, miles / (hoursUnderWay > 0 ? hoursUnderWay : hours));
        return new(figures, hours, kn > 0 ? miles / kn : 0, kn);
    }
}

/// <summary>How a sample's fuel compares with the ship's past. The reason is null if it is as it should be.</summary>
internal readonly record struct FuelVerdict(FuelSample Sample, double UsualTonnes, ReviewReason? Reason)
{
    /// <summary>No ship of the type and size sails on so little, so it does not become usual unless it is confirmed.</summary>
    public bool IsTooLowForType { get; init; }

    public double Ratio => Sample.Figures.FuelTonnes / UsualTonnes;
}
