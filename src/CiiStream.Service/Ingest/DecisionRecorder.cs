using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Ingest;

/// <summary>Puts decisions on record, and has the ship recomputed from their day. The journal stays as it is.</summary>
internal sealed class DecisionRecorder(Store store, Backlog backlog, TimeProvider clock)
{
    /// <summary>Ends once the decision is on disk.</summary>
    /// <exception cref="InputException">Its day can no longer be recomputed.</exception>
    public async Task<DecisionRecord> RecordAsync(Ship ship, DecisionRecord decision)
    {
        var record = decision with { Made = clock.GetUtcNow().UtcDateTime };
        var id = await store.WriteAsync(db =>
        {
            RefuseBeforeHorizon(db, ship, record);
            return db.AddDecision(ship.Id, record);
        });
        backlog.Add(ship);
        return record with { Id = id };
    }

    /// <summary>The decision as it then stands on record; null if the ship has no such decision.</summary>
    /// <exception cref="InputException">Its day can no longer be recomputed.</exception>
    public async Task<DecisionRecord?> WithdrawAsync(Ship ship, long id)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var withdrawn = await store.WriteAsync(db =>
        {
            if (db.FindDecision(ship.Id, id) is { Withdrawn: null } record)
            {
                RefuseBeforeHorizon(db, ship, record);
                db.WithdrawDecision(ship.Id, record, now);
            }

            return db.FindDecision(ship.Id, id);
        });
        backlog.Add(ship);
        return withdrawn;
    }

    private static void RefuseBeforeHorizon(Session db, Ship ship, DecisionRecord record)
    {
        var horizon = db.RecordOf(ship.Id).Horizon;
        if (record.First.Time < horizon)
        {
            throw new InputException($"{record.Entry} is before {FieldValue.Iso(horizon)}. The raw data of that time has expired "
                + "or fits the layout no more, so it cannot be recomputed. Its figures and marks stay as they are.");
        }
    }
}
