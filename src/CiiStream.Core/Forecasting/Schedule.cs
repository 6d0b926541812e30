using CiiStream.Core.Ships;

namespace CiiStream.Core.Forecasting;

/// <summary>A planned passage with the times at which it is sailed, or what is left of it.</summary>
internal sealed record ScheduledPassage(DateTime Departure, DateTime Arrival, double SpeedKn, double? DraftM)
{
    public double HoursBetween(DateTime from, DateTime to) => Schedule.OverlapHours(Departure, Arrival, from, to);
}

/// <summary>The passages that are still to be sailed. From <paramref name="Start"/>, the time between them is in port.</summary>
internal sealed record Schedule(DateTime Start, IReadOnlyList<ScheduledPassage> Passages)
{
    public static Schedule Empty { get; } = new(default, []);

    /// <summary>The last arrival, after which nothing is known.</summary>
    public DateTime End => Passages is [.., var last] ? last.Arrival : Start;

    /// <summary>What is left of a plan, up to the first passage that arrives after <paramref name="until"/>.</summary>
    public static Schedule Of(List<PlannedPassage> passages, DateTime now, DateTime? until = null)
    {
        List<ScheduledPassage> ahead = [];
        var limit = until ?? now.AddYears(VoyagePlan.MaxYears);
        var arrival = DateTime.MinValue;
        for (var i = 0; i < passages.Count && arrival <= limit; i++)
        {
            var passage = passages[i];
            (var departure, arrival) = passage.SailedAfter(arrival);
            if (arrival > now)
            {
                ahead.Add(new(Later(departure, now), arrival, passage.SpeedKn, passage.DraftM));
            }
        }

        return ahead.Count == 0 ? Empty : new(Later(passages[0].Departure, now), ahead);
    }

    public static double OverlapHours(DateTime start, DateTime end, DateTime from, DateTime to) =>
        Math.Max(0, ((end < to ? end : to) - Later(start, from)).TotalHours);

    /// <summary>How much of a time is known, at sea and in port.</summary>
    public double HoursBetween(DateTime from, DateTime to) => OverlapHours(Start, End, from, to);

    /// <summary>The same miles and port calls under a speed limit from a time on. Each delay moves all that follows it.</summary>
    public Schedule LimitedTo(double maxKn, DateTime from)
    {
        List<ScheduledPassage> slowed = [];
        var delay = TimeSpan.Zero;
        foreach (var passage in Passages)
        {
            var hours = (passage.Arrival - passage.Departure).TotalHours;
            var departure = passage.Departure + delay;
            var speed = passage.Arrival > from ? Math.Min(passage.SpeedKn, maxKn) : passage.SpeedKn;
            delay += TimeSpan.FromHours(hours * ((passage.SpeedKn / speed) - 1));
            slowed.Add(new(departure, passage.Arrival + delay, speed, passage.DraftM));
        }

        return this with { Passages = slowed };
    }

    private static DateTime Later(DateTime a, DateTime b) => a > b ? a : b;
}
