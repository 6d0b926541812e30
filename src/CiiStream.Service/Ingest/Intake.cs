using System.Collections.Concurrent;
using System.Security.Cryptography;
using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Logs;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Ingest;

/// <summary>The one way into the journal, for every input.</summary>
internal sealed partial class Intake(Store store, Fleet fleet, Backlog backlog, TimeProvider clock, ILogger<Intake> log)
{
    // A live stream would repeat its warning every few seconds, so each ship's is logged once a day.
    private readonly ConcurrentDictionary<string, DateTime> _warnedOn = [];

    /// <summary>Gets a valid row. <paramref name="place"/> gives its file and line, during the call only.</summary>
    public delegate void RowHandler(in Reading reading, Func<string> place);

    public event Action<Delivery, Receipt>? Received;

    /// <summary>What <see cref="AcceptAsync"/> would store and say. Nothing is stored.</summary>
    /// <exception cref="InputException">The bytes as a whole cannot be understood.</exception>
    /// <exception cref="TooLargeException">They are past a limit of <see cref="Delivery"/>.</exception>
    public (Batch Batch, Receipt Receipt) Preview(Delivery delivery, RowHandler? onRow = null) =>
        Inspect(delivery, clock.GetUtcNow().UtcDateTime, onRow);

    /// <summary>Ends once the delivery is on disk. Its results follow: see <see cref="Backlog.SettledAsync(Ship)"/>.</summary>
    /// <exception cref="InputException">The bytes as a whole cannot be understood.</exception>
    /// <exception cref="TooLargeException">They are past a limit of <see cref="Delivery"/>.</exception>
    /// <exception cref="StoreException">Nothing was stored.</exception>
    public async Task<Receipt> AcceptAsync(Delivery delivery)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var (batch, receipt) = InspectOrSkip(delivery, now);

        // A replacement with a bad row would erase that row's time and put nothing in its place.
        if (delivery.Replaces is null ? receipt.Rows.HasAnyToKeep || delivery.IsKeptRegardless : receipt.Rows.Skipped == 0)
        {
            var hash = SHA256.HashData(delivery.Body)[..16];
            var packed = Packing.Pack(delivery.Body);
            receipt = await store.WriteAsync(db =>
            {
                var (id, isRepeat) = db.Append(batch, hash, packed);
                var import = delivery.IsFile && !isRepeat ? db.AddToImport(batch.Ship, id, delivery.Import) : (long?)null;
                return receipt with { Batch = id, IsRepeat = isRepeat, Import = import };
            });
            backlog.Add(delivery.Ship);
        }

        if (receipt.Rows.Warnings is [var warning, ..] && _warnedOn.GetValueOrDefault(delivery.Ship.Id) != now.Date)
        {
            _warnedOn[delivery.Ship.Id] = now.Date;
            LogWarning(delivery.Ship.Id, delivery.Source, warning);
        }

        Received?.Invoke(delivery, receipt);
        return receipt;
    }

    /// <summary>The batch as it now stands on record; null if the ship has no such batch.</summary>
    /// <exception cref="InputException">It bears on days that can no longer be recomputed.</exception>
    public async Task<Batch?> WithdrawAsync(Ship ship, long id)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var withdrawn = await store.WriteAsync(db =>
        {
            if (db.FindBatch(ship.Id, id) is { Withdrawn: null } batch)
            {
                RefuseBefore(db.RecordOf(ship.Id).Horizon, batch.Since, $"Batch {id}");
                db.Withdraw(batch, now);
            }

            return db.FindBatch(ship.Id, id);
        });
        backlog.Add(ship);
        return withdrawn;
    }

    /// <summary>Withdraws all of its batches at once, and gives its record; null if the ship has no such import.</summary>
    /// <exception cref="InputException">It bears on days that can no longer be recomputed.</exception>
    public async Task<Import?> WithdrawImportAsync(Ship ship, long id)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var withdrawn = await store.WriteAsync(db =>
        {
            var batches = db.BatchesOfImport(ship.Id, id);
            if (batches is [])
            {
                return null;
            }

            // A batch that has expired is deleted, and its readings stay in the results.
            var standing = batches.FindAll(batch => batch.Withdrawn is null);
            var since = batches[0].Id == id ? standing.Min(batch => batch.Since) : DateTime.MinValue;
            RefuseBefore(db.RecordOf(ship.Id).Horizon, since, $"Import {id}");
            standing.ForEach(batch => db.Withdraw(batch, now));
            return Import.Of(db.BatchesOfImport(ship.Id, id));
        });
        backlog.Add(ship);
        return withdrawn;
    }

    private static Batch EmptyBatch(Delivery delivery, DateTime now) =>
        new(delivery.Ship.Id, now, delivery.Source, delivery.Format.Name(), default)
        {
            Id = PendingBatch.Id,
            Replaces = delivery.Replaces,
        };

    private static void RefuseBefore(DateTime horizon, DateTime? since, string what)
    {
        if (since < horizon)
        {
            throw new InputException($"{what} reaches back before {FieldValue.Iso(horizon)}. The raw data of that time has "
                + "expired or fits the layout no more, so it cannot be recomputed. Replace a range from then on.");
        }
    }

    private (Batch Batch, Receipt Receipt) InspectOrSkip(Delivery delivery, DateTime now)
    {
        try
        {
            return Inspect(delivery, now);
        }
        catch (InputException unreadable) when (delivery.IsKeptRegardless)
        {
            var rows = new RowCounts();
            rows.Skip(unreadable.Message);
            return (EmptyBatch(delivery, now), new(rows, default));
        }
    }

    private (Batch Batch, Receipt Receipt) Inspect(Delivery delivery, DateTime now, RowHandler? onRow = null)
    {
        if (delivery.Body.Length > Delivery.MaxBytes)
        {
            throw new TooLargeException($"{delivery.Source}: a batch can hold {Delivery.MaxBytes >> 20} MB. Send it in parts.");
        }

        var ship = delivery.Ship;
        var (journal, replacements) = store.Read(db =>
        {
            var reader = new JournalReader(fleet, ship) { Horizon = db.RecordOf(ship.Id).Horizon };
            reader.LoadNotes(db);
            return (reader, reader.Replacements(db));
        });
        RefuseBefore(journal.Horizon, delivery.Replaces?.From, "The range");
        if (delivery.Replaces is var (from, to) && (from >= to || to > now.Date.AddDays(1)))
        {
            throw new InputException("A range to replace must end after it starts, and by the end of today. Check from and to.");
        }

        var superseded = 0;
        var batch = EmptyBatch(delivery, now);
        var covered = delivery.ReplacesItsDays ? new CoveredRanges() : null;
        var place = journal.CurrentPlace;
        var (rows, contents) = journal.Read(batch, delivery.Body, (in Reading reading) =>
        {
            if (delivery.Replaces is null && JournalReader.IsReplaced(reading, batch, replacements))
            {
                superseded++;
            }

            covered?.Add(reading);
            onRow?.Invoke(reading, place);
        });
        if (rows.DeliveryNotes is not null && delivery.Replaces is not null)
        {
            throw new InputException($"{delivery.Source}: a Bunker Report cannot replace a range of readings. Add it with POST.");
        }

        var filled = batch with { Contents = contents, Format = rows.DeliveryNotes is null ? batch.Format : Batch.BunkerReport };
        return (covered?.ApplyTo(filled) ?? filled, new(rows, contents) { Superseded = superseded });
    }

    [LoggerMessage(LogLevel.Warning, "{Ship}, {Source}: {Warning}")]
    private partial void LogWarning(string ship, string source, string warning);
}
