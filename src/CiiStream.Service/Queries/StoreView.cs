using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Service.Scoring;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Queries;

/// <summary>What can be asked of the store. All answers of one view are from the same instant.</summary>
internal sealed class StoreView(Session db, ModelCache shelf)
{
    /// <summary>The windows that start in the range, oldest first.</summary>
    public IEnumerable<Row> Rows(Ship ship, Period period, TimeRange starts) => db.Rows(ship.Id, Series.Of(period), starts);

    /// <summary>All windows, newest first.</summary>
    public IEnumerable<Row> LatestRows(Ship ship, Period period) => db.LatestRows(ship.Id, Series.Of(period));

    /// <summary>The year to date, as it stood at the end of each of its days.</summary>
    public List<Row> YearToDateRows(Ship ship, DateTime year) => db.YearToDateRows(ship.Id, year);

    public DateTime? LastHeard(Ship ship) => db.RecordOf(ship.Id).LastHeard;

    /// <summary>Results before this time can no longer be recomputed.</summary>
    public DateTime Horizon(Ship ship) => db.RecordOf(ship.Id).Horizon;

    public IEnumerable<NoticeTally> Notices(Ship ship, TimeRange days) => db.Notices(ship.Id, days);

    public IEnumerable<AlertRecord> Alerts(Ship ship) => db.Alerts(ship.Id);

    /// <summary>Newest first.</summary>
    public List<DecisionRecord> Decisions(Ship ship) => db.Decisions(ship.Id);

    public StoredVoyagePlan VoyagePlan(Ship ship) => db.CurrentVoyagePlan(ship.Id);

    public IEnumerable<AlertRecord> OpenAlerts() => db.OpenAlerts();

    public List<Batch> BatchesBefore(Ship ship, long id, int count) => db.BatchesBefore(ship.Id, id, count);

    public List<Import> ImportsBefore(Ship ship, long id, int count) => db.ImportsBefore(ship.Id, id, count);

    public IEnumerable<RejectedPoint> RejectedPoints() => db.RejectedPoints();

    public long OutboxDepth() => db.OutboxDepth();

    /// <summary>The ship's models, which stay loaded until the caller disposes them.</summary>
    public ModelCache.ModelLease LeaseModels(Ship ship) => shelf.LeaseFor(db, ship);
}
