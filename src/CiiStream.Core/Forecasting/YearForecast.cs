using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using MathNet.Numerics.Distributions;

namespace CiiStream.Core.Forecasting;

/// <summary>A ship's year to date and its operating profile, from which the year's end is projected for any plan.</summary>
/// <param name="Year">Up to and including the latest day.</param>
/// <param name="Now">The end of the latest day. In the forecast of a later year, that is before the year's start.</param>
/// <param name="Profile">Null with too little history.</param>
internal sealed record YearForecast(Window Year, DateTime Now, OperatingProfile? Profile)
{
    // The normal quantile that leaves 5 % on either side.
    private const double Z95 = 1.6448536269514722;

    public Ship Ship => Year.Ship;

    /// <summary>The start of the time that is still to come in the year.</summary>
    public DateTime From => Now > Year.Start ? Now : Year.Start;

    public DateTime End => Period.Year.EndOf(Year.Start);

    /// <summary>The year in which the data ends.</summary>
    public int DataYear => Now.AddTicks(-1).Year;

    /// <summary>The year whose limits and conversion factors apply.</summary>
    public int RulesYear => RulesIn(Year.Start.Year);

    public double HoursLeft => (End - From).TotalHours;

    /// <summary>The voyage plan as it was known at <see cref="Now"/>.</summary>
    public Schedule Schedule { get; init; } = Schedule.Empty;

    /// <summary>A day like the latest sea days.</summary>
    public Window? TypicalDay { get; init; }

    public Extent? Trims { get; init; }

    // Of the corrections to come, only a shuttle tanker's is certain.
    private double CountedShare => Ship.Corrections.ShuttleFactor(Ship.Particulars);

    /// <summary>The projection if nothing changes. Null with too little history, unless the year is over.</summary>
    public Projection? Project()
    {
        if (Profile is not null)
        {
            return Project(Sail());
        }

        return HoursLeft <= 0 ? Project(default) : null;
    }

