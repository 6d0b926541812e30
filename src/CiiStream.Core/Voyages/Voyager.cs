using CiiStream.Core.Geography;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Voyages;

/// <summary>
/// Adds a window for each voyage and each stay in port. Every interval is in exactly one of them, and passes on too.
/// </summary>
internal sealed class Voyager(Voyaging rules, Voyager.State state, IObserver<Interval> next) : Step<Interval, Interval>(next)
{
    private const double MakingWayKn = 3;

    public override void Take(ref Interval value)
    {
        Emit(ref value);
        var hours = value.Totals.UnderWaySeconds / 3600;
        var isMoving = value.Totals.CoveredSeconds > 0
            ? hours > 0 && value.Totals.DistanceNm >= MakingWayKn * hours
            : state.IsAtSea;
        if (value.Voyage is not null && value.Voyage != state.Open.Voyage)
        {
            Settle();
            Close(isAtSea: true);
        }
        else if (value.Voyage is null && state.Open.Voyage is not null && !isMoving)
        {
            Close(isAtSea: false);
        }

        if (value.Voyage is not null || state.Open.Voyage is not null)
        {
            Add(ref state.Open, value);
        }
        else
        {
            Find(value, isMoving);
        }
    }

    protected override void Flush()
    {
        Settle();
        Close(state.IsAtSea);
    }

    private static bool IsEmpty(in Interval sum) => sum.End == default;

    private static void Add(ref Interval sum, in Interval more)
    {
        sum.Start = IsEmpty(sum) ? more.Start : sum.Start;
        sum.Extend(more, more.End);
    }

    // A run or a stop waits as the turn until it is long enough to be a window of its own.
    private void Find(in Interval interval, bool isMoving)
    {
        state.LastMoved = isMoving ? interval.End : state.LastMoved;
        var hasStopped = interval.End - state.LastMoved >= rules.ShortestStop && !isMoving;
        if (state.IsAtSea ? isMoving : hasStopped)
        {
            Settle();
            Add(ref state.Open, interval);
            return;
        }

        Add(ref state.Turn, interval);
        if (state.IsAtSea ? hasStopped : state.Turn.Totals.DistanceNm >= rules.ShortestNm)
        {
            Close(!state.IsAtSea);
            Settle();
        }
    }

    private void Settle()
    {
        if (!IsEmpty(state.Turn))
        {
            Add(ref state.Open, state.Turn);
            state.Turn = default;
        }
    }

    /// <param name="isAtSea">Of the window that follows.</param>
    private void Close(bool isAtSea)
    {
        if (!IsEmpty(state.Open))
        {
            var isPortStay = !state.IsAtSea || state.Open.Totals.DistanceNm <= 0;
            var trip = new Trip(state.Open.Voyage, isPortStay, state.From);
            Emit(state.Open with { Grain = Period.Voyage, Kind = IntervalKind.Window, Trip = trip });
            state.From = state.Open.Position;
        }

        (state.Open, state.IsAtSea) = (default, isAtSea);
    }

    internal sealed class State
    {
        public Interval Open;

        /// <summary>A run that is not yet a voyage, or a stop that is not yet a stay.</summary>
        public Interval Turn;

        public bool IsAtSea { get; set; }

        public DateTime LastMoved { get; set; }

        public Position? From { get; set; }
    }
}
