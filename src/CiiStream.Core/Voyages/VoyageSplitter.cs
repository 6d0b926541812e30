using CiiStream.Core.Windows;

namespace CiiStream.Core.Voyages;

/// <summary>
/// Finds voyages and stays in port, and adds a window for each day's part of one. Only the last part has a trip. Every interval
/// belongs to exactly one part, and is also passed on.
/// </summary>
internal sealed class VoyageSplitter(VoyageSettings rules, VoyageSplitter.State state, IObserver<Interval> next)
    : Step<Interval, Interval>(next)
{
    private const double MakingWayKn = 3;

    public override void Take(ref Interval value)
    {
        Emit(ref value);
        if (state.Open.End > state.Open.Start && value.Start.Date > state.Open.Start.Date)
        {
            EmitPart();
        }

        var hours = value.Totals.UnderWaySeconds / 3600;
        var isMoving = value.Totals.CoveredSeconds > 0
            ? hours > 0 && value.Totals.DistanceNm >= MakingWayKn * hours
            : state.IsAtSea;
        if (value.Voyage is not null && value.Voyage != state.Open.Voyage)
        {
            MergePending();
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
            SplitByMovement(value, isMoving);
        }
    }

    protected override void Flush()
    {
        MergePending();
        Close(state.IsAtSea);
    }

    private static bool IsEmpty(in Interval sum) => sum.End == default;

    private static void Add(ref Interval sum, in Interval more)
    {
        if (IsEmpty(sum))
        {
            sum.Start = more.Start;
        }

        sum.Extend(more, more.End);
    }

    // A run or a stop is held in State.Turn until it is long enough to be a window of its own.
    private void SplitByMovement(in Interval interval, bool isMoving)
    {
        if (isMoving)
        {
            state.LastMoved = interval.End;
        }

        var hasStopped = interval.End - state.LastMoved >= rules.ShortestStop && !isMoving;
        if (state.IsAtSea ? isMoving : hasStopped)
        {
            MergePending();
            Add(ref state.Open, interval);
            return;
        }

        Add(ref state.Turn, interval);
        if (state.IsAtSea ? hasStopped : state.Turn.Totals.DistanceNm >= rules.ShortestNm)
        {
            Close(!state.IsAtSea);
            MergePending();
        }
    }

    private void EmitPart()
    {
        Emit(state.Open with { Grain = Period.Voyage, Kind = IntervalKind.Window });
        state.Open = new() { Start = state.Open.End, End = state.Open.End, Voyage = state.Open.Voyage };
    }

    private void MergePending()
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
            var trip = new Trip(state.Open.Voyage, IsPortStay: !state.IsAtSea, From: null);
            Emit(state.Open with { Grain = Period.Voyage, Kind = IntervalKind.Window, Trip = trip });
        }

        state.Open = default;
        state.IsAtSea = isAtSea;
    }

    internal sealed class State
    {
        public Interval Open;

        /// <summary>A run that is not yet a voyage, or a stop that is not yet a stay.</summary>
        public Interval Turn;

        public bool IsAtSea { get; set; }

        public DateTime LastMoved { get; set; }
    }
}
