using System.Reactive.Subjects;
using System.Text.Json;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>The state that stands in for a ship's expired readings cannot be read, so nothing can be computed from it.</summary>
internal sealed class LostStateException(string ship, DateTime horizon) : IOException(
    $"The stored state of {ship} at {FieldValue.Iso(horizon)} cannot be read, and the readings before it have expired. "
    + "Its results stay as they are, and new readings are kept. Restore the store from a backup.");

/// <summary>Restores a ship's pipeline from its checkpoints.</summary>
internal static class StoredState
{
    /// <summary>
    /// The latest readable checkpoint that has seen no reading at or after <paramref name="time"/>, and none before the horizon.
    /// A fresh start only if the journal is whole. <paramref name="onUnreadable"/> gets each one that is passed over.
    /// </summary>
    /// <exception cref="LostStateException">The journal is not whole, and no checkpoint can be read.</exception>
    public static Checkpoint CheckpointBefore(
        this Session db, Ship ship, DateTime time, IDayScorer? models, Action<DateTime, string>? onUnreadable = null)
    {
        var horizon = db.RecordOf(ship.Id).Horizon;
        foreach (var header in db.CheckpointsBetween(ship.Id, horizon, time > horizon ? time : horizon))
        {
            try
            {
                var checkpoint = db.Unpack(ship, header, models);
                if (!header.HasDaily)
                {
                    checkpoint.Daily = db.CarryDaily(ship, header.Until, models);
                }

                return checkpoint;
            }
            catch (Exception error) when (Checkpoint.IsUnreadable(error))
            {
                onUnreadable?.Invoke(header.Until, error.Message);
            }
        }

        return horizon == DateTime.MinValue ? new() : throw new LostStateException(ship.Id, horizon);
    }

    private static Checkpoint Unpack(this Session db, Ship ship, CheckpointHeader header, IDayScorer? models)
    {
        var checkpoint = db.LoadCheckpoint(ship.Id, header).Unpack(ship);
        if (header.Version == 1)
        {
            db.LearnStoredDays(ship, checkpoint, models);
        }

        return checkpoint;
    }

    /// <summary>From the last stored daily part, through the totals since.</summary>
    private static DailyPart CarryDaily(this Session db, Ship ship, DateTime until, IDayScorer? models)
    {
        var chain = db.CheckpointsFromDaily(ship.Id, until);
        if (!chain[0].HasDaily || chain.Zip(chain.Skip(1)).Any(pair => pair.Second.Since != pair.First.Until))
        {
            throw new JsonException("A checkpoint before it is missing.");
        }

        var carried = db.Unpack(ship, chain[0], models);
        using var totals = new Subject<Interval>();
        var context = new PipelineContext(db.WithRecordedInput(ship, carried), carried.State, new() { Models = models });
        using var windows = totals.ToWindows(context).Subscribe(NoteRows);
        foreach (var day in chain.Skip(1).SelectMany(header => db.LoadCheckpoint(ship.Id, header).UnpackTotals(ship)))
        {
            totals.OnNext(day.Window);
        }

        return carried.Daily;

        void NoteRows(Window window)
        {
            carried.Daily.OpenFrom[Series.Of(window.Period).Name] = window.Start.AddTicks(1);
            if (window.Period is Period.Day)
            {
                carried.Daily.OpenFrom[Series.YearToDate.Name] = window.Start.AddTicks(1);
            }
        }
    }
}
