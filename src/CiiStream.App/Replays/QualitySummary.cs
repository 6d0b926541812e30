using System.Collections.Concurrent;
using CiiStream.Analysis.Reviews;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Sources.Logs;
using CiiStream.Sources.Weather;
using static System.FormattableString;

namespace CiiStream.App.Replays;

/// <summary>Collects the faults in the data, and prints a short summary after the replay.</summary>
internal sealed class QualitySummary
{
    private readonly ConcurrentDictionary<string, Dictionary<(NoticeKind Kind, string Subject), NoticeTotals>> _ships = [];
    private readonly ConcurrentDictionary<string, WeatherCoverage> _weather = [];
    private readonly ConcurrentDictionary<(string Ship, int Year), int> _daysToReview = [];

    /// <summary>The weather for one ship, which counts the readings that it matches.</summary>
    public IWeather? WeatherFor(Ship ship, IWeather? weather) =>
        weather is null ? null : _weather.GetOrAdd(ship.Id, new WeatherCoverage(weather));

    /// <summary>Notes a year's marked days. Other windows change nothing.</summary>
    public void Add(Window window)
    {
        if (window is { Period: Period.Year, DaysToReview: int days and > 0 })
        {
            _daysToReview[(window.Ship.Id, window.Start.Year)] = days;
        }
    }

    /// <summary>The handler for one ship's notices. Call it from one thread only.</summary>
    public Action<Notice> HandlerFor(Ship ship)
    {
        var byKind = _ships.GetOrAdd(ship.Id, _ => []);
        return notice =>
        {
            var key = (notice.Kind, notice.Subject);
            if (!byKind.TryGetValue(key, out var totals))
            {
                totals = new(notice);
                byKind[key] = totals;
            }

            totals.Add(notice);
        };
    }

    /// <summary>The summed rate of the meters that were rejected as too high for at least the given hours.</summary>
    public double RejectedTonnesPerHour(Ship ship, double hours) => (
        from meter in ship.Meters
        let run = _ships.GetValueOrDefault(ship.Id)?.GetValueOrDefault((NoticeKind.MissingValue, meter.Name))?.Refused ?? default
        where run.Count >= 5 && run.Hours >= hours
        select meter.TonnesPerUnit * (meter.Kind is MeterKind.Counter ? run.Rise / run.Hours : run.Sum / run.Count)).Sum();

    public void WriteTo(TextWriter text, IReadOnlyList<LogFile> files)
    {
        foreach (var file in files)
        {
            var rows = file.Rows;
            foreach (var refusal in rows.Refusals)
            {
                text.WriteLine($"Skipped {refusal}");
            }

            text.WriteLine(Invariant($"{file.Path}: {rows.Used + rows.Skipped:N0} rows read, {rows.Skipped:N0} skipped")
                + (rows.Skipped > rows.Refusals.Count ? $" (the first {rows.Refusals.Count} are listed)." : "."));
            if (rows.PassedOver > 0)
            {
                text.WriteLine(Invariant($"  {rows.PassedOver:N0} messages passed over: of other ships or kinds, or untimed."));
            }

            foreach (var warning in rows.Warnings)
            {
                text.WriteLine($"  {warning}");
            }

            if (rows.FirstUnreadableCell is { } cell)
            {
                text.WriteLine(Invariant($"  {rows.UnreadableCells:N0} unreadable cells taken as missing. The first: {cell}"));
            }
        }

        foreach (var (id, byKind) in _ships.OrderBy(ship => ship.Key, StringComparer.Ordinal))
        {
            var repairs = byKind.Where(each =>
                each.Key.Kind is NoticeKind.MissingValue or NoticeKind.CounterJump or NoticeKind.PositionJump);
            text.WriteLine(Invariant($"{id}: {repairs.Sum(each => each.Value.Count):N0} values repaired or missing."));
            foreach (var totals in byKind.OrderBy(each => each.Key.Kind).Select(each => each.Value))
            {
                text.WriteLine($"  {Vocabulary.Printable(totals.ToString())}");
            }

            if (byKind.Values.Any(totals => totals.SuggestsSwappedDates))
            {
                text.WriteLine("  Day and month look swapped: the jumps come at midnight on days 1 to 13. Check the dates.");
            }

            if (_weather.GetValueOrDefault(id)?.Warning is { } warning)
            {
                text.WriteLine($"  {warning}");
            }

            foreach (var ((_, year), days) in _daysToReview.Where(each => each.Key.Ship == id).OrderBy(each => each.Key.Year))
            {
                text.WriteLine(Invariant($"  {year} has {ReviewText.DaysToReview(days)}, so its rating may be wrong. ")
                    + "ciistream review lists them.");
            }
        }
    }

    private sealed class NoticeTotals(Notice first)
    {
        private double _sum;
        private Notice _last;
        private long _atSwappedMidnights;

        public long Count { get; private set; }

        /// <summary>
        /// Only the first twelve days of a month can be swapped. Sorted by date, such a log jumps where they begin and end. One
        /// month has 13 such midnights, so a counter that is reset daily cannot reach the count.
        /// </summary>
        public bool SuggestsSwappedDates => first.Kind is NoticeKind.PositionJump or NoticeKind.CounterJump
            && _atSwappedMidnights > 13 && _atSwappedMidnights >= 0.8 * Count;

        /// <summary>Totals of the positive values that are not sentinels and came within a day of the one before.</summary>
        public (long Count, double Sum, double Rise, double Hours) Refused { get; private set; }

        public void Add(in Notice notice)
        {
            Count++;
            _sum += notice.Value;
            _atSwappedMidnights += notice.Time is { Day: <= 13, Hour: <= 1 } ? 1 : 0;
            if (notice.Value > 0 && !Signals.IsSentinel(notice.Value))
            {
                var rise = Math.Max(0, notice.Value - _last.Value);
                var hours = (notice.Time - _last.Time).TotalHours;
                _last = notice;
                if (hours <= 25)
                {
                    Refused = (Refused.Count + 1, Refused.Sum + notice.Value, Refused.Rise + rise, Refused.Hours + hours);
                }
            }
        }

        public override string ToString() => first.Kind switch
        {
            NoticeKind.Unpaired =>
                Invariant($"{_sum:#,0.###} {first.Subject} left out of the CII, the first at {FieldValue.Iso(first.Time)}"),
            _ when Count == 1 => $"{first}",
            NoticeKind.Gap => Invariant($"{Count:N0} gaps, {_sum:#,0.#} hours in all. The first, {first}"),
            NoticeKind.CounterJump => Invariant($"{Count:N0} jumps of {first.Subject}. The first, {first}"),
            _ => Invariant($"{Count:N0} times, first {first}"),
        };
    }
}
