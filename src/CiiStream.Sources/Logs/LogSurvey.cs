using System.Runtime.InteropServices;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Logs;

/// <summary>The times that a ship's rows cover, and how far any lags one before it.</summary>
internal readonly record struct Extent(DateTime First, DateTime Last, TimeSpan Lateness)
{
    public static Extent At(DateTime time) => new(time, time, TimeSpan.Zero);

    /// <summary>This followed by <paramref name="later"/>, which may be older.</summary>
    public Extent Then(Extent later) => new(
        later.First < First ? later.First : First,
        later.Last > Last ? later.Last : Last,
        new(Math.Max(Math.Max(Lateness.Ticks, later.Lateness.Ticks), (Last - later.First).Ticks)));
}

/// <summary>What only a whole log can tell: its ships, the order of its rows, and the order of its days and months.</summary>
internal sealed record LogSurvey(IReadOnlyDictionary<string, Extent> Ships, DateOrder? DateOrder)
{
    /// <summary>Reads the times alone.</summary>
    /// <exception cref="InputException">A column is missing, or the dates can be read in two ways.</exception>
    public static LogSurvey Of(Func<TableReader> open, Fleet fleet, Ship? named, DateOrder? order = null)
    {
        using var table = open();
        var owners = new RowOwners(table, fleet, named);
        var readers = new LayoutReaders(table, fleet, order);
        var dates = new DateEvidence();
        var extents = new Dictionary<string, Extent>();
        while (table.MoveNext())
        {
            if (owners.Find(out _) is not { } ship || readers.For(ship) is not { Times: var times } || table.Damage is not null)
            {
                continue;
            }

            var time = times.Read();
            dates.Note(time, times, table);
            if (time.Refusal is null)
            {
                ref var extent = ref CollectionsMarshal.GetValueRefOrAddDefault(extents, ship.Id, out var isKnown);
                extent = isKnown ? extent.Then(Extent.At(time.Time)) : Extent.At(time.Time);
            }
        }

        var proven = dates.Verdict(mayRetry: order is null);
        return proven is null ? new(extents, order) : Of(open, fleet, named, proven);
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

        /// <summary>The order with which the log must be read again; null if it has been read rightly.</summary>
        public DateOrder? Verdict(bool mayRetry)
        {
            var (dayFirst, monthFirst) = (_proofs[(int)Layouts.DateOrder.Dmy], _proofs[(int)Layouts.DateOrder.Mdy]);
            DateOrder? shown = dayFirst == monthFirst ? null : dayFirst > monthFirst ? Layouts.DateOrder.Dmy : Layouts.DateOrder.Mdy;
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

            return _firstAmbiguity is null ? null : mayRetry && shown is not null ? shown : throw new InputException(_firstAmbiguity);
        }
    }
}
