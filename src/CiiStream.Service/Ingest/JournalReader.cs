using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Logs;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Ingest;

/// <summary>Reads a batch's valid rows, with the same result on receipt and whenever the journal is read again.</summary>
internal sealed class JournalReader(Fleet fleet, Ship ship)
{
    private static readonly TimeSpan MaxClockAhead = TimeSpan.FromHours(1);

    // A ship east of Greenwich dates its report ahead of UTC.
    private static readonly TimeSpan MaxReportAhead = TimeSpan.FromHours(14);

    private readonly BatchReader _reader = new(fleet, ship);

    // Only a whole log shows whether such a date is a local midnight. Taken for a report, it would count its day twice.
    private readonly bool[] _needsTimes =
    [
        .. fleet.LayoutsOf(ship).Select(layout =>
            (layout.Zone is not null || (layout.TimeZone is { } zone && (zone.MinOffset, zone.MaxOffset) != default))
            && layout.Meters.Any(meter => meter.Kind is MeterKind.Counter or MeterKind.Rate)),
    ];

    public delegate void ReadingHandler(in Reading reading);

    /// <summary>Earlier readings are refused.</summary>
    public DateTime Horizon { get; init; }

    /// <summary>A batch that is not stored, and is read as if it were the latest.</summary>
    public PendingBatch? Pending { get; init; }

    public static bool IsReplaced(in Reading reading, Batch batch, List<Replacement> replacements)
    {
        foreach (var (id, range, source, overridesLater) in replacements)
        {
            if (range.Contains(reading.Time) && (source ?? reading.Source) == reading.Source
                && (id > batch.Id || (overridesLater && batch.Replaces is null)))
            {
                return true;
            }
        }

        return false;
    }

    public List<Replacement> Replacements(Session db, DateTime since = default) =>
    [
        .. from batch in WithPending(db.Replacements(ship.Id, since))
           where batch.Replaces is not null
           let source = ship.Sources.Count > 1 ? SourceOf(batch, BodyOf(db, batch)) : null
           from range in batch.ReplacedParts ?? [batch.Replaces!.Value]
           select new Replacement(batch.Id, range, source, OverridesLater: batch.ReplacedParts is null),
    ];

    /// <inheritdoc cref="BatchReader.CurrentPlace"/>
    public string CurrentPlace() => _reader.CurrentPlace();

    /// <exception cref="InputException">The bytes as a whole cannot be understood.</exception>
    /// <exception cref="TooLargeException">There are too many rows.</exception>
    public (RowCounts Rows, BatchSummary Contents) Read(Batch batch, byte[] body, ReadingHandler onReading)
    {
        var count = 0;
        var first = DateTime.MaxValue;
        var last = DateTime.MinValue;
        var rows = _reader.Read(body, FormatOf(batch, body), batch.Source, (in Reading reading) =>
        {
            if (RefusalOf(reading, batch) is { } refusal)
            {
                return $"{FieldValue.Iso(reading.Time)} {refusal}";
            }

            Include(reading.Time);
            onReading(reading);
            return null;
        });

        // The summary says when to read the batch again, so it must not depend on which Bunker Reports have come.
        rows.AwaitingNotes.RemoveAll(time => RefusalOf(new(time), batch) is not null);
        rows.AwaitingNotes.ForEach(Include);
        return (rows, count == 0 ? default : new(count, first, last));

        void Include(DateTime time)
        {
            count++;
            if (count > Delivery.MaxReadings)
            {
                throw new TooLargeException(
                    $"{batch.Source}: a batch can hold {Delivery.MaxReadings} readings. Send it in parts.");
            }

            first = time < first ? time : first;
            last = time > last ? time : last;
        }
    }

    /// <summary>Reads the ship's Bunker Reports, once. Until then, rows that name a delivery note are skipped.</summary>
    public void LoadNotes(Session db)
    {
        if (_reader.Notes == DeliveryNotes.None && fleet.LayoutsOf(ship).Any(layout => layout.IsOvd))
        {
            var reports = WithPending(db.BunkerReports(ship.Id)).Where(batch => batch.Format is Batch.BunkerReport);
            _reader.Notes = new(reports.SelectMany(batch => NotesIn(batch, BodyOf(db, batch))));
        }
    }

    /// <summary>As <see cref="Read"/>. A batch that today's layout cannot read has no readings.</summary>
    public BatchSummary ReadAgain(Session db, Batch batch, ReadingHandler onReading)
    {
        LoadNotes(db);
        try
        {
            return Read(batch, BodyOf(db, batch), onReading).Contents;
        }
        catch (Exception error) when (error is InputException or TooLargeException)
        {
            return default;
        }
    }

