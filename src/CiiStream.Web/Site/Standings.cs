using System.Collections.Concurrent;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Service.Compute;
using CiiStream.Service.Queries;
using CiiStream.Storage;

namespace CiiStream.Web.Site;

/// <summary>Where a ship stands at a time.</summary>
/// <param name="Ship">Whose standing it is.</param>
/// <param name="Years">Its latest years, newest first. Empty without data.</param>
/// <param name="Now">The time, which says whether the latest year is running.</param>
internal sealed record Standing(Ship Ship, IReadOnlyList<Row> Years, DateTime Now)
{
    public Row? Latest => Years is [var latest, ..] ? latest : null;

    public YearStatus? Status { get; } = Years is [var latest, ..] ? latest.StatusAt(Now) : null;

    /// <summary>The ship counts among this year's.</summary>
    public bool IsCurrent => Status is YearStatus.Running or YearStatus.JustEnded;

    /// <summary>Of this year; null for a ship that is not current.</summary>
    public double? ProjectedCii => Status switch
    {
        YearStatus.Running => Latest!.Number("projected_cii"),
        YearStatus.JustEnded => Latest!.Number("next_year_cii"),
        _ => null,
    };

    public Rating? NextYearRating => Status is YearStatus.Running ? Latest!.Rating("next_year_rating") : null;

    /// <summary>This year's likely rating: by the projection, else by the year so far.</summary>
    public Rating? Outlook => Limits?.RatingOf(LikelyCii);

    /// <summary>The share by which the outlook lies under the end of its rating. For an E, negative: from the end of D.</summary>
    public double? Margin => Outlook is { } rating ? 1 - (LikelyCii / (Limits!.EndOf(rating) ?? Limits.Inferior)) : null;

    private double? LikelyCii => ProjectedCii ?? (Status is YearStatus.Running ? Latest!.Number("cii") : null);

    private Boundaries? Limits => field ??= Status switch
    {
        YearStatus.Running => Latest!.Boundaries(),
        YearStatus.JustEnded => Requirement.For(Ship.Particulars, Ship.RulesYear ?? Now.Year)?.Boundaries,
        _ => null,
    };
}

/// <summary>Keeps each ship's last two years until its results change, since sorting a fleet takes them all.</summary>
internal sealed class Standings
{
    private readonly StoreReader _store;
    private readonly ConcurrentDictionary<string, Lazy<List<Row>>> _known = [];

    public Standings(StoreReader store, Processor processor)
    {
        _store = store;
        processor.Updated += ship => _known.TryRemove(ship.Id, out _);
    }

    // The entry is cached before the store is read, so an update during the read evicts it.
    public Standing Of(Ship ship, DateTime now) =>
        new(ship, _known.GetOrAdd(ship.Id, _ => new(() => Read(ship), LazyThreadSafetyMode.PublicationOnly)).Value, now);

    private List<Row> Read(Ship ship) => _store.Read(db => db.LatestRows(ship, Period.Year).Take(2).ToList());
}
