using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

/// <summary>Finds how many hours a report covers, however unevenly reports come.</summary>
/// <remarks><paramref name="steps"/>: the state: the hours between the latest reports, oldest first.</remarks>
internal sealed class ReportTiming(Ship ship, Source source, List<double> steps)
{
    /// <summary>A ship that sails west, or leaves summer time, has days of 25 hours.</summary>
    public const double MaxDayHours = 25;

    private const int MaxSteps = 7;
    private const int StepsThatShowAHabit = 3;
    private const double ClockChangeHours = 2;
    private const double TypicalKn = 12;
    private const double MaxStatedHours = 24 * 31;

    // Under this share of the reference ship's fuel, many miles are a running total and not a report of several days.
    private const double MinShareOfTypicalFuel = 0.4;

    /// <summary>The hours of a report whose predecessor is unknown.</summary>
    public double OneReportHours => Math.Min(UsualHours, steps.DefaultIfEmpty(24).Max());

    private double UsualHours => steps.Count < 2 ? 24 : Math.Max(24, steps.TakeLast(StepsThatShowAHabit).Min());

    /// <summary>Null if the report states no hours that can be used.</summary>
    public static double? StatedHours(in Reading report) =>
        report[Signal.HoursCovered] is > 0 and <= MaxStatedHours and var hours ? hours : null;

    public void Learn(double stepHours)
    {
        steps.Add(stepHours);
        steps.RemoveRange(0, Math.Max(0, steps.Count - MaxSteps));
    }

    /// <summary>The hours up to the report's end. The rest of <paramref name="elapsed"/> is missing.</summary>
    /// <remarks><paramref name="elapsed"/>: hours since the end of the report before; null for the first.</remarks>
    public double HoursOf(Figures figures, double speedKn, double? stated, double? elapsed)
    {
        if (elapsed is not { } hours)
        {
            return stated ?? OneReportHours;
        }

        // A sheet in local time states an hour more or less than its times show.
        if (stated is { } own)
        {
            return hours - own > MaxDayHours - 24 ? own : hours;
        }

        var isOverdue = ship.GapLimit is { } limit ? hours > limit.TotalHours : hours >= (2 * UsualHours) - ClockChangeHours;
        return isOverdue && !NeedsMoreTime(figures, speedKn, OneReportHours + 1, hours) ? Math.Min(hours, OneReportHours) : hours;
    }

    /// <summary>
    /// Whether the fuel is more than a whole passage would burn in the shorter time, although the ship hardly moved, and fits the
    /// longer time. This tells a report from port from a logger's row after a gap.
    /// </summary>
    public bool FuelNeedsMoreTime(Figures figures, double shorterHours, double longerHours)
    {
        var tonnesPerHourAtSea = ship.TypicalTonnesPerNm * TypicalKn;
        return figures.DistanceNm <= Signals.DrivenKn * shorterHours && longerHours <= MaxDayHours
            && figures.FuelTonnes > tonnesPerHourAtSea * shorterHours && figures.FuelTonnes <= tonnesPerHourAtSea * longerHours;
    }

    /// <summary>Whether a report's miles and fuel fit the longer time, and its miles do not fit the shorter.</summary>
    public bool NeedsMoreTime(Figures figures, double speedKn, double shorterHours, double longerHours)
    {
        var maxKn = speedKn > Signals.DrivenKn ? Math.Min(ship.MaxSpeedKn, 1.3 * speedKn) : ship.MaxSpeedKn;
        return figures.DistanceNm > maxKn * shorterHours && figures.DistanceNm <= maxKn * longerHours
            && (source.Meters.Count == 0
                || figures.FuelTonnes >= MinShareOfTypicalFuel * ship.TypicalTonnesPerNm * figures.DistanceNm);
    }
}
