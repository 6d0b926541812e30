using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>Turns one source's readings, in order, into the intervals that they close.</summary>
internal sealed class Meter : Step<Reading, Interval>
{
    private const int ReadingsToLearnCadence = 3;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    // Rows that come at least this often are a logger's, in which a longer silence is a gap.
    private static readonly TimeSpan MaxLoggerInterval = TimeSpan.FromMinutes(90);

    private readonly Ship _ship;
    private readonly Source _source;
    private readonly IIntervalFinisher _finisher;
    private readonly State _state;
    private readonly Action<Notice> _notify;
    private readonly Instruments _instruments;
    private readonly ReportMeter _reports;
    private readonly ReportTiming _timing;
    private readonly bool _logsAmounts;
    private readonly bool _sendsReports;
    private readonly bool _hasStock;

    // Reused for each reading, and passed to the next step by reference.
    private Interval _interval;

    public Meter(
        Ship ship, Source source, IIntervalFinisher finisher, State state, Action<Notice> notify, IObserver<Interval> next)
        : base(next)
    {
        _ship = ship;
        _source = source;
        _finisher = finisher;
        _state = state;
        _notify = notify;
        _instruments = new(ship, source, state.Instruments, notify);
        _reports = new(ship, source, _instruments, finisher, state.Reporting, notify);
        _timing = new(ship, source, state.Reporting.StepHours);
        _logsAmounts = source.LogsAmounts;
        _sendsReports = source.SendsReports;
        _hasStock = source.Meters.Any(meter => meter.Kind is MeterKind.Stock);
    }

    /// <summary>The start of the next interval; null after a report, when the next reading determines it.</summary>
    public DateTime? OpenSince => IsLearningCadence ? _state.Opening[0].Time : _state.IsAfterReport ? null : _state.Until;

    /// <summary>Whether the first readings are buffered to learn the cadence. Each waits no longer than the gap limit.</summary>
    public bool IsLearningCadence => _state.Opening.Count > 0;

    public TimeSpan GapLimit => _ship.GapLimit ?? (_state.Cadence ?? default).GapLimit;

    public override void Take(ref Reading value)
    {
        if (_state.Cadence is not { } cadence)
        {
            BufferFirstReading(value);
        }
        else if (value.IsReport || _state.Reports.Count > 0)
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
        if (IsLearningCadence && time - _state.Opening[^1].Time > GapLimit)
        {
            Open();
        }

        if (_state.Reports.Count > 0 && time > _state.Reports[0].Time)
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
        _state.Opening.Add(reading);
        if (_state.Opening.Count == ReadingsToLearnCadence)
        {
            Open();
        }
    }

    private void Open()
    {
        if (_state.Cadence is null)
        {
            List<DateTime> times = [.. _state.Opening.Select(reading => reading.Time).Distinct()];
            _state.Cadence = Cadence.Of(times);
            LearnFirstSteps([.. times.Zip(times.Skip(1), (a, b) => b - a)]);
        }

        _state.Opening.ForEach(reading => Dispatch(reading, _state.Cadence.Value));
        _state.Opening.Clear();
    }

    // Uneven steps of hours are those of event reports.
    private void LearnFirstSteps(List<TimeSpan> steps)
    {
        if (_sendsReports && steps.Exists(step => step > MaxLoggerInterval && step <= 30 * steps.Min()))
        {
            steps.ForEach(step => _timing.Learn(step.TotalHours));
            _state.Cadence = _logsAmounts ? Cadence.Every(TimeSpan.FromHours(_timing.OneReportHours)) : _state.Cadence;
        }
    }

    private void Dispatch(in Reading reading, Cadence cadence)
    {
        if (_state.Reports.Count > 0 && reading.Time.Date != _state.Reports[0].Time)
        {
            CloseDate();
        }

        if (_state.Reports.Count > 0 || (reading.IsReport && !IsMidnight(reading.Time, cadence)))
        {
            _state.Reports.Add(reading);
        }
        else
        {
            Close(reading, cadence);
        }
    }

    // Spreadsheets drop "00:00" from the one row a day that has it.
    private bool IsMidnight(DateTime date, Cadence cadence) => cadence.Regular <= Day / 4 && date != _state.Until
        && (_state.Until is null || !_logsAmounts || date - _state.Until <= cadence.GapLimit);

