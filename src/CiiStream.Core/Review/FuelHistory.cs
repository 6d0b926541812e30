using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Review;

/// <summary>The fuel of a report or a day. <paramref name="Load"/> is what its miles and speed ask, per hour and without a unit.</summary>
internal readonly record struct FuelSample(Figures Figures, double Hours, double Load)
{
    private const double ReferenceKn = 15;
    private const double LoadAtRest = 0.2;

    // On real liners, fuel per mile rises more slowly than with the square of speed.
    private const double SpeedExponent = 1.5;

    public static FuelSample Of(Ship ship, in Totals totals, double hours) =>
        Of(ship, new(totals.FuelTonnes, totals.DistanceNm), totals.UnderWaySeconds / 3600, hours);

    public static FuelSample Of(Ship ship, Figures figures, double hoursUnderWay, double hours)
    {
        var miles = Math.Max(0, figures.DistanceNm);
        var kn = Math.Min(ship.MaxSpeedKn, miles / (hoursUnderWay > 0 ? hoursUnderWay : hours));
        return new(figures, hours, LoadAtRest + (miles / hours / ReferenceKn * Math.Pow(kn / ReferenceKn, SpeedExponent)));
    }
}

/// <summary>What the ship burned on its latest days. A day's fuel is judged by those with the most similar load.</summary>
internal sealed class FuelHistory
{
    private const int MaxDays = 90;
    private const int Neighbours = 15;
    private const int MinNeighbours = 3;
    private const double MaxLoadRatio = 1.6;
    private const double MinHoursToLearn = 4;

    // A doubled figure must be found, and heavy weather must not be.
    private const double HighRatio = 1.55;
    private const double LowRatio = 2;
    private const double RatioWithFewNeighbours = 2.5;
    private const double WildRatio = 4;

    // As shares of a day at sea. In port, cargo pumps and heating can burn many times the usual.
    private const double MinDifference = 0.1;
    private const double MinDifferenceAtRest = 0.5;
    private const double MaxMilesAtRest = 2;

    // The IMO's reference ship burns in an hour at rest about what it burns in so many miles.
    private const double MilesPerHourAtRest = 1.5;

    /// <summary>Oldest first.</summary>
    public List<Day> Days { get; init; } = [];

    /// <summary>The reason is null if the fuel is as it should be.</summary>
    public (ReviewReason? Reason, double UsualTonnes) Judge(Ship ship, FuelSample sample)
    {
        var (tonnes, miles) = sample.Figures;
        var byReference = ship.TypicalTonnesPerNm * (miles + (MilesPerHourAtRest * sample.Hours));
        var similar = SimilarTonnes(sample);
        var usual = similar.Count > 0 ? (similar[similar.Count / 2] + similar[(similar.Count - 1) / 2]) / 2 : byReference;
        if (tonnes == 0 && miles > Signals.DrivenKn * Math.Max(sample.Hours, 1))
        {
            return (ReviewReason.NoFuel, usual);
        }

        var (low, high) = similar.Count switch
        {
            0 => (usual / WildRatio, usual * WildRatio),
            < MinNeighbours => (
                Math.Min(usual, byReference) / RatioWithFewNeighbours, Math.Max(usual, byReference) * RatioWithFewNeighbours),
            _ => (usual / LowRatio, usual * HighRatio),
        };
        var share = miles <= MaxMilesAtRest ? MinDifferenceAtRest : MinDifference;
        if ((tonnes >= low && tonnes <= high) || Math.Abs(tonnes - usual) <= share * SeaDayTonnes(ship))
        {
            return (null, usual);
        }

        return (tonnes > usual ? ReviewReason.FuelHigh : ReviewReason.FuelLow, usual);
    }

    public bool IsUsual(Ship ship, FuelSample sample) =>
        sample.Figures.FuelTonnes / Judge(ship, sample).UsualTonnes is > 1 / HighRatio and < HighRatio;

    /// <summary>Whether the load is far above any that the ship has had.</summary>
    public bool IsBeyond(FuelSample sample) =>
        Days.Count(day => day.Load > 0.5) >= MinNeighbours && sample.Load > 2 * Days.Max(day => day.Load);

    /// <summary>A doubtful day is learned too unless it is wild, so that the history follows a ship that has changed.</summary>
    public void Learn(FuelSample sample, double usualTonnes, bool isTrusted)
    {
        var tonnes = sample.Figures.FuelTonnes;
        if (sample.Hours >= MinHoursToLearn && tonnes > 0 && (isTrusted || tonnes / usualTonnes is > 1 / WildRatio and < WildRatio))
        {
            Days.Add(new((float)sample.Load, (float)(tonnes / sample.Hours)));
            Days.RemoveRange(0, Math.Max(0, Days.Count - MaxDays));
        }
    }

    /// <summary>What each of the most similar days would have burned at this load, in rising order.</summary>
    private List<double> SimilarTonnes(FuelSample sample)
    {
        var similar = new List<Day>(Days.Count);
        for (var i = Days.Count - 1; i >= 0; i--)
        {
            if (LoadRatio(Days[i]) <= MaxLoadRatio)
            {
                similar.Add(Days[i]);
            }
        }

        return [.. similar.OrderBy(LoadRatio).Take(Neighbours)
            .Select(day => day.TonnesPerHour * sample.Hours * sample.Load / day.Load).Order()];

        double LoadRatio(Day day) => Math.Max(day.Load / sample.Load, sample.Load / day.Load);
    }

    private double SeaDayTonnes(Ship ship)
    {
        var atSea = Days.Where(day => day.Load > 0.4).Select(day => 24.0 * day.TonnesPerHour).Order().ToList();
        return atSea.Count < MinNeighbours ? 24 * 12 * ship.TypicalTonnesPerNm : atSea[atSea.Count / 2];
    }

    /// <summary>Single precision keeps a checkpoint small.</summary>
    internal sealed record Day(float Load, float TonnesPerHour);
}
