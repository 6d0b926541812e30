using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Causes;

/// <summary>How a ship was run in a period, and the CII that is shown for it.</summary>
/// <param name="Sums">Of the ship's own days. An opening balance is not in them.</param>
/// <param name="Cii">With any opening balance, and after the corrections.</param>
/// <param name="UncorrectedCii">The same before the corrections.</param>
internal sealed record PeriodFigures(SailingSums Sums, double? Cii, double? UncorrectedCii)
{
    /// <summary>The part of every tonne that counts. It is the same in all periods, so it is no cause of a change.</summary>
    public static double CountedShare(Ship ship) =>
        ship.Corrections.ShuttleFactor(ship.Particulars) / ship.Corrections.CapacityFactor;

    /// <summary>Weeks hold neither claims nor an opening balance.</summary>
    public static PeriodFigures Of(Ship ship, IEnumerable<Week> weeks)
    {
        var sums = weeks.Aggregate(default(SailingSums), (sum, week) => sum + SailingSums.Of(week));
        var cii = ship.Particulars.Cii(sums.Co2, sums.Nm);
        return new(sums, cii * CountedShare(ship), cii);
    }
}

/// <summary>The sums of some days. Fuel is in tonnes of heavy fuel of the same energy, and the means are by the mile.</summary>
internal readonly record struct SailingSums(
    double SeaHours, double PortHours, double Nm, double Fuel, double Co2,
    MeanByMile SpeedSquared, MeanByMile Draft, MeanByMile WindSquared)
{
    // A value that was logged for less of the distance does not describe the period.
    private const double MinShareOfMiles = 0.5;

    /// <summary>The root mean square, because uneven speeds cost more than their mean would.</summary>
    internal double? SpeedKn => Known(SpeedSquared) is { } squared ? Math.Sqrt(squared) : null;

    internal double? DraftM => Known(Draft);

    internal double? WindMs => Known(WindSquared) is { } squared ? Math.Sqrt(squared) : null;

    internal double PortHoursPer1000Nm => 1000 * PortHours / Nm;

    public static SailingSums operator +(SailingSums a, SailingSums b) => new(
        a.SeaHours + b.SeaHours, a.PortHours + b.PortHours, a.Nm + b.Nm, a.Fuel + b.Fuel, a.Co2 + b.Co2,
        Add(a.SpeedSquared, b.SpeedSquared), Add(a.Draft, b.Draft), Add(a.WindSquared, b.WindSquared));

    public static SailingSums Of(Window day) => Of(new Week(day.Start).With(day));

    public static SailingSums Of(Week week) => new(
        week.SeaHours, week.Hours - week.SeaHours, week.Nm, week.Fuel, week.Co2,
        default(MeanByMile).With(week.Speed.Value * week.Speed.Value, week.Speed.Nm), week.Draft, week.WindSquared);

    private static MeanByMile Add(MeanByMile a, MeanByMile b) => new(a.Sum + b.Sum, a.Nm + b.Nm);

    private double? Known(MeanByMile mean) => mean.Nm >= MinShareOfMiles * Nm ? mean.Value : null;
}
