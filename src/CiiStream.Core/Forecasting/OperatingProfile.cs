namespace CiiStream.Core.Forecasting;

/// <summary>How a ship is being run, and what that costs. See docs/methods.md for the method.</summary>
/// <param name="Curve">What it costs.</param>
/// <param name="SpeedKn">Miles over hours under way.</param>
/// <param name="SeaShare">Of all time, the share under way.</param>
/// <param name="Variance">The uncertainty of the ship's future CII.</param>
internal sealed record OperatingProfile(CostCurve Curve, double SpeedKn, double SeaShare, CiiVariance Variance)
{
    public const int MinDays = 14;
    public const int MinSeaHours = 48;

    // The prior for any ship, and the amount of its own data that outweighs it.
    private const double PriorSeaShare = 0.65;
    private const double PriorSeaShareHours = 30 * 24;
    private const double PriorDecayWeeks = 13;

    /// <summary>The mean speeds of the ship's sea days.</summary>
    public Extent? Speeds { get; private init; }

    /// <inheritdoc cref="PlanRecord.TypicalMiss"/>
    public double PlanMiss { get; private init; }

    /// <summary>Uneven speeds and loads cost so many times as much as their means would.</summary>
    private double Unevenness { get; init; }

    /// <summary>Null with too little history.</summary>
    public static OperatingProfile? Of(List<Week> weeks, DateTime now, CostShape? modelled)
    {
        if (weeks.Sum(week => week.Hours) < MinDays * 24 || weeks.Sum(week => week.SeaHours) < MinSeaHours
            || !weeks.Exists(week => week is { Speed.Nm: > 0, Fuel: > 0 }))
        {
            return null;
        }

        // The noisier a ship's weeks are, the more of them are averaged.
        var variance = CiiVariance.Of(weeks);
        var learnedUntil = weeks[^1].Start.AddDays(7);
        var recent = new DecayedWeeks(weeks, learnedUntil < now ? learnedUntil : now, variance.GainPerWeek);
        var curve = CostCurve.Of(recent, modelled);

        var (miles, seaHours) = (recent.Sum(week => week.Nm), recent.Sum(week => week.SeaHours));
        var speed = miles / seaHours;
        var assumedHours = PriorSeaShareHours * Math.Exp(-weeks.Count / PriorDecayWeeks);
        var seaShare = (seaHours + (PriorSeaShare * assumedHours)) / (recent.Sum(week => week.Hours) + assumedHours);
        var atMeans = curve.Usual with { SpeedKn = speed };
        var effort = recent.Sum(week =>
            week.Nm * curve.Shape.Factor(
                SailingConditions.Of(week, atMeans) with { WindSquared = atMeans.WindSquared }, atMeans));
        return new(curve, speed, seaShare, variance.MeasuredOn(recent))
        {
            Speeds = weeks.Select(week => week.Speeds).Aggregate(Extent.Of),
            PlanMiss = PlanRecord.TypicalMiss(weeks, curve),
            Unevenness = effort / miles,
        };
    }

    /// <summary>In tonnes of CO2, for the ship's usual mix of passages at a mean speed.</summary>
    public double PropulsionPerHour(double speedKn) => Unevenness * speedKn * Curve.PropulsionPerNm(speedKn);

    /// <summary>A port call takes as long at any speed, so the hours in port go with the miles.</summary>
    public double SeaShareAt(double speedKn) => 1 / (1 + (((1 / SeaShare) - 1) * speedKn / SpeedKn));
}
