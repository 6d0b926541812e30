using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>The projection's state for one ship: two years of weekly sums, and the conditions of its latest sea days.</summary>
internal sealed class History
{
    private const int MaxWeeks = 104;
    private const double SeaHoursRemembered = 14 * 24;

    /// <summary>The totals of the sea days, with exponentially less weight on older ones.</summary>
    public Totals Lately;

    /// <summary>Oldest first. A week without data is absent.</summary>
    public List<Week> Weeks { get; init; } = [];

    /// <summary>The mean trims of its sea days.</summary>
    public Extent? Trims { get; set; }

    public void Add(Window day)
    {
        if (!IsTypical(day))
        {
            return;
        }

        var monday = Period.Week.StartOf(day.Start);
        if (Weeks is not [.., var last] || last.Start != monday)
        {
            Weeks.RemoveAll(week => week.Start <= monday.AddDays(-7 * MaxWeeks));
            Weeks.Add(new(monday));
        }

        Weeks[^1] = Weeks[^1].With(day) with { Plan = Weeks[^1].Plan + PlanRecord.Of(day) };
        if (day.HoursUnderWay > 0)
        {
            var faded = WithEvenMeans(day);
            faded.Add(Lately, Math.Exp(-day.HoursUnderWay / SeaHoursRemembered));
            Lately = faded;
            if (day.Mean(Signal.Trim) is { } trim)
            {
                Trims = Extent.Of(Trims, new(trim, trim));
            }
        }
    }

    /// <summary>A day like the latest sea days, for asking a model what a change would do; null before the first.</summary>
    public Window? TypicalDay(Window latest)
    {
        var day = new Interval { Start = latest.Start, End = latest.Start.AddDays(1), Grain = Period.Day };
        day.Totals.Add(Lately, TimeSpan.SecondsPerDay / Lately.CoveredSeconds);
        return Lately.CoveredSeconds > 0 ? new(latest.Ship, day, latest.Requirement) : null;
    }

    // A day with a doubtful figure, or one that a safety claim excludes, is not expected to recur.
    private static bool IsTypical(Window day) => day.Totals.Claimed(CorrectionTerm.Voyage).Fuel == 0
        && !(day.Findings ?? []).Any(finding => finding.Reasons[0] is not (ReviewReason.NoReport or ReviewReason.LeftOut));

    // Each of the day's means counts for all its time under way, as it does in a day that is restored from the store.
    private static Totals WithEvenMeans(Window day)
    {
        var totals = new Totals
        {
            DistanceNm = day.DistanceNm,
            CoveredSeconds = day.Totals.CoveredSeconds,
            UnderWaySeconds = day.Totals.UnderWaySeconds,
        };
        for (var use = 0; use < day.Ship.FuelUses.Count; use++)
        {
            totals.AddFuel(use, day.Totals.FuelOfUse(use), cf: 0);
        }

        totals.Co2Tonnes = day.Totals.Co2Tonnes;
        foreach (var (signal, _) in Signals.Means)
        {
            if (day.Mean(signal) is { } mean)
            {
                totals.Observe(signal, mean, totals.UnderWaySeconds);
            }
        }

        return totals;
    }
}
