using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Turns one source's readings, in order, into the intervals that they close.</summary>
internal sealed class Meter(
    Ship ship, Source source, IIntervalFinisher finisher, Meter.State state, Action<Notice> notify, IObserver<Interval> next)
    : Step<Reading, Interval>(next)
{
    private const int ReadingsToLearnCadence = 3;
    private const double MaxDayHours = 25;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly Instruments _instruments = new(ship, source, state.Instruments, notify);
    private readonly bool _logsAmounts = source.LogsAmounts;

    // Reused for each reading, and passed to the next step by reference.
    private Interval _interval;

    /// <summary>The start of the next interval; null after a report, when the next reading determines it.</summary>
    public DateTime? OpenSince => IsLearningCadence ? state.Opening[0].Time : state.IsAfterReport ? null : state.Until;

    /// <summary>Whether the first readings are buffered to learn the cadence. Each waits no longer than the gap limit.</summary>
    public bool IsLearningCadence => state.Opening.Count > 0;

    public TimeSpan GapLimit => ship.GapLimit ?? (state.Cadence ?? default).GapLimit;

    public override void Take(ref Reading value)
    {
        if (state.Cadence is not { } cadence)
        {
            BufferFirstReading(value);
        }
        else if (value.IsReport || state.Reports.Count > 0)
        {
            Dispatch(value, cadence);
        }
        else
        {
            Close(value, cadence);
        }
    }

    /// <summary>
    /// Another source has reached this time, so buffered readings that can no longer be completed are released.
    /// </summary>
    public void CatchUp(DateTime time)
    {
        if (IsLearningCadence && time - state.Opening[^1].Time > GapLimit)
        {
            Open();
        }

        if (state.Reports.Count > 0 && time > state.Reports[0].Time)
        {
            CloseDate();
        }
    }

    protected override void Flush()
    {
        Open();
        CloseDate();
        _instruments.Flush();
    }

    private void BufferFirstReading(in Reading reading)
    {
        state.Opening.Add(reading);
        if (state.Opening.Count == ReadingsToLearnCadence)
        {
            Open();
        }
    }

    private void Open()
    {
        state.Cadence ??= Cadence.Of([.. state.Opening.Select(reading => reading.Time)]);
        state.Opening.ForEach(reading => Dispatch(reading, state.Cadence.Value));
        state.Opening.Clear();
    }

    private void Dispatch(in Reading reading, Cadence cadence)
    {
        if (state.Reports.Count > 0 && reading.Time.Date != state.Reports[0].Time)
        {
            CloseDate();
        }

        if (state.Reports.Count > 0 || (reading.IsReport && !IsMidnight(reading.Time, cadence)))
        {
            state.Reports.Add(reading);
        }
        else
        {
            Close(reading, cadence);
        }
    }

    // Spreadsheets drop "00:00" from the one row a day that has it.
    private bool IsMidnight(DateTime date, Cadence cadence) => cadence.Regular <= Day / 4 && date != state.Until
        && (state.Until is null || !_logsAmounts || date - state.Until <= cadence.GapLimit);

    private void Close(in Reading reading, Cadence cadence)
    {
        var before = state.Until;
        var gapLimit = ship.GapLimit ?? cadence.GapLimit;
        var length = reading.Time - before ?? cadence.Regular;
        var isGap = length > gapLimit;
        var wasAfterReport = state.IsAfterReport;
        state.Until = reading.Time;
        state.IsAfterReport = false;
        if (length <= TimeSpan.Zero)
        {
            AddToReportedDate(reading);
            return;
        }

        // After a report the stored cadence is the report's, and must be replaced. Otherwise a steady source needs no update.
        if (wasAfterReport || !cadence.IsAlways(length))
        {
            state.Cadence = before is null ? cadence : cadence.After(length);
        }

        if (isGap)
        {
            notify(new(NoticeKind.Gap, reading.Time, Value: length.TotalHours));
        }

        // An amount after a gap is taken as one regular row's: the rows between are lost, with their amounts.
        var isOneRow = _logsAmounts && (isGap || before is null);
        var isReported = isOneRow && !double.IsNaN(reading[Signal.Distance]);
        if (isOneRow && cadence.Regular < length)
        {
            length = cadence.Regular;
        }

        ref var interval = ref _interval;
        interval.Totals = default;
        interval.Start = reading.Time - length;
        interval.End = reading.Time;
        interval.Voyage = reading.Voyage;
        interval.Grain = length > gapLimit ? Period.Day : cadence.GrainOf(length);
        Measure(reading, new(reading.Time, length.TotalHours, gapLimit), ref interval);
        if (isOneRow && !isReported && interval.Kind is IntervalKind.Measured)
        {
            interval.Kind = IntervalKind.Outage;
        }

        if (before is not null || isOneRow)
        {
            Emit(ref interval);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(in Reading reading, in ReadingSpan span, ref Interval interval) =>
        finisher.Finish(ref interval, _instruments.Measure(reading, span, ref interval), _instruments.Now, span);

    // A timed reading at the very end of a reported date closes no time, yet its amounts count.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddToReportedDate(in Reading reading)
    {
        if (_logsAmounts)
        {
            state.Reports.Add(reading);
        }
    }

    /// <summary>Reports of one date add up to one interval: the whole date.</summary>
    private void CloseDate()
    {
        if (state.Reports is not [{ Time: var date }, ..] reports)
        {
            return;
        }

        var cadence = new Cadence(Day, Day, Day);
        var span = new ReadingSpan(
            date + Day, 24.0 / reports.Count, ship.GapLimit > Day ? ship.GapLimit.Value : cadence.GapLimit);
        var whole = new Interval { Start = date, End = span.End, Grain = Period.Day };
        for (var i = 0; i < reports.Count; i++)
        {
            var part = whole with { Totals = default };
            Measure(reports[i], span with { End = date + (Day * (i + 1) / reports.Count) }, ref part);
            if (part.Kind is not IntervalKind.Measured)
            {
                part.LeaveOut(notify);
            }

            whole.Extend(part, whole.End);
        }

        // A date on which one voyage ends and another begins goes to the one that sailed furthest.
        whole.Voyage = reports.Where(report => report.Voyage is not null).DefaultIfEmpty()
            .MaxBy(report => report[Signal.Distance]).Voyage;
        if (whole.Totals.UnderWaySeconds > MaxDayHours * 3600)
        {
            notify(new(NoticeKind.OddReport, date, "steaming hours in one day", whole.Totals.UnderWaySeconds / 3600));
        }

        state.Until = whole.End;
        state.Cadence = cadence;
        state.IsAfterReport = true;
        reports.Clear();
        Emit(ref whole);
    }

    internal sealed class State
    {
        /// <summary>The first readings, buffered until they show the source's cadence.</summary>
        public List<Reading> Opening { get; init; } = [];

        public Cadence? Cadence { get; set; }

        /// <summary>The end of the last interval.</summary>
        public DateTime? Until { get; set; }

        public bool IsAfterReport { get; set; }

        /// <summary>The reports of the latest date, to which more may come.</summary>
        public List<Reading> Reports { get; init; } = [];

        public Instruments.State Instruments { get; init; } = new();
    }
}
