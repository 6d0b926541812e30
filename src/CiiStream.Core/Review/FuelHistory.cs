using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Review;

/// <summary>What the ship burned on its latest days. A day's fuel is judged by those with the most similar load.</summary>
internal sealed class FuelHistory
{
    private const int MaxDays = 90;
    private const int Neighbours = 15;
    private const int MinNeighbours = 3;
    private const double MaxLoadRatio = 1.6;
    private const double MinHoursToLearn = 4;

    // A doubled figure must be found, and heavy weather must not be.
    private const double HighRatio = 1.5;
    private const double LowRatio = 2;
    private const double RatioWithFewNeighbours = 2.5;
    private const double WildRatio = 4;

    // As shares of a day at sea. In port, cargo pumps and heating can burn many times the usual.
    private const double MinDifference = 0.12;
    private const double MinDifferenceAtRest = 0.5;
    private const double MaxMilesAtRest = 2;
    private const double MaxShareWithBlankMiles = 1.0 / 3;

    // Less than this share of the reference ship's fuel shows a consumer that is not counted. Slower ships need less.
    private const double MinShareOfReference = 1.0 / 3;
    private const double SlowKn = 12;

    // The IMO's reference ship burns in an hour at rest about what it burns in so many miles.
    private const double MilesPerHourAtRest = 1.5;

    // Wind, waves and drifting take up to this much from the speed that the revolutions would give.
    private const double MaxSlipRatio = 2.5;
    private const double MinKnToLearnSlip = 8;
    private const double WeightOfLatestSlip = 0.1;

    /// <summary>Oldest first.</summary>
    public List<Day> Days { get; init; } = [];

    /// <summary>The usual speed for each revolution a minute; 0 until it is known.</summary>
    public double KnPerRpm { get; set; }

    /// <summary>The draft can clear a day and never mark it, because its sensor may be wrong too.</summary>
    public FuelVerdict Judge(Ship ship, FuelSample sample)
    {
        var verdict = JudgeBySpeed(ship, sample with { DraftM = null });
        if (verdict.Reason is not null && sample.DraftM > 0 && JudgeBySpeed(ship, sample) is { Reason: null } cleared)
        {
            return cleared;
        }

        return verdict with { Sample = verdict.Sample with { DraftM = sample.DraftM } };
    }

    public bool IsUsual(Ship ship, FuelSample sample) => Compare(ship, sample).Ratio is > 1 / HighRatio and < HighRatio;

    /// <summary>Whether the fuel is a small part of that at sea, or what the ship has often burned at rest.</summary>
    public bool FitsRest(Ship ship, double tonnes, double hours)
    {
        var atRest = SimilarTonnes(FuelSample.Of(ship, new Figures(tonnes, 0), 0, hours));
        return tonnes <= MaxShareWithBlankMiles * SeaDayTonnes(ship) * Math.Max(hours, MinHoursToLearn) / 24
            || (atRest.Count >= MinNeighbours && tonnes <= HighRatio * atRest[atRest.Count / 2]);
    }

    /// <summary>Whether the load is far above any that the ship has had.</summary>
    public bool IsBeyond(FuelSample sample) =>
        Days.Count(day => day.Load > 0.5) >= MinNeighbours && sample.Load > 2 * Days.Max(day => day.Load);

    /// <summary>A doubtful day is learned too unless it is wild, so that the history follows a ship that has changed.</summary>
    public void Learn(FuelVerdict verdict, bool isConfirmed = false)
    {
        var sample = verdict.Sample;
        var isTrusted = isConfirmed || verdict.Reason is null;
        if (sample.Hours < MinHoursToLearn || !(sample.Figures.FuelTonnes > 0)
            || !(isTrusted || verdict is { Ratio: > 1 / WildRatio and < WildRatio, IsTooLowForType: false }))
        {
            return;
        }

        Days.Add(new((float)sample.Load, (float)(sample.Figures.FuelTonnes / sample.Hours), (float)(sample.DraftM ?? 0)));
        Days.RemoveRange(0, Math.Max(0, Days.Count - MaxDays));

        var madeGoodKn = sample.Figures.DistanceNm / sample.HoursUnderWay;
        if (isTrusted && madeGoodKn >= MinKnToLearnSlip && sample.Rpm is > 0 and var rpm)
        {
            KnPerRpm = double.Lerp(KnPerRpm, madeGoodKn / rpm, KnPerRpm > 0 ? WeightOfLatestSlip : 1);
        }
    }

