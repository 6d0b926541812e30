using CiiStream.Analysis.Reviews;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Ingest;
using CiiStream.Service.Queries;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Web.Api;

/// <summary>Makes review lists from the store, and takes decisions on their entries, for the API and the pages.</summary>
internal sealed class ReviewService(StoreReader store, Backlog backlog, DecisionRecorder recorder)
{
    public static List<ReviewEntry> List(StoreView db, Ship ship, IEnumerable<Row> years) =>
        ReviewList.Of(ship, years, days => db.Rows(ship, Period.Day, days));

    /// <summary>Of every year, unless one is given.</summary>
    public async Task<List<ReviewEntry>> ListAsync(Ship ship, long? year = null)
    {
        await backlog.SettledAsync(ship);
        return store.Read(db =>
            List(db, ship, db.Rows(ship, Period.Year, TimeRange.Always).Where(row => year is null || row.Start.Year == year)));
    }

    /// <exception cref="Core.InputException">The decision fits no entry, or its day can no longer be recomputed.</exception>
    public async Task<DecisionRecord> DecideAsync(Ship ship, DecisionRequest request) =>
        await recorder.RecordAsync(ship, request.ToRecord(await ListAsync(ship)));

    /// <exception cref="Core.InputException">The decision's day can no longer be recomputed.</exception>
    public async Task<DecisionRecord> WithdrawAsync(Ship ship, string id) =>
        await recorder.WithdrawAsync(ship, Parameters.PositiveInteger("decision", id) ?? 0)
        ?? throw new Problem(404, $"{ship.Id} has no decision {Vocabulary.Quote(id)}. See /api/v1/ships/{ship.Id}/decisions.");
}
