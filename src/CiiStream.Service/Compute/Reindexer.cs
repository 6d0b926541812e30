using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>
/// A changed layout may find other readings, at other times, in the same bytes. Where it finds none any more, as after a new
/// column,
/// the days until then keep their results: recomputing them would erase them.
/// </summary>
internal sealed partial class Reindexer(Fleet fleet, ILogger<Processor> log)
{
    /// <summary>Reads every batch again, and gives the write that stores their summaries.</summary>
    public Action<Session> Prepare(Session db, Ship ship, Work work)
    {
        var journal = new JournalReader(fleet, ship);
        var changed = db.KeptBatches(ship.Id)
            .Select(batch => (Old: batch, Now: journal.ReadAgain(db, batch, (in Reading _) => { })))
            .Where(each => each.Now != each.Old.Contents).ToList();
        var readable = changed.FindAll(each => each.Now.Readings > 0);
        var lastUnreadable = changed.Where(each => each.Now.Readings == 0).Max(each => each.Old.Contents.Last);
        LogRecomputing(ship.Id, readable.Count(each => each.Now.Readings < each.Old.Contents.Readings));
        if (lastUnreadable is { } last)
        {
            LogUnreadable(ship.Id, changed.Count - readable.Count, FieldValue.Iso(last));
        }

        return writer =>
        {
            readable.ForEach(each => writer.Reindex(each.Old.Id, each.Now));
            writer.MarkUnreadable(ship.Id, lastUnreadable);
            writer.Finish(ship.Id, work);
            writer.AddWork(ship.Id, DateTime.MinValue);
        };
    }

    [LoggerMessage(LogLevel.Information, "The release or the fleet file has changed for {Ship}: recomputing from the journal. "
        + "Batches with fewer usable rows now: {Poorer}")]
    private partial void LogRecomputing(string ship, int poorer);

    [LoggerMessage(LogLevel.Warning, "The layout of {Ship} cannot read {Count} stored batches. Results up to {Last} stay as they "
        + "are, and take no correction, until the fleet file has a layout that can.")]
    private partial void LogUnreadable(string ship, int count, string last);
}
