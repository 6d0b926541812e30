using CiiStream.Core.Geography;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Voyages;

/// <summary>
/// Adds up the daily parts that <see cref="VoyageSplitter"/> gives into whole voyages. Other windows pass through.
/// </summary>
internal sealed class VoyageJoiner(VoyageJoiner.State state, IObserver<Interval> next) : Step<Interval, Interval>(next)
{
    public override void Take(ref Interval value)
    {
        if (value.Grain is not Period.Voyage)
        {
            Emit(ref value);
            return;
        }

        var whole = state.Open ?? new() { Start = value.Start, Grain = Period.Voyage, Kind = IntervalKind.Window };
        whole.Extend(value, value.End);
        state.Open = value.Trip is null ? whole : null;
        if (value.Trip is { } trip)
        {
            whole.Trip = new(trip.Name, trip.IsPortStay || whole.Totals.DistanceNm <= 0, state.From);
            state.From = whole.Position;
            Emit(ref whole);
        }
    }

    internal sealed class State
    {
        public Interval? Open { get; set; }

        /// <summary>Where the previous voyage or stay ended.</summary>
        public Position? From { get; set; }
    }
}