    /// <summary>The readings in force from a time on, by time and then by arrival, each with when it was received.</summary>
    public IEnumerable<JournalReading> Since(Session db, DateTime since, long afterBatch = 0) =>
        ReplacedReadings.Remove(ship, AllSince(db, since, afterBatch));

    private IEnumerable<JournalReading> AllSince(Session db, DateTime since, long afterBatch)
    {
        var replacements = Replacements(db, since);
        var waiting = new PriorityQueue<JournalReading, (long Ticks, long Rank)>();
        foreach (var batch in WithPending(db.BatchesSince(ship.Id, since, afterBatch))
            .Where(batch => batch.Contents.First is not null))
        {
            while (waiting.TryPeek(out _, out var next) && next.Ticks < batch.Contents.First!.Value.Ticks)
            {
                yield return waiting.Dequeue();
            }

            var order = default(ArrivalOrder);
            List<JournalReading> rows = [];
            ReadAgain(db, batch, (in Reading reading) =>
            {
                order.Add(reading.Time);
                if (reading.Time >= since)
                {
                    rows.Add(new(reading, batch.Received)
                    {
                        IsReplaced = IsReplaced(reading, batch, replacements),
                        Replaces = batch.Replaces is not null,
                    });
                }
            });
            foreach (var (row, entry) in rows.Index())
            {
                waiting.Enqueue(entry, (entry.Reading.Time.Ticks, ArrivalOrder.Rank(batch.Id, row, order.IsNewestFirst)));
            }
        }

        while (waiting.Count > 0)
        {
            yield return waiting.Dequeue();
        }
    }

    private IEnumerable<Batch> WithPending(IEnumerable<Batch> stored) =>
        Pending is null ? stored : stored.Append(Pending.Batch).OrderBy(batch => batch.Contents.First);

    private byte[] BodyOf(Session db, Batch batch) => batch.Id == Pending?.Batch.Id ? Pending.Body : db.BodyOf(batch);

    private static BatchFormat FormatOf(Batch batch, byte[] body) => batch.Format is Batch.BunkerReport
        ? BatchFormats.Detect(new MemoryStream(body), batch.Source)
        : Vocabulary.Parse<BatchFormat>(batch.Format)!.Value;

    // A report that a changed fleet file cannot read gives no notes, and the rows that need them are skipped.
    private IReadOnlyList<DeliveryNote> NotesIn(Batch batch, byte[] body)
    {
        try
        {
            return Read(batch, body, (in Reading _) => { }).Rows.DeliveryNotes ?? [];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private int? SourceOf(Batch batch, byte[] body) => body is []
        ? null
        : _reader.LayoutOf(body, FormatOf(batch, body), batch.Source)?.SourcePosition.Source;

    private string? RefusalOf(in Reading reading, Batch batch)
    {
        if (reading.Time > batch.Received + (reading.IsReport ? MaxReportAhead : MaxClockAhead))
        {
            return "is in the future. Check the logger's clock and the layout's time_zone.";
        }

        if (reading.IsReport && _needsTimes[reading.Source])
        {
            return "has a date alone. Write a midnight as 00:00; for daily reports, take time_zone out of the layout.";
        }

        if (reading.Time < Horizon)
        {
            return $"is before {FieldValue.Iso(Horizon)}. The raw data until then has expired or fits the layout no more, "
                + "so those days cannot be recomputed.";
        }

        return batch.ReplacedParts is null && batch.Replaces?.Contains(reading.Time) is false
            ? "is outside the range to replace. Widen the range, or leave the row out."
            : null;
    }
}

internal sealed record JournalReading(Reading Reading, DateTime Received)
{
    public bool IsReplaced { get; init; }

    /// <summary>Its batch is a replacement.</summary>
    public bool Replaces { get; init; }
}

/// <summary>A batch that is not yet stored, with its bytes.</summary>
internal sealed record PendingBatch(Batch Batch, byte[] Body)
{
    /// <summary>The id of every such batch. It is higher than any in the journal.</summary>
    public const long Id = int.MaxValue;
}

/// <summary>
/// A range in which a batch overrides earlier ones: for one source or, if that is null, for all. A range that was named in a
/// request also overrides what is added later. An imported file does not, so that the ship can still correct its reports.
/// </summary>
internal sealed record Replacement(long Batch, TimeRange Range, int? Source, bool OverridesLater);
