namespace CiiStream.Core.Forecasting;

/// <summary>How a ship is being run, and what that costs in tonnes of CO2. See docs/projection.md for the method.</summary>
/// <param name="SpeedKn">Miles over hours under way.</param>
/// <param name="SeaShare">Of all time, the share under way.</param>
/// <param name="PropulsionPerNm">At <paramref name="SpeedKn"/>. It goes with the square of speed.</param>
/// <param name="HotelPerHour">Under way, whatever the speed.</param>
/// <param name="RestPerHour">In port and at anchor.</param>
/// <param name="Scatter">How far the future may differ.</param>
internal sealed record Pattern(
    double SpeedKn, double SeaShare, double PropulsionPerNm, double HotelPerHour, double RestPerHour, Scatter Scatter)
{
    public const int LeastDays = 14;
    public const int LeastSeaHours = 48;

    // What is assumed of any ship, and how much of its own data outweighs that.
    private const double UsualSeaShare = 0.65;
    private const double UsualSeaShareHours = 30 * 24;
    private const double WeeksToOutgrowAssumption = 13;
    private const double UsualRestToSea = 0.1;
    private const double UsualRestHours = 0.24;

    private const double WeeksOfLongMemory = 26;
    private const int LeastScoredWeeks = 4;
    private const double MostModelCorrection = 0.1;

    /// <summary>The share by which propulsion is expected to grow dearer each week.</summary>
    public double WearPerWeek { get; private init; }

    /// <summary>The fuel model has corrected the cost for the conditions of the latest weeks.</summary>
    public bool UsesModel { get; private init; }

    /// <summary>The mean speeds of the ship's sea days.</summary>
    public Extent? Speeds { get; private init; }

    /// <summary>Null with too little history.</summary>
    public static Pattern? Of(List<Week> weeks, DateTime now)
    {
        var (hours, seaHours) = (weeks.Sum(week => week.Hours), weeks.Sum(week => week.SeaHours));
        if (hours < LeastDays * 24 || seaHours < LeastSeaHours || !weeks.Exists(week => week is { Nm: > 0, Co2: > 0 }))
        {
            return null;
        }

        var hotelCo2 = weeks.Sum(week => week.HotelCo2);
        var assumedRest = hotelCo2 > 0 ? hotelCo2 / hours : UsualRestToSea * weeks.Sum(week => week.Co2) / seaHours;
        var rest = (weeks.Sum(week => week.RestCo2) + (assumedRest * UsualRestHours))
            / (weeks.Sum(week => week.RestHours) + UsualRestHours);

        // The noisier a ship's weeks, the more of them it takes to know its level.
        var scatter = Scatter.Of(weeks);
        Memory recent = new(weeks, now, scatter.GainPerWeek), lasting = new(weeks, now, 1 / WeeksOfLongMemory);

        var miles = recent.Sum(week => week.Nm);
        var speed = miles / recent.Sum(week => week.SeaHours);
        var atSeaPerNm = recent.Sum(week => Math.Max(0, week.Co2 - (rest * (week.Hours - week.SeaHours)))) / miles;
        var hotel = Math.Clamp(
            hotelCo2 > 0 ? (hotelCo2 - (rest * (hours - seaHours))) / seaHours : rest, 0, atSeaPerNm * speed / 2);
        var assumedHours = UsualSeaShareHours * Math.Exp(-weeks.Count / WeeksToOutgrowAssumption);
        var seaShare = (lasting.Sum(week => week.SeaHours) + (UsualSeaShare * assumedHours))
            / (lasting.Sum(week => week.Hours) + assumedHours);

        var usesModel = weeks.Count(week => week.IsScored) >= LeastScoredWeeks
            && recent.Sum(week => week.IsScored ? week.Nm : 0) >= miles / 2;
        var hasDraft = weeks.Count(week => week.DraftedNm > 0) > weeks.Count(week => week.Nm > 0) / 2;
        var wear = Wear.PerWeek(weeks, now, week => usesModel
            ? week.IsScored ? Propulsion(week, week.Fuel) / Propulsion(week, week.ExpectedFuel) : null
            : Propulsion(week, week.Fuel) / (week.Effort * (hasDraft ? week.Load : 1)));

        // Weather and load pass while fouling stays, and it takes a model to tell them apart.
        var conditions = usesModel && Modelled(lasting) / Modelled(recent) is > 0 and var ratio
            ? Math.Clamp(ratio, 1 - MostModelCorrection, 1 + MostModelCorrection)
            : 1;
        var propulsion = (atSeaPerNm - (hotel / speed)) * conditions * Math.Exp(wear * recent.Age);
        return new(speed, seaShare, propulsion, hotel, rest, scatter.MeasuredOn(recent))
        {
            WearPerWeek = Math.Max(0, wear),
            UsesModel = usesModel,
            Speeds = weeks.Select(week => week.Speeds).Aggregate(Extent.Of),
        };

        double Propulsion(Week week, double fuel) =>
            fuel - (((hotel * week.SeaHours) + (rest * (week.Hours - week.SeaHours))) * week.Fuel / week.Co2);

        double Modelled(Memory memory) =>
            memory.Sum(week => week.IsScored ? Propulsion(week, week.ExpectedFuel) : 0)
            / memory.Sum(week => week.IsScored ? week.Effort : 0);
    }
}
