using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>
/// The passages that were planned for some days, and those that were sailed. It shows how well a ship keeps to its plans.
/// </summary>
internal sealed record PlanRecord(double Hours, Sailing Planned, Sailing Sailed)
{
    // Even a ship that keeps to its plan meets other weather and currents. This prior has the weight of one block.
    private const double PriorMiss = 0.04;
    private const double BlockHours = 4 * 7 * 24;
    private const int MaxWeeks = 52;

    // A plan that is corrected from day to day says nothing of how far it can be trusted.
    public static readonly TimeSpan MinNotice = TimeSpan.FromDays(7);

    public static PlanRecord? operator +(PlanRecord? a, PlanRecord? b) => a is null || b is null
        ? a ?? b
        : new(a.Hours + b.Hours, a.Planned + b.Planned, a.Sailed + b.Sailed);

    /// <summary>Null unless a plan that was known a week before covers the day.</summary>
    public static PlanRecord? Of(Window day)
    {
        var schedule = Schedule.Of(day.Ship.VoyagePlan.KnownBefore(day.Start - MinNotice), day.Start, day.End);
        var hours = (day.End - day.Start).TotalHours;
        if (schedule.HoursBetween(day.Start, day.End) < hours || day.Coverage < 1)
        {
            return null;
        }

        var planned = schedule.Passages.TakeWhile(passage => passage.Departure < day.End)
            .Aggregate(default(Sailing), (sum, each) => sum + Sailing.At(each.SpeedKn, each.HoursBetween(day.Start, day.End)));
        return new(
            hours, planned, day.HoursUnderWay > 0 ? Sailing.At(day.DistanceNm / day.HoursUnderWay, day.HoursUnderWay) : default);
    }

    /// <summary>The typical share by which the CO2 per mile of four weeks has differed from that of their plan.</summary>
    public static double TypicalMiss(List<Week> weeks, CostCurve curve)
    {
        List<double> misses = [PriorMiss];
        PlanRecord? block = null;
        foreach (var week in weeks.TakeLast(MaxWeeks))
        {
            block += week.Plan;
            if (block?.Hours >= BlockHours)
            {
                misses.Add(block.Miss(curve));
                block = null;
            }
        }

        return Math.Sqrt(misses.Average(miss => miss * miss));
    }

    // The CO2 that the sailed miles took beyond the plan's CO2 per mile, as a share of the mean of the two.
    private double Miss(CostCurve curve)
    {
        var (planned, sailed) = (Planned.Co2Tonnes(curve, Hours) * Sailed.Nm, Sailed.Co2Tonnes(curve, Hours) * Planned.Nm);
        return planned + sailed > 0 ? Math.Clamp(2 * (sailed - planned) / (planned + sailed), -0.5, 0.5) : 0;
    }
}

/// <summary>Sums of time under way. <paramref name="KnotMiles"/> is speed times miles.</summary>
internal readonly record struct Sailing(double Hours, double Nm, double KnotMiles)
{
    public static Sailing operator +(Sailing a, Sailing b) => new(a.Hours + b.Hours, a.Nm + b.Nm, a.KnotMiles + b.KnotMiles);

    public static Sailing At(double speedKn, double hours) => new(hours, speedKn * hours, speedKn * speedKn * hours);

    /// <summary>With the rest of <paramref name="allHours"/> in port.</summary>
    public double Co2Tonnes(CostCurve curve, double allHours) => (Nm > 0 ? Nm * curve.PropulsionPerNm(KnotMiles / Nm) : 0)
        + (curve.HotelPerHour * Hours) + (curve.RestPerHour * Math.Max(0, allHours - Hours));
}