    private void Close(in Reading reading, Cadence cadence)
    {
        var before = _state.Until;
        var gapLimit = _ship.GapLimit ?? cadence.GapLimit;
        var length = reading.Time - before ?? cadence.Regular;
        var isGap = length > gapLimit;
        var wasAfterReport = _state.IsAfterReport;
        _state.Until = reading.Time;
        _state.IsAfterReport = false;
        if (length <= TimeSpan.Zero)
        {
            AddToReportedDate(reading);
            return;
        }

        if (_sendsReports && IsTimedReport(reading, cadence, isGap ? length : TimeSpan.Zero))
        {
            CloseReport(reading, before);
            return;
        }

        // After a report the stored cadence is the report's, and must be replaced. Otherwise a steady source needs no update.
        if (wasAfterReport || !cadence.IsAlways(length))
        {
            _state.Cadence = before is null ? cadence : cadence.After(length);
        }

        if (isGap)
        {
            _notify(new(NoticeKind.Gap, reading.Time, Value: length.TotalHours));
        }

        // An amount after a gap is taken as one regular row's: the rows between are lost, with their amounts.
        var isOneRow = _logsAmounts && (isGap || before is null);
        var isReported = isOneRow && !double.IsNaN(reading[Signal.Distance]);
        if (isOneRow && cadence.Regular < length)
        {
            length = cadence.Regular;
        }

        ref var interval = ref _interval;
        interval.Totals.Clear();
        interval.Start = reading.Time - length;
        interval.End = reading.Time;
        interval.Voyage = reading.Voyage;
        interval.Findings = null;
        interval.Grain = length > gapLimit ? Period.Day : cadence.GrainOf(length);
        if (_sendsReports && _reports.IsImpossible(reading, length.TotalHours))
        {
            MeasureImpossibleRow(reading, gapLimit);
            return;
        }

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
        _finisher.Finish(ref interval, _instruments.Measure(reading, span, ref interval), _instruments.Now, span);

    private bool IsTimedReport(in Reading reading, Cadence cadence, TimeSpan gap) =>
        _hasStock || ReportTiming.StatedHours(reading) is not null || (_logsAmounts && (cadence.Regular > MaxLoggerInterval
            || (gap > TimeSpan.Zero && CoversGap(reading, gap))));

    private bool CoversGap(in Reading reading, TimeSpan gap)
    {
        var (figures, rowHours) = (_source.Sum(reading), MaxLoggerInterval.TotalHours);
        return _timing.NeedsMoreTime(figures, reading[Signal.Speed], rowHours, gap.TotalHours)
            || (!double.IsNaN(reading[Signal.Distance]) && _timing.FuelNeedsMoreTime(figures, rowHours, gap.TotalHours));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MeasureImpossibleRow(in Reading reading, TimeSpan gapLimit)
    {
        _interval.Kind = IntervalKind.Measured;
        _reports.Measure([reading], gapLimit + _interval.Length, follows: false, ref _interval);
        Emit(ref _interval);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void CloseReport(in Reading report, DateTime? before)
    {
        var elapsed = (report.Time - before)?.TotalHours;
        var hours = _timing.HoursOf(_source.Sum(report), report[Signal.Speed], ReportTiming.StatedHours(report), elapsed);
        if (hours < elapsed)
        {
            _notify(new(NoticeKind.Gap, report.Time, Value: elapsed.Value));
        }

        EmitReports([report], hours == elapsed ? before!.Value : report.Time.AddHours(-hours), report.Time, before);
    }

    // A timed reading at the very end of a reported date closes no time, yet its amounts count.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddToReportedDate(in Reading reading)
    {
        if (_logsAmounts)
        {
            _state.Reports.Add(reading);
        }
    }

    /// <summary>
    /// Reports of one date add up to one interval: the whole date, and the dates before it that they cover too.
    /// </summary>
    private void CloseDate()
    {
        if (_state.Reports is not [{ Time: var date } first, ..] reports)
        {
            return;
        }

        var (end, before) = (date + Day, _state.Until);
        var stated = reports.Count == 1 ? ReportTiming.StatedHours(first) : null;
        var hours =
            _logsAmounts ? _timing.HoursOf(_source.Sum(reports), first[Signal.Speed], stated, (end - before)?.TotalHours) : 0;
        var dates = Math.Max(1, Math.Floor((hours + 2) / 24));
        _state.Until = end;
        _state.IsAfterReport = true;
        EmitReports([.. reports], end.AddDays(-dates), end, before);
        _state.Cadence = Cadence.Every(Day);
        reports.Clear();
    }

    private void EmitReports(Reading[] reports, DateTime start, DateTime end, DateTime? before)
    {
        var whole = new Interval { Start = start, End = end, Grain = Period.Day };
        if (end > before)
        {
            _timing.Learn((end - before.Value).TotalHours);
        }

        _state.Cadence = Cadence.Every(TimeSpan.FromHours(_timing.OneReportHours));
        var gapLimit = _ship.GapLimit > Day ? _ship.GapLimit.Value : Cadence.Every(Day).GapLimit;
        _reports.Measure(reports, whole.Length > gapLimit ? whole.Length : gapLimit, follows: start == before, ref whole);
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

        public ReportMeter.State Reporting { get; init; } = new();
    }
}
