using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>The times that a ship's rows cover, and the most by which a row is older than one before it.</summary>
internal readonly record struct TimeExtent(DateTime First, DateTime Last, TimeSpan Lateness)
{
    public static TimeExtent At(DateTime time) => new(time, time, TimeSpan.Zero);

    /// <summary>This followed by <paramref name="later"/>, which may be older.</summary>
    public TimeExtent Then(TimeExtent later) => new(
        later.First < First ? later.First : First,
        later.Last > Last ? later.Last : Last,
        new(Math.Max(Math.Max(Lateness.Ticks, later.Lateness.Ticks), (Last - later.First).Ticks)));
}

/// <summary>What takes a pass over the whole log to find: its ships, the order of its rows, and its date order.</summary>
internal sealed record LogSurvey(IReadOnlyDictionary<string, TimeExtent> Ships, DateOrder? DateOrder)
{
    /// <summary>Which of its ship's sources the log is; for a log of several ships, null.</summary>
    public int? Source { get; private init; }

    private HashSet<string>? NewestFirst { get; init; }

    /// <summary>The timed rows of each ship that has bare dates too.</summary>
    private Dictionary<string, TimeExtent> TimedAmongDates { get; init; } = [];

    /// <summary>Reads the times, and reads them again if the first pass changes how they are interpreted.</summary>
    /// <exception cref="InputException">A column is missing, or the dates can be read in two ways.</exception>
    public static LogSurvey Of(Func<TableReader> open, Fleet fleet, Ship? named)
    {
        var survey = Read(open, fleet, named, null);
        survey = survey.DateOrder is null ? survey : Read(open, fleet, named, survey with { TimedAmongDates = [] });
        return survey.TimedAmongDates.Count == 0 ? survey : survey with { Ships = Read(open, fleet, named, survey).Ships };
    }

    /// <summary>A quick survey of one ship's log whose bytes show it to be sorted; else null. It consumes the table.</summary>
    public static LogSurvey? OfSorted(CsvReader table, Stream bytes, Fleet fleet, Ship? named)
    {
        if (new RowShipResolver(table, fleet, named).ShipOfAllRows is not { } ship || !table.MoveNext()
            || table.Damage is not null)
        {
            return null;
        }

        var rows = new LayoutReaders(table, fleet, null).For(ship);
        var first = rows.Times.Read();
        var text = table[0].ToString();
        return rows.Times.IsFirstCellOnly && first.Refusal is null && SortedLogCheck.LastOf(bytes, text) is { } last
            && Timestamp.Parse(last)?.ToUtc(null) - Timestamp.Parse(text)?.ToUtc(null) is { } length
            ? new(new Dictionary<string, TimeExtent> { [ship.Id] = new(first.Time, first.Time + length, TimeSpan.Zero) }, null)
            {
                Source = rows.Source,
            }
            : null;
    }

    public bool IsNewestFirst(Ship ship) => NewestFirst?.Contains(ship.Id) ?? false;

    /// <summary>The ship's layout, with its unset options filled in from the log.</summary>
    public Layout Complete(Layout layout, Ship ship) => layout with
    {
        DateOrder = layout.DateOrder ?? DateOrder,
        TimedSpan = TimedAmongDates.TryGetValue(ship.Id, out var timed) ? (timed.First.Date, timed.Last.AddDays(1).Date) : null,
    };

