using System.Reactive.Subjects;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Service.Ingest;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>
/// One ship's subscription to the pipeline, from a checkpoint on. It advances that checkpoint, and records its output.
/// </summary>
internal sealed class ShipRun : IDisposable
{
    // A checkpoint costs as much as playing a thousand readings, so the history of a log without minutes gets one a week.
    private const int MaxDaysWithoutCheckpoint = 7;

    private readonly Ship _ship;
    private readonly WindowRows _rows;
    private readonly PipelineOptions _options;
    private readonly Checkpoint _checkpoint;
    private readonly Subject<Interval> _totals = new();
    private readonly ReadingSubject _readings = new();
    private readonly IDisposable _daily;
    private IDisposable _metering;
    private DateTime? _received;
    private DateTime _savedUntil;
    private bool _isProvisional;

    public ShipRun(Ship ship, WindowRows rows, PipelineOptions options, Checkpoint start)
    {
        _ship = ship;
        _rows = rows;
        _options = options;
        _checkpoint = start;
        _savedUntil = start.Until;
        Output = new(start);
        var context = new PipelineContext(ship, start.State, options with { OnNotice = notice => Output.AddModelNotice(notice) });
        _daily = _totals.ToWindows(context).Subscribe(window => Output.Add(_checkpoint, window, _rows));
        _metering = SubscribeMetering();
    }

    /// <summary>Every reading before this has been played, and no other.</summary>
    public DateTime Until => _checkpoint.Until;

    /// <summary>What has come out since <see cref="TakeOutput"/>.</summary>
    public RunOutput Output { get; private set; }

    public bool StartsNewDay(JournalReading next) => next.Reading.Time.Date >= Until;

    /// <summary>
    /// For a reading that starts a new day. Batches expire by their day of receipt, so each such day ends with one.
    /// </summary>
    public bool IsCheckpointDue(JournalReading next) => next.Received.Date != _received?.Date
        || (Until - _checkpoint.OpenFrom(Series.Of(Period.Minute)).GetValueOrDefault(Series.Of(Period.Minute).Name)).Days < 1
        || (next.Reading.Time - _checkpoint.Since).Days >= MaxDaysWithoutCheckpoint;

    public void Play(JournalReading entry)
    {
        if (StartsNewDay(entry))
        {
            if (!_isProvisional && IsCheckpointDue(entry))
            {
                SavePermanent(withDaily: false);
            }

            Output.EndDay(_checkpoint);
        }

        var reading = entry.Reading;
        _received = entry.Received;
        Output.NoteReceipt(entry.Received);
        _checkpoint.Until = reading.Time.AddTicks(1);
        _readings.Push(ref reading);
    }

    /// <summary>Null if there is one here already. The first of each month has the daily part in any case.</summary>
    public PackedCheckpoint? SavePermanent(bool withDaily)
    {
        if (Until == _checkpoint.Since)
        {
            return null;
        }

        var isNewMonth = Period.Month.StartOf(Until) > _checkpoint.Since;
        var packed = Save(_checkpoint.Pack(_ship, isTemporary: false, withDaily || isNewMonth));
        _checkpoint.Since = Until;
        _checkpoint.Totals.Clear();
        return packed;
    }

    /// <summary>
    /// Saves a checkpoint, and adds what a copy of this run gives if its readings end after <paramref name="tail"/>, as in a
    /// replay.
    /// Those windows are provisional, and a later output replaces them.
    /// </summary>
    public void Flush(IEnumerable<JournalReading> tail)
    {
        var packed = _checkpoint.Pack(_ship, isTemporary: true, withDaily: true);
        if (Until > _savedUntil)
        {
            Save(packed);
        }

        Output.CloseChunks();
        using var copy = new ShipRun(_ship, _rows, _options, packed.Unpack(_ship)) { Output = Output, _isProvisional = true };
        foreach (var entry in tail)
        {
            copy.Play(entry);
        }

        Output.EndStream(copy._checkpoint);
        copy._readings.Complete();
    }

    /// <summary>
    /// Plays the stored totals of the next checkpoint in place of its readings. <see cref="Resume"/> must follow.
    /// </summary>
    /// <returns>False if the advice of its minutes or hours would change. The run can then not be used.</returns>
    public bool Carry(PackedCheckpoint next)
    {
        var advice = _checkpoint.Daily.State.Advice;
        var totals = next.UnpackTotals(_ship);
        foreach (var day in totals)
        {
            var before = advice.BasisFor(_ship);
            _totals.OnNext(day.Window);
            if ((before, advice.BasisFor(_ship)) != (day.Before, day.After))
            {
                return false;
            }
        }

        if (next.Header.HasDaily)
        {
            Output.ReplaceDailyPart(next.Header.Until, Checkpoint.PackPart(_checkpoint.Daily, _ship));
        }

        return totals.Count > 0;
    }

    /// <summary>Meters on from the last checkpoint that was carried.</summary>
    public void Resume(PackedCheckpoint carried)
    {
        Output.EndMetering(_checkpoint);
        _metering.Dispose();
        _checkpoint.Metering = Checkpoint.UnpackPart<MeteringPart>(carried.Metering, _ship);
        _checkpoint.Until = carried.Header.Until;
        _checkpoint.Since = Until;
        _savedUntil = Until;
        _metering = SubscribeMetering();
        Output.StartMetering(_checkpoint);
    }

    public RunOutput TakeOutput()
    {
        var taken = Output;
        taken.End(_checkpoint);
        Output = new(_checkpoint);
        return taken;
    }

    public void Dispose()
    {
        _metering.Dispose();
        _daily.Dispose();
        _totals.Dispose();
    }

    private PackedCheckpoint Save(PackedCheckpoint packed)
    {
        Output.AddCheckpoint(packed);
        _savedUntil = Until;
        return packed;
    }

    private IDisposable SubscribeMetering()
    {
        var options = _options with { OnNotice = notice => Output.AddMeteringNotice(_checkpoint, notice) };
        return _readings.ToTotals(new PipelineContext(_ship, _checkpoint.State, options)).Subscribe(PassOn, _totals.OnCompleted);
    }

    private void PassOn(Interval window)
    {
        if (window.Grain < Period.Day)
        {
            _totals.OnNext(window);
            return;
        }

        var advice = _checkpoint.Daily.State.Advice;
        var before = advice.BasisFor(_ship);
        _totals.OnNext(window);
        _checkpoint.Totals.Add(new(window, before, advice.BasisFor(_ship)));
    }
}
