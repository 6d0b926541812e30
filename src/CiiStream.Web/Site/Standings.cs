using System.Collections.Concurrent;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Service.Compute;
using CiiStream.Service.Queries;
using CiiStream.Storage;

namespace CiiStream.Web.Site;

/// <summary>Where a ship's latest year stands. Without data, all but the ship is null.</summary>
internal sealed record Standing(Ship Ship, DateTime? Year, double? Cii, double? ProjectedCii, Boundaries? Limits)
{
    public bool IsEstimated { get; init; }

    public int? DaysToReview { get; init; }

    public Rating? NextYearRating { get; init; }

    /// <summary>By the projection, else by the year so far.</summary>
    public Rating? Outlook => Rate(ProjectedCii ?? Cii);

    /// <summary>The share by which the outlook lies under the end of its rating. For an E, negative: from the end of D.</summary>
    public double? Margin =>
        Outlook is { } rating ? 1 - ((ProjectedCii ?? Cii) / (Limits!.EndOf(rating) ?? Limits.Inferior)) : null;

    public Rating? Rate(double? cii) => Limits?.RatingOf(cii);
}

/// <summary>Keeps each ship's standing until its results change, since sorting a fleet takes them all.</summary>
internal sealed class Standings
{
    private readonly StoreReader _store;
    private readonly ConcurrentDictionary<string, Lazy<Standing>> _known = [];

    public Standings(StoreReader store, Processor processor)
    {
        _store = store;
        processor.Updated += ship => _known.TryRemove(ship.Id, out _);
    }

    // The entry is cached before the store is read, so an update during the read evicts it.
    public Standing Of(Ship ship) =>
        _known.GetOrAdd(ship.Id, _ => new(() => Read(ship), LazyThreadSafetyMode.PublicationOnly)).Value;

    private Standing Read(Ship ship)
    {
        var year = _store.Read(db => db.LatestRows(ship, Period.Year).FirstOrDefault());
        return new(ship, year?.Start, year?.Number("cii"), year?.Number("projected_cii"), year?.Boundaries())
        {
            IsEstimated = year?.IsEstimated() ?? false,
            DaysToReview = year?.DaysToReview(),
            NextYearRating = year?.Rating("next_year_rating"),
        };
    }
}
