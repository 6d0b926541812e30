using CiiStream.Core.Advice;
using CiiStream.Core.Alerts;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Geography;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Voyages;

namespace CiiStream.Core.Windows;

/// <summary>One ship's results for a minute, hour, day, week, month, year or voyage.</summary>
public sealed record Window
{
    private Totals _totals;

    internal Window(Ship ship, in Interval interval, Requirement? requirement)
    {
        (Ship, Requirement, _totals) = (ship, requirement, interval.Totals);
        (Period, Start, End, Position) = (interval.Grain, interval.Start, interval.End, interval.Position);
        Trip = interval.Trip;
    }

    public Ship Ship { get; }

    public Period Period { get; }

    /// <summary>UTC, included.</summary>
    public DateTime Start { get; }

    /// <summary>UTC, excluded. An unfinished window ends where its data ends.</summary>
    public DateTime End { get; }

    /// <summary>Null when the ship has no fuel meters, and no model has estimated it.</summary>
    public double? FuelTonnes => IfMetered(_totals.FuelTonnes);

    public double? Co2Tonnes => IfMetered(_totals.Co2Tonnes);

    /// <summary>The fuel, and all that follows from it, comes from a model and from no meter.</summary>
    public bool IsEstimated => _totals.IsEstimated;

    public double DistanceNm => _totals.DistanceNm;

    public double HoursUnderWay => _totals.UnderWaySeconds / 3600;

    /// <summary>The share of the window so far that has data, 0 to 1.</summary>
    public double Coverage => Math.Min(1, Math.Round(_totals.CoveredSeconds / (End - Start).TotalSeconds, 12));

    /// <summary>Time in which a fuel or distance figure was filled in.</summary>
    public double RepairedHours => _totals.RepairedSeconds / 3600;

    /// <summary>Fuel left out of the CII because its distance is unknown or not believable.</summary>
    public double? UnpairedFuelTonnes => IfMetered(_totals.UnpairedFuelTonnes);

    /// <summary>Distance left out of the CII because its fuel is unknown or not believable.</summary>
    public double UnpairedDistanceNm => _totals.UnpairedDistanceNm;

    /// <summary>The last place known in the window.</summary>
    public Position? Position { get; }

    /// <summary>On voyages only.</summary>
    public Trip? Trip { get; }

    /// <summary>Grams of CO2 per capacity-mile, after the ship's corrections; null without fuel or distance.</summary>
    public double? Cii => CountedCo2Tonnes is { } co2 ? Ship.Particulars.Cii(co2, CountedNm) / Ship.Corrections.CapacityFactor
        : null;

    public double? UncorrectedCii => Co2Tonnes is { } co2 ? Ship.Particulars.Cii(co2, DistanceNm) : null;

    /// <summary>Null in a year without a rule.</summary>
    public Requirement? Requirement { get; }

    public Rating? Rating => Cii is { } cii ? Requirement?.Boundaries.Rate(cii) : null;

    /// <summary>On the operator's own scale, where the ship has one.</summary>
    public Rating? CustomRating => Cii is { } cii ? Ship.RatingBands?.Rate(cii) : null;

    public IReadOnlyList<Recommendation> Advice { get; internal init; } = [];

    /// <summary>What the ship's models make of a day; null on other windows and without a model.</summary>
    public DayScore? Score { get; internal init; }

    /// <summary>The year up to and including this window; on days and years only.</summary>
    public Window? YearToDate { get; internal init; }

    /// <summary>Where the year will end; on days and years only, and null with too little history.</summary>
    public Projection? Projection { get; internal init; }

    /// <summary>The alerts that are open after this window, and those that it ended; on days and years only.</summary>
    public IReadOnlyList<Alert> Alerts { get; internal init; } = [];

    internal Prospect? Prospect { get; init; }

    internal ref readonly Totals Totals => ref _totals;

    /// <summary>The numerator of G5.</summary>
    internal double? CountedCo2Tonnes
    {
        get
        {
            var deductible = Claimed(Term.Electrical) + Claimed(Term.Boiler) + Claimed(Term.Others);
            var relief = Claimed(Term.Voyage) + Claimed(Term.Tanker) + (DeductedShare * deductible);
            return relief == 0 ? Co2Tonnes : IfMetered(Math.Max(0, _totals.Co2Tonnes - relief));

            double Claimed(Term term) => _totals.Claimed(term).Co2;
        }
    }

    internal string FuelBasis => IsEstimated ? "estimated" : "measured";

    internal double DeductedShare => Corrections.DeductedShare(Ship.RulesYear ?? Start.Year);

    internal double CountedNm => DistanceNm - _totals.ExcludedNm;

    /// <summary>The mean over time under way; null in port and for a signal that windows do not average.</summary>
    public double? Mean(Signal signal) => _totals.Mean(signal);

    /// <summary>The fuel of the chosen grades and consumers; null when the ship meters none of them.</summary>
    public double? FuelTonnesOf(Func<FuelUse, bool> chosen)
    {
        double? tonnes = null;
        for (var i = 0; i < Ship.FuelUses.Count; i++)
        {
            tonnes = chosen(Ship.FuelUses[i]) ? (tonnes ?? 0) + _totals.FuelOfUse(i) : tonnes;
        }

        return FuelTonnes is null ? null : tonnes;
    }

    // Identity, since the sums are a block of memory with no equality of its own.
    public bool Equals(Window? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => HashCode.Combine(Ship.Id, Period, Start);

    /// <summary>The same window, had a signal's mean been another.</summary>
    internal Window With(Signal signal, double mean)
    {
        var altered = this with { };
        altered._totals.SetMean(signal, mean);
        return altered;
    }

    private double? IfMetered(double value) => Ship.Meters.Count > 0 || IsEstimated ? value : null;
}
