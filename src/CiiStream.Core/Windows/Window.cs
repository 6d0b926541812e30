using CiiStream.Core.Advice;
using CiiStream.Core.Alerts;
using CiiStream.Core.Causes;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Geography;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Voyages;

namespace CiiStream.Core.Windows;

/// <summary>One ship's results for a minute, hour, day, week, month, year or voyage.</summary>
public sealed record Window
{
    private Totals _totals;

    internal Window(Ship ship, in Interval interval, Requirement? requirement)
    {
        Ship = ship;
        Requirement = requirement;
        _totals = interval.Totals;
        Period = interval.Grain;
        Start = interval.Start;
        End = interval.End;
        Position = interval.Position;
        Trip = interval.Trip;
        Findings = Period is Period.Day ? interval.Findings : null;
    }

    /// <summary>The ship, with the settings under which the window was computed.</summary>
    public Ship Ship { get; }

    /// <summary>The calendar period that the window covers, or <see cref="Period.Voyage"/>.</summary>
    public Period Period { get; }

    /// <summary>UTC, included.</summary>
    public DateTime Start { get; }

    /// <summary>UTC, excluded. An unfinished window ends where its data ends.</summary>
    public DateTime End { get; }

    /// <summary>Null when the ship has no fuel meters, and no model has estimated it.</summary>
    public double? FuelTonnes => IfMetered(_totals.FuelTonnes);

    /// <summary>The fuel of each grade times its Cf, before corrections; null when <see cref="FuelTonnes"/> is.</summary>
    public double? Co2Tonnes => IfMetered(_totals.Co2Tonnes);

    /// <summary>The fuel, and all that follows from it, comes from a model and from no meter.</summary>
    public bool IsEstimated => _totals.IsEstimated;

    /// <summary>Nautical miles sailed, without <see cref="UnpairedDistanceNm"/>.</summary>
    public double DistanceNm => _totals.DistanceNm;

    /// <summary>Reported steaming time, or else the time above <see cref="Ship.UnderWayKn"/>.</summary>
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
    /// <remarks>A ship can coast for an hour. A longer window in which it burned nothing has no CII.</remarks>
    public double? Cii => CountedCo2Tonnes is { } co2 && (FuelTonnes > 0 || Period < Period.Day)
        ? Ship.Particulars.Cii(co2, CountedNm) / Ship.Corrections.CapacityFactor
        : null;

    /// <summary>Grams of CO2 per capacity-mile, before the ship's corrections; null without fuel or distance.</summary>
    public double? UncorrectedCii => Co2Tonnes is { } co2 ? Ship.Particulars.Cii(co2, DistanceNm) : null;

    /// <summary>Null in a year without a rule.</summary>
    public Requirement? Requirement { get; }

    /// <summary>
    /// The rating of <see cref="Cii"/>; null without a CII or without fuel, and in a year without a rule. Only a whole year's is
    /// official.
    /// </summary>
    public Rating? Rating => Requirement?.Boundaries.RatingOf(Cii);

    /// <summary>On the operator's own scale, where the ship has one.</summary>
    public Rating? CustomRating => Ship.RatingBands?.RatingOf(Cii);

    /// <summary>Advice from the window's means under way; empty when no threshold is passed.</summary>
    public IReadOnlyList<Recommendation> Advice { get; internal init; } = [];

    /// <summary>The models' predictions for a day; null on other windows and without a model.</summary>
    public DayScore? Score { get; internal init; }

    /// <summary>The year up to and including this window; on days and years only.</summary>
    public Window? YearToDate { get; internal init; }

    /// <summary>Where the year will end; on days and years only, and null with too little history.</summary>
    public Projection? Projection { get; internal init; }

    /// <summary>The alerts that are open after this window, and those that it ended; on days and years only.</summary>
    public IReadOnlyList<Alert> Alerts { get; internal init; } = [];

    /// <summary>
    /// The ids of the reasons why a person should look at a day, such as <c>fuel_high</c>; empty for a sound day.
    /// </summary>
    public IReadOnlyList<string> Review =>
        [.. (Findings ?? []).SelectMany(finding => finding.Reasons).Distinct().Order().Select(reason => reason.Name())];

    /// <summary>How many days of the year so far have a reason in <see cref="Review"/>; on days and years only.</summary>
    public int? DaysToReview { get; internal init; }

    /// <inheritdoc cref="Interval.Findings"/>
    internal Finding[]? Findings { get; init; }

    /// <summary>A day on which nothing was reported, and which exists only to be marked.</summary>
    internal bool IsEmpty => _totals is { CoveredSeconds: 0, FuelTonnes: 0, UnpairedFuelTonnes: 0, UnpairedDistanceNm: 0 };

    internal YearForecast? Forecast { get; init; }

    /// <summary>On days and years only.</summary>
    internal CiiChanges? Changes { get; init; }

    /// <summary>On the days of a ship that may miss its target, in port too.</summary>
    internal TargetRemedy? Remedy { get; init; }

    internal ref readonly Totals Totals => ref _totals;

    /// <summary>The numerator of G5.</summary>
    internal double? CountedCo2Tonnes
    {
        get
        {
            var deductible = Claimed(CorrectionTerm.Electrical) + Claimed(CorrectionTerm.Boiler) + Claimed(CorrectionTerm.Others);
            var relief = Claimed(CorrectionTerm.Voyage) + Claimed(CorrectionTerm.Tanker) + (DeductedShare * deductible);
            return relief == 0 ? Co2Tonnes : IfMetered(Math.Max(0, _totals.Co2Tonnes - relief));

            double Claimed(CorrectionTerm term) => _totals.Claimed(term).Co2;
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
            if (chosen(Ship.FuelUses[i]))
            {
                tonnes = (tonnes ?? 0) + _totals.FuelOfUse(i);
            }
        }

        return FuelTonnes is null ? null : tonnes;
    }

    /// <summary>Compares by reference, because the sums are an inline array, which has no value equality.</summary>
    public bool Equals(Window? other) => ReferenceEquals(this, other);

    /// <summary>Combines the ship's id, the period and the start.</summary>
    public override int GetHashCode() => HashCode.Combine(Ship.Id, Period, Start);

    /// <summary>A copy of the window with one signal's mean replaced.</summary>
    internal Window With(Signal signal, double mean)
    {
        var altered = this with { };
        altered._totals.SetMean(signal, mean);
        return altered;
    }

    /// <summary>
    /// A copy of the window as it would be at a multiple of its speed, for the same hours. Its fuel is unchanged.
    /// </summary>
    internal Window AtSpeed(double ratio)
    {
        var altered = this with { };
        altered._totals.DistanceNm *= ratio;
        foreach (var signal in (Signal[])[Signal.Speed, Signal.SpeedThroughWater, Signal.Rpm, Signal.ShaftPower])
        {
            altered._totals.SetMean(signal, (Mean(signal) ?? 0) * Math.Pow(ratio, signal is Signal.ShaftPower ? 3 : 1));
        }

        return altered;
    }

    private double? IfMetered(double value) => Ship.Meters.Count > 0 || IsEstimated ? value : null;
}
