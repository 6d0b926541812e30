using CiiStream.Core;
using CiiStream.Core.Checkpointing;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Service.Compute;
using CiiStream.Service.Ingest;
using CiiStream.Service.Inputs;
using CiiStream.Service.Scoring;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Importing;

/// <summary>Runs a ship's pipeline over its journal with and without a file, and compares. Nothing is stored.</summary>
internal sealed class ImportPreviewer(
    Store store, Fleet fleet, Intake intake, Backlog backlog, WindowRows rows, ScorerFor scorerFor, WeatherWatcher weather)
{
    /// <summary>Of the fleet, only <paramref name="visible"/> are named in warnings.</summary>
    /// <exception cref="InputException">The bytes as a whole cannot be understood.</exception>
    /// <exception cref="TooLargeException">They are past a limit of <see cref="Delivery"/>.</exception>
    public async Task<ImportPreview> PreviewAsync(Delivery delivery, IReadOnlyList<Ship> visible)
    {
        var ship = delivery.Ship;
        var file = new FileRows(ship, delivery.Source);
        var (replacing, receipt) = intake.Preview(delivery with { ReplacesItsDays = true }, file.Add);
        var others = visible.Where(other => other.Id != ship.Id).ToList();
        var byName = ShipNameCheck.Warnings(fleet, delivery, others);
        if (!receipt.Rows.HasAnyToKeep)
        {
            return new(receipt, byName);
        }

        // A Bunker Report has no readings, and may change any day.
        var first = receipt.Contents.First ?? DateTime.MinValue;
        var last = receipt.Contents.Last ?? DateTime.MaxValue;
        await backlog.SettledAsync(ship);
        return store.Read(db =>
        {
            var overlaps = receipt.Superseded > 0;
            var before = Run(db, ship, first, last, pending: null, onReading: reading =>
                overlaps = overlaps || (reading.Source == file.Source && Covers(replacing, reading.Time)));
            var added = OutcomeOf(replacing with { Replaces = null, ReplacedParts = null });
            var alone = Play(ship, new(), new(), file.Sample.OrderBy(reading => reading.Time), last);
            var byFigures = new ShipFigureCheck(db, ship, others).Warnings(file.Sample, alone);
            return new ImportPreview(receipt, [.. byName, .. byFigures], added, overlaps ? OutcomeOf(replacing) : null);

            ImportOutcome OutcomeOf(Batch batch) =>
                Compare(before, Run(db, ship, first, last, new(batch, delivery.Body)), file, rows);
        });
    }

    private static bool Covers(Batch batch, DateTime time) =>
        batch.Replaces?.Contains(time) is true && batch.ReplacedParts!.Any(part => part.Contains(time));

    /// <summary>The days and years, until the year of <paramref name="last"/> is complete.</summary>
    private static List<Window> Play(
        Ship ship, ShipState state, PipelineOptions options, IEnumerable<Reading> readings, DateTime last)
    {
        List<Window> windows = [];
        var input = new ReadingSubject();
        var context = new PipelineContext(ship, state, options with { Periods = [Period.Day, Period.Year] });
        var isYearComplete = false;
        using var output = input.ToWindows(context).Subscribe(window =>
        {
            isYearComplete |= window.Period is Period.Year && window.Start.Year >= last.Year;
            if (window.Start.Year <= last.Year)
            {
                windows.Add(window);
            }
        });
        foreach (var each in readings.TakeWhile(_ => !isYearComplete))
        {
            var reading = each;
            input.Push(ref reading);
        }

        input.Complete();
        return windows;
    }

    private static ImportOutcome Compare(List<Window> before, List<Window> after, FileRows file, WindowRows rows)
    {
        var days = Changes(Period.Day).Where(day => day.Kind is not ChangeKind.Same || file.HasDate(day.Start)).ToList();
        var years = Changes(Period.Year).Where(year => days.Exists(day => day.Start.Year == year.Start.Year));
        var known = Findings(before).Select(KeyOf).ToHashSet();
        var oddRows =
            from year in after
            where year.Period is Period.Year
            let total = rows.Of(year)[0].Row
            from finding in Findings(after.FindAll(day => day.Start.Year == year.Start.Year))
            let lines = file.LinesOf(finding)
            where lines.Count > 0 || !known.Contains(KeyOf(finding))
            select new OddRow(lines, finding, total);
        return new(days, [.. years], [.. oddRows.DistinctBy(row => KeyOf(row.Finding))]);

        IEnumerable<WindowChange> Changes(Period period)
        {
            var (old, fresh) = (ByStart(before, period), ByStart(after, period));
            return old.Keys.Union(fresh.Keys).Order()
                .Select(start => new WindowChange(start, old.GetValueOrDefault(start), fresh.GetValueOrDefault(start)));
        }
    }

    private static Dictionary<DateTime, Window> ByStart(List<Window> windows, Period period) =>
        windows.Where(window => window.Period == period && !window.IsEmpty).ToDictionary(window => window.Start);

    private static IEnumerable<Finding> Findings(List<Window> windows) => windows.SelectMany(window => window.Findings ?? []);

    private static (DateTime, DateTime, DateTime?, ReviewReason) KeyOf(Finding finding) =>
        (finding.Start, finding.End, finding.Report, finding.Reasons[0]);

    // It starts from the checkpoint that the processor would use. The processor reports one that is unreadable.
    private List<Window> Run(
        Session db, Ship ship, DateTime first, DateTime last, PendingBatch? pending, Action<Reading>? onReading = null)
    {
        var since = db.WorkOf(ship.Id) is { } work && work.Since < first ? work.Since : first;
        var models = scorerFor(db, ship);
        using var loan = models as IDisposable;
        var start = db.CheckpointBefore(ship, since, models);
        var readings = new JournalReader(fleet, ship) { Pending = pending }.Since(db, start.Until).Select(entry =>
        {
            onReading?.Invoke(entry.Reading);
            return entry.Reading;
        });
        var options = new PipelineOptions { Models = models, Weather = weather.Weather };
        return Play(db.WithRecordedInput(ship, start), start.State, options, readings, last);
    }
}
