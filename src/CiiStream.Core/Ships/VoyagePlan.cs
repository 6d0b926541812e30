namespace CiiStream.Core.Ships;

/// <summary>A passage that the operator intends. Its speed is over ground.</summary>
internal sealed record PlannedPassage(DateTime Departure, double DistanceNm, double SpeedKn)
{
    /// <summary>Null for the ship's usual.</summary>
    public double? DraftM { get; init; }

    /// <summary>A passage that would leave before the previous one arrives leaves when it arrives.</summary>
    public (DateTime Departure, DateTime Arrival) SailedAfter(DateTime previousArrival)
    {
        var departure = Departure > previousArrival ? Departure : previousArrival;
        return (departure, departure.AddHours(DistanceNm / SpeedKn));
    }
}

/// <summary>
/// Passages that became known together, in the order of departure. They replace all earlier ones that depart at or after
/// <paramref name="From"/>.
/// </summary>
internal sealed record PlanIssue(DateTime Issued, DateTime From, IReadOnlyList<PlannedPassage> Passages);

/// <summary>All that has been planned for a ship, with the time from which each part was known.</summary>
/// <param name="Issues">Oldest first. One that was always known is issued at <see cref="DateTime.MinValue"/>.</param>
internal sealed record VoyagePlan(IReadOnlyList<PlanIssue> Issues)
{
    /// <summary>How far a plan may reach.</summary>
    public const int MaxYears = 10;

    public static VoyagePlan None { get; } = new([]);

    /// <summary>The passages in force once every issue is known, with their arrivals to the minute.</summary>
    public List<(PlannedPassage Passage, DateTime Arrival)> LatestWithArrivals()
    {
        List<(PlannedPassage, DateTime)> sailed = [];
        var arrival = DateTime.MinValue;
        foreach (var passage in KnownBefore(DateTime.MaxValue))
        {
            arrival = passage.SailedAfter(arrival).Arrival;
            sailed.Add((passage, arrival.AddTicks(-(arrival.Ticks % TimeSpan.TicksPerMinute))));
        }

        return sailed;
    }

    /// <summary>The passages in force, in order, by the issues from before a time.</summary>
    public List<PlannedPassage> KnownBefore(DateTime time)
    {
        // Newest first, so that replaced passages are never visited.
        List<PlannedPassage> passages = [];
        var replacedFrom = DateTime.MaxValue;
        for (var i = Issues.Count - 1; i >= 0; i--)
        {
            if (Issues[i] is var issue && issue.Issued < time && issue.From < replacedFrom)
            {
                passages.AddRange(issue.Passages.TakeWhile(passage => passage.Departure < replacedFrom).Reverse());
                replacedFrom = issue.From;
            }
        }

        passages.Reverse();
        return passages;
    }

    /// <summary>This plan if nothing of it was known before a time. Its first issue replaces any other plan whole.</summary>
    public VoyagePlan KnownFrom(DateTime time) => new(
        [new(time, DateTime.MinValue, KnownBefore(time.AddTicks(1))), .. Issues.Where(issue => issue.Issued > time)]);
}
