namespace CiiStream.Core.Forecasting;

/// <summary>How a ship is being run, and what that costs in tonnes of CO2. See docs/methods.md for the method.</summary>
/// <param name="SpeedKn">Miles over hours under way.</param>
/// <param name="SeaShare">Of all time, the share under way.</param>
/// <param name="PropulsionPerNm">At <paramref name="SpeedKn"/>. It goes with the square of speed.</param>
/// <param name="HotelPerHour">Under way, whatever the speed.</param>
/// <param name="RestPerHour">In port and at anchor.</param>
/// <param name="Variance">The uncertainty of the ship's future CII.</param>
internal sealed record OperatingProfile(
    double SpeedKn, double SeaShare, double PropulsionPerNm, double HotelPerHour, double RestPerHour, CiiVariance Variance)
{
    public const int MinDays = 14;
    public const int MinSeaHours = 48;

    // Priors for any ship, and the amount of its own data that outweighs them.
    private const double PriorSeaShare = 0.65;
    private const double PriorSeaShareHours = 30 * 24;
    private const double PriorDecayWeeks = 13;
    private const double PriorRestToSea = 0.1;
    private const double PriorRestHours = 0.24;

    private const double LongTermWeeks = 26;
    private const int MinScoredWeeks = 4;
    private const double MaxModelCorrection = 0.1;

    /// <summary>The share by which the fuel for propulsion is expected to rise each week.</summary>
    public double FoulingPerWeek { get; private init; }

    /// <summary>The fuel model has corrected the cost for the conditions of the latest weeks.</summary>
    public bool UsesModel { get; private init; }

    /// <summary>The mean speeds of the ship's sea days.</summary>
    public Extent? Speeds { get; private init; }

    /// <summary>Null with too little history.</summary>
    public static OperatingProfile? Of(List<Week> weeks, DateTime now)
    {
        var hours = weeks.Sum(week => week.Hours);
        var seaHours = weeks.Sum(week => week.SeaHours);
        if (hours < MinDays * 24 || seaHours < MinSeaHours || !weeks.Exists(week => week is { Nm: > 0, Co2: > 0 }))
        {
            return null;
        }

        var hotelCo2 = weeks.Sum(week => week.HotelCo2);
        var assumedRest = hotelCo2 > 0 ? hotelCo2 / hours : PriorRestToSea * weeks.Sum(week => week.Co2) / seaHours;
        var rest = (weeks.Sum(week => week.RestCo2) + (assumedRest * PriorRestHours))
            / (weeks.Sum(week => week.RestHours) + PriorRestHours);

        // The noisier a ship's weeks are, the more of them are averaged.
        var scatter = CiiVariance.Of(weeks);
        DecayedWeeks recent = new(weeks, now, scatter.GainPerWeek), longTerm = new(weeks, now, 1 / LongTermWeeks);

        var miles = recent.Sum(week => week.Nm);
        var speed = miles / recent.Sum(week => week.SeaHours);
        var atSeaPerNm = recent.Sum(week => Math.Max(0, week.Co2 - (rest * (week.Hours - week.SeaHours)))) / miles;
        var hotel = Math.Clamp(
            hotelCo2 > 0 ? (hotelCo2 - (rest * (hours - seaHours))) / seaHours : rest, 0, atSeaPerNm * speed / 2);
        var assumedHours = PriorSeaShareHours * Math.Exp(-weeks.Count / PriorDecayWeeks);
        var seaShare = (longTerm.Sum(week => week.SeaHours) + (PriorSeaShare * assumedHours))
            / (longTerm.Sum(week => week.Hours) + assumedHours);

        var usesModel = weeks.Count(week => week.IsScored) >= MinScoredWeeks
            && recent.Sum(week => week.IsScored ? week.Nm : 0) >= miles / 2;
        var hasDraft = weeks.Count(week => week.DraftedNm > 0) > weeks.Count(week => week.Nm > 0) / 2;
        var wear = FoulingTrend.PerWeek(weeks, now, usesModel ? CostAgainstModel : CostAgainstEffort);

        // Weather and load are temporary and fouling is not. Only a model can separate them.
        var conditions = usesModel && Modelled(longTerm) / Modelled(recent) is > 0 and var ratio
            ? Math.Clamp(ratio, 1 - MaxModelCorrection, 1 + MaxModelCorrection)
            : 1;
        var propulsion = (atSeaPerNm - (hotel / speed)) * conditions * Math.Exp(wear * recent.Age);
        return new(speed, seaShare, propulsion, hotel, rest, scatter.MeasuredOn(recent))
        {
            FoulingPerWeek = Math.Max(0, wear),
            UsesModel = usesModel,
            Speeds = weeks.Select(week => week.Speeds).Aggregate(Extent.Of),
        };

        double? CostAgainstModel(Week week) =>
            week.IsScored ? Propulsion(week, week.Fuel) / Propulsion(week, week.ExpectedFuel) : null;

        double? CostAgainstEffort(Week week) => Propulsion(week, week.Fuel) / (week.Effort * (hasDraft ? week.Load : 1));

        double Propulsion(Week week, double fuel) =>
            fuel - (((hotel * week.SeaHours) + (rest * (week.Hours - week.SeaHours))) * week.Fuel / week.Co2);

        double Modelled(DecayedWeeks memory) =>
            memory.Sum(week => week.IsScored ? Propulsion(week, week.ExpectedFuel) : 0)
            / memory.Sum(week => week.IsScored ? week.Effort : 0);
    }
}
