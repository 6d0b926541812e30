using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Service.Compute;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Ingest;

/// <summary>Puts voyage plans on record, and has each ship recomputed from the day on which its plan became known.</summary>
internal sealed class VoyagePlanRecorder(Store store, Fleet fleet, Backlog backlog, TimeProvider clock)
{
    private static readonly string NoPlanHash = SettingsHash.Of(VoyagePlan.None);

    /// <summary>The plan is known from the ship's latest day on, unless all of it says when it was issued.</summary>
    /// <param name="ship">Whose plan it is.</param>
    /// <param name="plan">Replaces the ship's whole plan.</param>
    /// <param name="editedVersion">The version of the stored plan that this one was made from, if any.</param>
    /// <exception cref="InputException">The stored plan is no longer that version.</exception>
    public async Task ReplaceAsync(Ship ship, VoyagePlan plan, long? editedVersion = null)
    {
        await backlog.SettledAsync(ship);
        await store.WriteAsync(db =>
        {
            if (editedVersion is not null && editedVersion != db.CurrentVoyagePlan(ship.Id).Version)
            {
                throw new InputException("The voyage plan has changed since this page was loaded. Load the page again.");
            }

            Replace(db, ship, plan, plan.Issues is [var first, ..] && first.Issued > DateTime.MinValue ? first.Issued : null);
        });
        backlog.Add(ship);
    }

    /// <summary>Replaces the plans of the ships whose rows have changed since the file was last read, and counts them.</summary>
    public async Task<int> FollowFileAsync(IReadOnlyDictionary<string, VoyagePlan> plans)
    {
        var inFile = (from ship in fleet.Ships
                      let plan = plans.GetValueOrDefault(ship.Id, VoyagePlan.None)
                      select (Ship: ship, Plan: plan, Hash: SettingsHash.Of(plan))).ToList();
        var changed = await store.WriteAsync(db =>
        {
            var differing = inFile.FindAll(each => each.Hash != (db.Setting(HashSetting(each.Ship)) ?? NoPlanHash));
            foreach (var (ship, plan, hash) in differing)
            {
                Replace(db, ship, plan, knownFrom: null);
                db.SetSetting(HashSetting(ship), hash);
            }

            return differing;
        });
        changed.ForEach(each => backlog.Add(each.Ship));
        return changed.Count;
    }

    private static string HashSetting(Ship ship) => $"voyage_plan.file.{ship.Id.ToUpperInvariant()}";

    // A ship without a day has always known its plan.
    private void Replace(Session db, Ship ship, VoyagePlan plan, DateTime? knownFrom) => db.ReplaceVoyagePlan(
        ship.Id, plan, knownFrom ?? db.LatestDay(ship.Id) ?? DateTime.MinValue, clock.GetUtcNow().UtcDateTime);
}