    /// <summary>A later year under its own limits, of which nothing has been sailed.</summary>
    public YearForecast Later(int year)
    {
        var start = new DateTime(year, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        var empty = new Interval { Start = start, End = start, Grain = Period.Year };
        return this with { Year = new(Ship, empty, Requirement.For(Ship.Particulars, RulesIn(year))) };
    }

    /// <summary>A later year if the ship goes on as it runs now. Null with too little history.</summary>
    public Projection? ProjectLater(int year) => Profile is null ? null : Later(year).Project();

    /// <summary>The rating of <see cref="ProjectLater"/>, without the cost of its range.</summary>
    public Rating? RateLater(int year) =>
        Profile is not null && Later(year) is var later && later.CiiWith(later.Sail()) is > 0 and var cii
            ? later.Year.Requirement?.Boundaries.Rate(cii)
            : null;

    /// <summary>The rest of the year: the planned passages, and the ship's pattern wherever nothing is planned.</summary>
    /// <param name="speedKn">The pattern's speed, by default as now. For planned passages it is a limit.</param>
    /// <param name="portHours">The total for the rest of the year. Only the time that is not planned can make it up.</param>
    /// <param name="propulsion">The CO2 of propulsion, as a multiple of what it is now at the same speed.</param>
    public RestOfYear Sail(double? speedKn = null, double? portHours = null, double propulsion = 1)
    {
        var forecast = speedKn is { } limit ? this with { Schedule = Schedule.LimitedTo(limit, From) } : this;
        return forecast.SailBetween(From, End, speedKn, portHours, propulsion);
    }

    /// <summary>A part of the time to come. The speed is the pattern's alone.</summary>
    public RestOfYear SailBetween(DateTime from, DateTime to, double? speedKn, double? portHours, double propulsion)
    {
        var profile = Profile ?? throw new InvalidOperationException("There is too little history.");
        var curve = profile.Curve;
        var factor = propulsion * FoulingBetween(from, to) * ChangeOfCf();

        var planned = default(RestOfYear);
        foreach (var passage in Schedule.Passages.TakeWhile(passage => passage.Departure < to))
        {
            var perHour = factor * passage.SpeedKn * curve.PropulsionPerNm(passage.SpeedKn, passage.DraftM);
            planned += RestOfYear.UnderWay(passage.HoursBetween(from, to), passage.SpeedKn, perHour + curve.HotelPerHour);
        }

        var plannedInPort = Math.Max(0, Schedule.HoursBetween(from, to) - planned.SeaHours);
        planned += RestOfYear.InPort(plannedInPort, curve.RestPerHour);

        var speed = speedKn ?? profile.SpeedKn;
        var open = Math.Max(0, (to - from).TotalHours - planned.Hours);
        var seaHours = Math.Clamp(open - (portHours - plannedInPort) ?? open * profile.SeaShareAt(speed), 0, open);
        return planned.AsPlanned()
            + RestOfYear.UnderWay(seaHours, speed, (factor * profile.PropulsionPerHour(speed)) + curve.HotelPerHour)
            + RestOfYear.InPort(open - seaHours, curve.RestPerHour);
    }

    /// <summary>The year's CII alone, which costs much less than a projection. Null if the year would have no miles.</summary>
    /// <param name="rest">The rest of the year.</param>
    /// <param name="error">The CO2 of the rest, as a multiple of what is expected.</param>
    public double? CiiWith(RestOfYear rest, double error = 1)
    {
        var co2 = (Year.CountedCo2Tonnes ?? 0) + (CountedShare * rest.Co2Tonnes * error);
        return Ship.Particulars.Cii(co2, Year.CountedNm + rest.DistanceNm) / Ship.Corrections.CapacityFactor;
    }

    /// <summary>Null if the year would have no miles or no CO2.</summary>
    public Projection? Project(RestOfYear rest)
    {
        var co2 = Year.CountedCo2Tonnes ?? 0;
        var miles = Year.CountedNm + rest.DistanceNm;
        var counted = CountedShare;
        var factor = Ship.Corrections.CapacityFactor;
        if (Ship.Particulars.Cii(1, miles) / factor is not { } perTonne || !(co2 + rest.Co2Tonnes > 0))
        {
            return null;
        }

        var spread = SpreadOf(rest);
        var projection = new Projection(CiiAt(0), CiiAt(-Z95), CiiAt(Z95)) { UsesModel = Profile?.Curve.UsesModel ?? false };
        if (Year.Requirement?.Boundaries is not { } boundaries)
        {
            return projection;
        }

        var limits = boundaries.ToArray();
        var within = Array.ConvertAll(limits, ChanceOfAtMost);
        var budget = ((limits[(int)Ship.Goals.TargetRating] / perTonne) - co2) / counted;
        return projection with
        {
            Rating = boundaries.Rate(projection.Cii),
            Chances = [within[0], within[1] - within[0], within[2] - within[1], within[3] - within[2], 1 - within[3]],
            Co2BudgetTonnes = budget,
            RestOfYearCii = budget > 0 ? Ship.Particulars.Cii(budget * counted, rest.DistanceNm) / factor : null,
        };

        double CiiAt(double deviations) => CiiWith(rest, Math.Exp(deviations * spread))!.Value;

        double ChanceOfAtMost(double cii)
        {
            if (rest.Co2Tonnes <= 0)
            {
                return projection.Cii <= cii ? 1 : 0;
            }

            var allowed = ((cii / perTonne) - co2) / counted;
            return allowed > 0 ? Normal.CDF(0, spread, Math.Log(allowed / rest.Co2Tonnes)) : 0;
        }
    }

    /// <summary>The cost of propulsion in a time to come, as a multiple of today's.</summary>
    public double FoulingBetween(DateTime from, DateTime to) => FoulingAt(from + ((to - from) / 2));

    /// <inheritdoc cref="FoulingBetween"/>
    /// <remarks>
    /// A few weeks can show a trend by chance, and early in a year nearly every mile would bear it. So the ship's own trend goes
    /// on for no longer than the year has run, and not at all in a later year.
    /// </remarks>
    public double FoulingAt(DateTime time)
    {
        var elapsed = time.Year > DataYear ? TimeSpan.Zero : Now - Period.Year.StartOf(time);
        return time > Now ? Profile?.Curve.Fouling.After(time - Now, elapsed) ?? 1 : 1;
    }

    /// <summary>A grade's tonnes of CO2 for the energy of a tonne of heavy fuel, under this year's rules.</summary>
    public double Co2PerHeavyTonne(FuelGrade grade) => Co2PerHeavyTonne(grade, RulesYear);

    /// <summary>The same for the grades that propel the ship now; null if none is known.</summary>
    public double? Co2PerHeavyTonne() => Co2PerHeavyTonne(RulesYear);

    /// <summary>The grades that propel the ship on a typical day.</summary>
    public IEnumerable<(FuelGrade Grade, double Tonnes)> PropulsionFuels() => Ship.FuelUses
        .Select((use, i) => (use.Grade, Tonnes: use.CanPropel ? TypicalDay?.Totals.FuelOfUse(i) ?? 0 : 0))
        .Where(each => each.Tonnes > 0);

    private static double Co2PerHeavyTonne(FuelGrade grade, int rulesYear) =>
        grade.CfAt(new(rulesYear, 12, 31, 0, 0, 0, DateTimeKind.Utc)) / grade.EnergyToHeavyFuel;

    private double? Co2PerHeavyTonne(int rulesYear)
    {
        var burned = PropulsionFuels().Select(each => (each.Grade, Energy: each.Tonnes * each.Grade.EnergyToHeavyFuel)).ToList();
        var co2 = burned.Sum(each => each.Energy * Co2PerHeavyTonne(each.Grade, rulesYear));
        return co2 > 0 ? co2 / burned.Sum(each => each.Energy) : null;
    }

    // A blend that the ship burns now may count differently under a later year's rules.
    private double ChangeOfCf() => Year.Start.Year > DataYear && Ship.FuelUses.Any(use => use.Grade.IsDated)
        ? Co2PerHeavyTonne(RulesYear) / Co2PerHeavyTonne(RulesIn(DataYear)) ?? 1
        : 1;

    private int RulesIn(int year) => year + (Ship.RulesYear - DataYear ?? 0);

    // Of the logarithm of the CO2 to come. Planned time and the pattern err for different reasons.
    private double SpreadOf(RestOfYear rest)
    {
        if (Profile is not { } profile || rest.Co2Tonnes <= 0)
        {
            return 0;
        }

        var share = rest.PlannedCo2Tonnes / rest.Co2Tonnes;
        var ofPattern = profile.Variance.Over(rest.Hours - rest.PlannedHours, (From - Now).TotalHours + rest.PlannedHours);
        var ofPlan = profile.Variance.OverPlanned(rest.PlannedHours, profile.Curve.Fouling.Noise, profile.PlanMiss);
        return double.Hypot((1 - share) * ofPattern, share * ofPlan);
    }
}
