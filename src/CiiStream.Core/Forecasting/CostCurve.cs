namespace CiiStream.Core.Forecasting;

/// <summary>
/// What a ship's time and miles cost today, in tonnes of CO2, as learned from its own weeks. Projections, plans, routes and
/// advice all take their figures from it. See docs/methods.md.
/// </summary>
internal sealed record CostCurve
{
    // Until the ship has spent a quarter of an hour at rest, that costs a tenth of an hour at sea.
    private const double PriorRestToSea = 0.1;
    private const double PriorRestHours = 0.24;
    private const double LongTermWeeks = 52;

    // A grade has taken over once so many weeks of sailing agree so closely.
    private const int WeeksOfNewGrade = 4;
    private const double MaxSpreadOfOneGrade = 0.06;

    public required CostShape Shape { get; init; }

    /// <summary>The ship's recent speed and draft, and the wind of its last year. The draft is 1 if none is known.</summary>
    public required SailingConditions Usual { get; init; }

    public required double UsualPropulsionPerNm { get; init; }

    /// <summary>Under way, whatever the speed.</summary>
    public required double HotelPerHour { get; init; }

    /// <summary>In port and at anchor.</summary>
    public required double RestPerHour { get; init; }

    /// <summary>Of the grades that the ship burns now, for the energy of a tonne of heavy fuel.</summary>
    public required double Co2PerHeavyTonne { get; init; }

    /// <summary>Its rate is never negative: a hull does not clean itself.</summary>
    public required FoulingTrend Fouling { get; init; }

    public required bool KnowsDraft { get; init; }

    /// <summary>The ship's usual drafts in ballast and laden. Null if none is known.</summary>
    public Extent? LoadDrafts { get; init; }

    /// <summary>The fuel model has given the shape's prior.</summary>
    public bool UsesModel { get; init; }

    /// <summary>The weeks must hold miles, hours under way and fuel.</summary>
    public static CostCurve Of(DecayedWeeks recent, CostShape? modelled)
    {
        var (weeks, now) = (recent.Weeks, recent.Now);
        var longTerm = new DecayedWeeks(weeks, now, 1 / LongTermWeeks);
        var (hotel, rest) = RatesPerHour(longTerm);
        var draft = recent.Mean(week => week.Draft);
        var usual = new SailingConditions(
            recent.Mean(week => week.Speed) ?? 1, draft ?? 1, longTerm.Mean(week => week.WindSquared) ?? 0);
        var shape = (modelled ?? CostShape.Prior).FitTo(weeks, now, usual, Propulsion);
        var fouling = FoulingTrend.Of(weeks, now, week => Propulsion(week) / Effort(week));

        // The level is that of the recent weeks, brought forward to today.
        var level = recent.Sum(Propulsion) / recent.Sum(Effort);
        var co2PerTonne = Co2PerTonneNow(recent);
        return new()
        {
            Shape = shape,
            Usual = usual,
            UsualPropulsionPerNm =
                co2PerTonne * Math.Max(0, level) * Math.Exp(fouling.PerWeek * Math.Min(recent.Age, FoulingTrend.MaxWeeks)),
            HotelPerHour = co2PerTonne * hotel,
            RestPerHour = co2PerTonne * rest,
            Co2PerHeavyTonne = co2PerTonne,
            Fouling = fouling with { PerWeek = Math.Max(0, fouling.PerWeek) },
            KnowsDraft = draft is not null,
            LoadDrafts = LoadDraftsOf(longTerm),
            UsesModel = modelled is not null,
        };

        double Propulsion(Week week) => week.Fuel - (hotel * week.SeaHours) - (rest * (week.Hours - week.SeaHours));

        double Effort(Week week) => week.Nm * shape.Factor(SailingConditions.Of(week, usual), usual);
    }

    /// <summary>In the usual weather. Without a draft, or for a ship that logs none, at the usual load.</summary>
    public double PropulsionPerNm(double speedKn, double? draftM = null) => UsualPropulsionPerNm
        * Shape.Factor(new(speedKn, KnowsDraft ? draftM ?? Usual.DraftM : Usual.DraftM, Usual.WindSquared), Usual);

    /// <inheritdoc cref="PropulsionPerNm"/>
    public double PerSeaHour(double speedKn, double? draftM = null) =>
        (speedKn * PropulsionPerNm(speedKn, draftM)) + HotelPerHour;

    private static (double AtSea, double AtRest) RatesPerHour(DecayedWeeks weeks)
    {
        var (hours, seaHours) = (weeks.Sum(week => week.Hours), weeks.Sum(week => week.SeaHours));
        var (fuel, metered) = (weeks.Sum(week => week.Fuel), weeks.Sum(week => week.HotelFuel));
        var assumed = metered > 0 ? metered / hours : PriorRestToSea * fuel / seaHours;
        var rest = (weeks.Sum(week => week.RestFuel) + (assumed * PriorRestHours))
            / (weeks.Sum(week => week.RestHours) + PriorRestHours);
        rest = Math.Min(rest, fuel / hours);

        var inPort = rest * (hours - seaHours);
        var hotel = metered > 0 ? (metered - inPort) / seaHours : rest;
        return (Math.Clamp(hotel, 0, (fuel - inPort) / seaHours / 2), rest);
    }

    // The means of the weeks' lightest and deepest days on either side of the mean, as a week may hold both loads.
    private static Extent? LoadDraftsOf(DecayedWeeks weeks)
    {
        if (weeks.Mean(week => week.Draft) is not { } middle)
        {
            return null;
        }

        var ballast = weeks.Mean(week => default(MeanByMile).With(week.Drafts?.Min < middle ? week.Drafts.Min : null, week.Nm));
        var laden = weeks.Mean(week => default(MeanByMile).With(week.Drafts?.Max > middle ? week.Drafts.Max : null, week.Nm));
        return new(ballast ?? middle, laden ?? middle);
    }

    private static double Co2PerTonneNow(DecayedWeeks recent)
    {
        var sailed = recent.Weeks.FindAll(week => week is { Nm: > 0, Fuel: > 0 });
        var latest = sailed[Math.Max(0, sailed.Count - WeeksOfNewGrade)..];
        var factors = latest.ConvertAll(week => week.Co2 / week.Fuel);
        return factors.Max() <= (1 + MaxSpreadOfOneGrade) * factors.Min()
            ? latest.Sum(week => week.Co2) / latest.Sum(week => week.Fuel)
            : recent.Sum(week => week.Co2) / recent.Sum(week => week.Fuel);
    }
}
