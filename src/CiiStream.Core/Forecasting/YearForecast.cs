using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using MathNet.Numerics.Distributions;

namespace CiiStream.Core.Forecasting;

/// <summary>A ship's year to date and its operating profile, from which the year's end is projected for any plan.</summary>
/// <param name="Year">Up to and including the latest day.</param>
/// <param name="HoursLeft">After the latest day.</param>
/// <param name="Profile">Null with too little history.</param>
internal sealed record YearForecast(Window Year, double HoursLeft, OperatingProfile? Profile)
{
    // The normal quantile that leaves 5 % on either side.
    private const double Z95 = 1.6448536269514722;

    public Ship Ship => Year.Ship;

    /// <summary>A day like the latest sea days.</summary>
    public Window? TypicalDay { get; init; }

    public Extent? Trims { get; init; }

    /// <summary>The projection if nothing changes. Null with too little history, unless the year is over.</summary>
    public Projection? Project()
    {
        if (Profile is not null)
        {
            return Project(Sail());
        }

        return HoursLeft <= 0 ? Project(default) : null;
    }

    /// <summary>
    /// The rest of the year. Unless given, port hours are proportional to miles, as a call takes as long at any speed.
    /// </summary>
    /// <param name="speedKn">By default as now.</param>
    /// <param name="portHours">The total for the rest of the year.</param>
    /// <param name="propulsion">The CO2 of propulsion, as a multiple of what it is now at the same speed.</param>
    public RestOfYear Sail(double? speedKn = null, double? portHours = null, double propulsion = 1)
    {
        var now = Profile ?? throw new InvalidOperationException("There is too little history.");
        var speed = speedKn ?? now.SpeedKn;
        var portHoursPerNm = (1 - now.SeaShare) / (now.SeaShare * now.SpeedKn);
        var seaHours = Math.Max(0, HoursLeft - portHours ?? HoursLeft / (1 + (portHoursPerNm * speed)));
        var fouling = Math.Exp(now.FoulingPerWeek * HoursLeft / (7 * 24) / 2);
        var perSeaHour =
            (propulsion * fouling * now.PropulsionPerNm * Math.Pow(speed / now.SpeedKn, 2) * speed) + now.HotelPerHour;
        return new(speed, seaHours, perSeaHour, (perSeaHour * seaHours) + (now.RestPerHour * (HoursLeft - seaHours)));
    }

    /// <summary>Null if the year would have no miles or no CO2.</summary>
    public Projection? Project(RestOfYear rest)
    {
        // Of the corrections to come, only a shuttle tanker's is certain.
        var co2 = Year.CountedCo2Tonnes ?? 0;
        var miles = Year.CountedNm + rest.DistanceNm;
        var counted = Ship.Corrections.ShuttleFactor(Ship.Particulars);
        var factor = Ship.Corrections.CapacityFactor;
        if (Ship.Particulars.Cii(1, miles) / factor is not { } perTonne || !(co2 + rest.Co2Tonnes > 0))
        {
            return null;
        }

        var spread = Profile?.Variance.Over(HoursLeft) ?? 0;
        var projection = new Projection(CiiAt(0), CiiAt(-Z95), CiiAt(Z95)) { UsesModel = Profile?.UsesModel ?? false };
        if (Year.Requirement?.Boundaries is not { } boundaries)
        {
            return projection;
        }

        var limits = boundaries.ToArray();
        double[] within = [0, .. limits.Select(ChanceOfAtMost), 1];
        var budget = ((limits[(int)Ship.Goals.TargetRating] / perTonne) - co2) / counted;
        return projection with
        {
            Rating = boundaries.Rate(projection.Cii),
            Chances = [.. within.Zip(within[1..], (better, asGood) => asGood - better)],
            Co2BudgetTonnes = budget,
            RestOfYearCii = budget > 0 ? Ship.Particulars.Cii(budget * counted, rest.DistanceNm) / factor : null,
        };

        double CiiAt(double deviations) =>
            Ship.Particulars.Cii(co2 + (counted * rest.Co2Tonnes * Math.Exp(deviations * spread)), miles)!.Value / factor;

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

    /// <summary>The fuel that a day under way takes, in tonnes of the grades that the ship burns now.</summary>
    public double? TonnesPerSeaDay(RestOfYear rest) => 24 * rest.Co2PerSeaHour * TypicalDay?.FuelTonnes / TypicalDay?.Co2Tonnes;
}

/// <summary>One way to sail the rest of a year.</summary>
internal readonly record struct RestOfYear(double SpeedKn, double SeaHours, double Co2PerSeaHour, double Co2Tonnes)
{
    public double DistanceNm => SpeedKn * SeaHours;
}
