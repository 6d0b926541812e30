using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>The sums of a calendar week so far, from which the operating profile is estimated.</summary>
internal sealed record Week(DateTime Start)
{
    private const double MaxHoursUnderWayAtRest = 0.5;
    private const double MinHoursForSpeed = 6;
    private const double MinScoredShare = 0.8;

    /// <summary>Time with data.</summary>
    public double Hours { get; init; }

    public double SeaHours { get; init; }

    public double Nm { get; init; }

    public double Fuel { get; init; }

    public double Co2 { get; init; }

    /// <summary>From consumers that are metered apart from the main engine.</summary>
    public double HotelCo2 { get; init; }

    /// <summary>Of the days on which the ship did not sail.</summary>
    public double RestHours { get; init; }

    public double RestCo2 { get; init; }

    /// <summary>Sailed on days that the fuel model scored.</summary>
    public double ScoredNm { get; init; }

    /// <summary>What the fuel model expected; on a day that it did not score, what was burned.</summary>
    public double ExpectedFuel { get; init; }

    public Extent? Speeds { get; init; }

    /// <summary>Miles times draft.</summary>
    public double DraftNm { get; init; }

    /// <summary>Sailed on days with a draft.</summary>
    public double DraftedNm { get; init; }

    internal bool IsScored => this is { Nm: > 0, SeaHours: > 0, Co2: > 0 } && ScoredNm >= MinScoredShare * Nm;

    /// <summary>Miles times the square of speed, to which propulsion fuel is proportional.</summary>
    internal double Effort => Nm * Math.Pow(Nm / SeaHours, 2);

    /// <summary>The Admiralty formula's allowance for draft.</summary>
    internal double? Load => DraftedNm > 0 ? Math.Pow(DraftNm / DraftedNm, 2.0 / 3) : null;

    /// <summary>The age of the middle of the week, in weeks.</summary>
    public double AgeAt(DateTime now) => Math.Max(0, (now - Start).TotalDays - 3.5) / 7;

    public Week With(Window day)
    {
        var hours = day.Totals.CoveredSeconds / 3600;
        var fuel = day.Totals.FuelTonnes;
        var co2 = day.Totals.Co2Tonnes;
        var isAtRest = day.HoursUnderWay < MaxHoursUnderWayAtRest;
        var expected = day.Score?.ExpectedFuelTonnes;
        var hotel = day.Ship.FuelUses.Select((use, i) => use.CanPropel ? 0 : day.Totals.FuelOfUse(i) * use.Grade.Cf).Sum();
        return this with
        {
            Hours = Hours + Math.Max(hours, day.HoursUnderWay),
            SeaHours = SeaHours + day.HoursUnderWay,
            Nm = Nm + day.DistanceNm,
            Fuel = Fuel + fuel,
            Co2 = Co2 + co2,
            HotelCo2 = HotelCo2 + hotel,
            RestHours = RestHours + (isAtRest ? hours : 0),
            RestCo2 = RestCo2 + (isAtRest ? co2 : 0),
            ScoredNm = ScoredNm + (expected is null ? 0 : day.DistanceNm),
            ExpectedFuel = ExpectedFuel + (expected ?? fuel),
            DraftNm = DraftNm + (day.Mean(Signal.Draft) * day.DistanceNm ?? 0),
            DraftedNm = DraftedNm + (day.Mean(Signal.Draft) is null ? 0 : day.DistanceNm),
            Speeds = day.HoursUnderWay >= MinHoursForSpeed
                && day.DistanceNm / day.HoursUnderWay is <= Signals.MaxSpeedKn and var kn
                ? Extent.Of(Speeds, new(kn, kn))
                : Speeds,
        };
    }
}
