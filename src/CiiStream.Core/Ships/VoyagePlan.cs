namespace CiiStream.Core.Ships;

/// <summary>A passage that the operator intends. Its speed is over ground.</summary>
internal sealed record PlannedPassage(DateTime Departure, double DistanceNm, double SpeedKn)
{
    /// <summary>Null for the ship's usual.</summary>
    public double? DraftM { get; init; }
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
    public static VoyagePlan None { get; } = new([]);

    /// <summary>The passages in force, in order, by the issues from before a time.</summary>
    public List<PlannedPassage> KnownBefore(DateTime time)
    {
        List<PlannedPassage> passages = [];
        foreach (var issue in Issues.TakeWhile(issue => issue.Issued < time))
        {
            var kept = passages.FindLastIndex(passage => passage.Departure < issue.From) + 1;
            passages.RemoveRange(kept, passages.Count - kept);
            passages.AddRange(issue.Passages);
        }

        return passages;
    }
}
