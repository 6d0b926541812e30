using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>
/// The sums of a calendar week so far, from which the cost curve and the operating profile are learned. Fuel is in tonnes of
/// heavy fuel of the same energy, so that a change of grade does not look like a change of the ship.
/// </summary>
internal sealed record Week(DateTime Start)
{
    // Half an hour of a whole day. It is a share, so that the first minutes of a day at sea are not taken for rest.
    private const double MaxShareUnderWayAtRest = 0.5 / 24;

    private const double MinHoursForSpeed = 6;

    /// <summary>Time with data.</summary>
    public double Hours { get; init; }

    public double SeaHours { get; init; }

    public double Nm { get; init; }

    public double Fuel { get; init; }

    public double Co2 { get; init; }

    /// <summary>From consumers that are metered apart from the main engine.</summary>
    public double HotelFuel { get; init; }

    /// <summary>Of the days on which the ship did not sail.</summary>
    public double RestHours { get; init; }

    public double RestFuel { get; init; }

    public Extent? Speeds { get; init; }

    /// <summary>The mean drafts of its sea days.</summary>
    public Extent? Drafts { get; init; }

    /// <summary>Knots, by the mile.</summary>
    public MeanByMile Speed { get; init; }

    /// <summary>Metres, by the mile.</summary>
    public MeanByMile Draft { get; init; }

    /// <summary>The square of the wind in m/s, by the mile.</summary>
    public MeanByMile WindSquared { get; init; }

    /// <summary>What a voyage plan foresaw, for the days that it covered; null if it covered none.</summary>
    public PlanRecord? Plan { get; init; }

    /// <summary>The age of the middle of the week, in weeks.</summary>
    public double AgeAt(DateTime now) => Math.Max(0, (now - Start).TotalDays - 3.5) / 7;

    public Week With(Window day)
    {
        var hours = day.Totals.CoveredSeconds / 3600;
        var fuel = HeavyFuelOf(day);
        var isAtRest = day.HoursUnderWay < MaxShareUnderWayAtRest * Math.Min(24, hours);
        var hotelShare = day.FuelTonnes > 0 ? day.FuelTonnesOf(use => !use.CanPropel) / day.FuelTonnes ?? 0 : 0;
        double? speed = day.DistanceNm > 0 && day.HoursUnderWay > 0
            ? Math.Min(day.Ship.MaxSpeedKn, day.DistanceNm / day.HoursUnderWay)
            : null;
        return this with
        {
            Hours = Hours + Math.Max(hours, day.HoursUnderWay),
            SeaHours = SeaHours + day.HoursUnderWay,
            Nm = Nm + day.DistanceNm,
            Fuel = Fuel + fuel,
            Co2 = Co2 + day.Totals.Co2Tonnes,
            HotelFuel = HotelFuel + (hotelShare * fuel),
            RestHours = RestHours + (isAtRest ? hours : 0),
            RestFuel = RestFuel + (isAtRest ? fuel : 0),
            Speeds = day.HoursUnderWay >= MinHoursForSpeed && speed is { } kn ? Extent.Of(Speeds, new(kn, kn)) : Speeds,
            Drafts = day.HoursUnderWay >= MinHoursForSpeed && day.Mean(Signal.Draft) is { } metres
                ? Extent.Of(Drafts, new(metres, metres))
                : Drafts,
            Speed = Speed.With(speed, day.DistanceNm),
            Draft = Draft.With(day.Mean(Signal.Draft), day.DistanceNm),
            WindSquared = WindSquared.With(day.Mean(Signal.WindSpeed) * day.Mean(Signal.WindSpeed), day.DistanceNm),
        };
    }

    private static double HeavyFuelOf(Window day)
    {
        var tonnes = 0.0;
        foreach (var (i, use) in day.Ship.FuelUses.Index())
        {
            tonnes += day.Totals.FuelOfUse(i) * use.Grade.EnergyToHeavyFuel;
        }

        return tonnes;
    }
}

/// <summary>The sums behind a mean that is weighted by distance.</summary>
internal readonly record struct MeanByMile(double Sum, double Nm)
{
    internal double? Value => Nm > 0 ? Sum / Nm : null;

    public MeanByMile With(double? value, double miles) => value is { } known ? new(Sum + (known * miles), Nm + miles) : this;
}