    /// <summary>Judges by the speed made good, or by the speed of the revolutions where that explains more fuel.</summary>
    private FuelVerdict JudgeBySpeed(Ship ship, FuelSample sample)
    {
        var bySpeed = Compare(ship, sample);
        if (bySpeed.Ratio > 1 && sample.Rpm * KnPerRpm is { } kn && kn / sample.SpeedKn is > 1 and < MaxSlipRatio
            && Compare(ship, sample with { SpeedKn = kn }) is var byRpm && byRpm.Ratio * bySpeed.Ratio > 1)
        {
            return byRpm;
        }

        return bySpeed;
    }

    private FuelVerdict Compare(Ship ship, FuelSample sample)
    {
        var (tonnes, miles) = sample.Figures;
        var byReference = ship.TypicalTonnesPerNm * (miles + (MilesPerHourAtRest * sample.Hours));
        var similar = SimilarTonnes(sample);
        var usual = similar.Count > 0 ? (similar[similar.Count / 2] + similar[(similar.Count - 1) / 2]) / 2 : byReference;
        if (tonnes == 0 && miles > Signals.DrivenKn * Math.Max(sample.Hours, 1))
        {
            return new(sample, usual, ReviewReason.NoFuel);
        }

        var minTonnes = MinShareOfReference * ship.TypicalTonnesPerNm * miles * Math.Min(1, Math.Pow(sample.SpeedKn / SlowKn, 2));
        var (low, high) = similar.Count switch
        {
            0 => (Math.Max(minTonnes, usual / WildRatio), usual * WildRatio),
            < MinNeighbours => (
                Math.Min(usual, byReference) / RatioWithFewNeighbours, Math.Max(usual, byReference) * RatioWithFewNeighbours),
            _ => (usual / LowRatio, usual * HighRatio),
        };
        var share = miles <= MaxMilesAtRest ? MinDifferenceAtRest : MinDifference;
        if ((tonnes >= low && tonnes <= high) || Math.Abs(tonnes - usual) <= share * SeaDayTonnes(ship))
        {
            return new(sample, usual, Reason: null);
        }

        return new(sample, usual, tonnes > usual ? ReviewReason.FuelHigh : ReviewReason.FuelLow)
        {
            IsTooLowForType = tonnes < minTonnes,
        };
    }

    /// <summary>What each of the most similar days would have burned at this load, in rising order.</summary>
    private List<double> SimilarTonnes(FuelSample sample)
    {
        var load = sample.Load;
        var (ratios, tonnes) = (new List<double>(Days.Count), new List<double>(Days.Count));

        // An insertion sort that skips the days which cannot be among the nearest. Of equally near days, the newer comes first.
        for (var i = Days.Count - 1; i >= 0; i--)
        {
            var ratio = Math.Max(Days[i].Load / load, load / Days[i].Load);
            if (ratios.Count < Neighbours ? ratio <= MaxLoadRatio : ratio < ratios[Neighbours - 1])
            {
                var place = Math.Min(ratios.Count, Neighbours);
                while (place > 0 && ratios[place - 1] > ratio)
                {
                    place--;
                }

                ratios.Insert(place, ratio);
                tonnes.Insert(place, Days[i].TonnesPerHour * sample.Hours * load / Days[i].Load * DraftFactor(Days[i]));
            }
        }

        var nearest = tonnes[..Math.Min(tonnes.Count, Neighbours)];
        nearest.Sort();
        return nearest;

        double DraftFactor(Day day) =>
            day.DraftM > 0 && sample.DraftM is { } draft ? Math.Pow(draft / day.DraftM, CostShape.Prior.DraftExponent) : 1;
    }

    private double SeaDayTonnes(Ship ship)
    {
        var atSea = Days.Where(day => day.Load > 0.4).Select(day => 24.0 * day.TonnesPerHour).Order().ToList();
        return atSea.Count < MinNeighbours ? 24 * 12 * ship.TypicalTonnesPerNm : atSea[atSea.Count / 2];
    }

    /// <summary>Single precision keeps a checkpoint small. An unknown draft is 0.</summary>
    internal sealed record Day(float Load, float TonnesPerHour, float DraftM);
}