    private static LogSurvey Read(Func<TableReader> open, Fleet fleet, Ship? named, LogSurvey? known)
    {
        using var table = open();
        var owners = new RowShipResolver(table, fleet, named);
        var readers = new LayoutReaders(table, fleet, known);
        var dates = new DateEvidence();
        var ships = new Dictionary<string, ShipTimes>();
        ShipTimes? seen = null;
        while (table.MoveNext())
        {
            if (owners.Find(out _) is not { } ship || readers.For(ship) is not { } rows || table.Damage is not null)
            {
                continue;
            }

            var time = rows.Times.Read();
            dates.Note(time, rows.Times, table);
            if (time.Refusal is not null)
            {
                continue;
            }

            if (!ReferenceEquals(seen?.Ship, ship) && !ships.TryGetValue(ship.Id, out seen))
            {
                seen = new(ship, time.Time);
                ships[ship.Id] = seen;
            }

            seen.Note(time);
        }

        var order = dates.OrderForRetry(mayRetry: known is null) ?? known?.DateOrder;
        return new(ships.ToDictionary(ship => ship.Key, ship => ship.Value.All), order)
        {
            Source = ships.Count == 1 ? readers.For(fleet.Choose(ships.Keys.Single())).Source : null,
            NewestFirst = [.. ships.Where(ship => ship.Value.IsNewestFirst).Select(ship => ship.Key)],
            TimedAmongDates = ships.Where(ship => ship.Value is { HasDates: true, Timed: not null })
                .ToDictionary(ship => ship.Key, ship => ship.Value.Timed!.Value),
        };
    }

    private sealed class ShipTimes(Ship ship, DateTime first)
    {
        private DateTime _firstTimed = DateTime.MaxValue;
        private DateTime _lastTimed;
        private ArrivalOrder _order;

        public Ship Ship => ship;

        public TimeExtent All { get; private set; } = TimeExtent.At(first);

        public TimeExtent? Timed => _firstTimed <= _lastTimed ? new(_firstTimed, _lastTimed, default) : null;

        public bool HasDates { get; private set; }

        public bool IsNewestFirst => _order.IsNewestFirst;

        public void Note(in ParsedTime parsed)
        {
            var time = parsed.Time;
            _order.Add(time);
            All = time >= All.Last ? All with { Last = time } : All.Then(TimeExtent.At(time));
            if (parsed.IsDate)
            {
                HasDates = true;
            }
            else
            {
                _firstTimed = time < _firstTimed ? time : _firstTimed;
                _lastTimed = time > _lastTimed ? time : _lastTimed;
            }
        }
    }

    private sealed class DateEvidence
    {
        private readonly int[] _proofs = new int[2];
        private readonly string?[] _firstProof = new string?[2];
        private DateOrder? _stated;
        private string? _firstAmbiguity;

        public void Note(in ParsedTime time, RowTimes times, TableReader table)
        {
            _firstAmbiguity ??= time.IsAmbiguous ? time.Refusal : null;
            if (times.ProvenOrder is { } order)
            {
                _proofs[(int)order]++;
                _firstProof[(int)order] ??= table.Place();
                _stated = times.StatedOrder;
            }
        }

        /// <summary>The order with which the log must be read again; null if it has been read correctly.</summary>
        public DateOrder? OrderForRetry(bool mayRetry)
        {
            var dayFirst = _proofs[(int)Layouts.DateOrder.Dmy];
            var monthFirst = _proofs[(int)Layouts.DateOrder.Mdy];
            DateOrder? shown = dayFirst == monthFirst ? null
                : dayFirst > monthFirst ? Layouts.DateOrder.Dmy : Layouts.DateOrder.Mdy;
            if (_stated is null && dayFirst > 0 && monthFirst > 0)
            {
                throw new InputException($"{_firstProof[0]}: the day comes first here, and the month at {_firstProof[1]}. "
                    + "Set date_order = \"dmy\" or \"mdy\" in the layout, and mend the other rows.");
            }

            if (_stated is { } stated && shown is { } other && stated != other)
            {
                throw new InputException($"{_firstProof[(int)other]}: the dates are in the order \"{other.Name()}\", "
                    + $"and the layout says \"{stated.Name()}\". Change its date_order.");
            }

            if (_firstAmbiguity is null)
            {
                return null;
            }

            if (!mayRetry || shown is null)
            {
                throw new InputException(_firstAmbiguity);
            }

            return shown;
        }
    }
}
