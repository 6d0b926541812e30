using System.Reactive.Linq;
using CiiStream.Core.Windows;

namespace CiiStream.App.Replays;

/// <summary>Plays event time at <paramref name="Factor"/> times the clock's speed.</summary>
internal sealed record Pace(double Factor, TimeProvider Clock)
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromHours(1);

    /// <summary>Blocks the source until each window is due. Time without data is not waited for.</summary>
    public IObservable<Window> Apply(IObservable<Window> windows, CancellationToken cancel) => Observable.Defer(() =>
    {
        var began = Clock.GetTimestamp();
        var played = TimeSpan.Zero;
        DateTime? reached = null;
        return windows.Do(window =>
        {
            var from = reached > window.Start ? reached.Value : window.Start;
            played += reached is not null && window.End > from ? (window.End - from) / Factor : TimeSpan.Zero;
            reached = reached > window.End ? reached : window.End;
            var wait = played - Clock.GetElapsedTime(began);
            while (wait > TimeSpan.Zero)
            {
                Task.Delay(wait < MaxWait ? wait : MaxWait, Clock, cancel).GetAwaiter().GetResult();
                wait = played - Clock.GetElapsedTime(began);
            }
        });
    });
}
