using System.Diagnostics;

namespace CiiStream.Service.Compute;

/// <summary>
/// Has the unfinished windows of ships written when no reader asks for them: at once in a small or quiet fleet, and otherwise at
/// a
/// bounded rate.
/// </summary>
internal sealed class SavePacer(Backlog backlog)
{
    private const double MaxBurst = 20;

    private static readonly TimeSpan TimePerSave = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan MinAge = TimeSpan.FromSeconds(0.5);

    // A ship that goes on sending saves by itself within ten minutes.
    private static readonly TimeSpan MaxAge = TimeSpan.FromMinutes(11);

    private double _allowance = MaxBurst;
    private long _counted = Stopwatch.GetTimestamp();

    public void RequestDueSaves()
    {
        _allowance = Math.Min(MaxBurst, _allowance + (Stopwatch.GetElapsedTime(_counted) / TimePerSave));
        _counted = Stopwatch.GetTimestamp();
        var minAge = _allowance >= 1 ? MinAge : MaxAge;
        foreach (var (ship, age) in backlog.Unsaved.Where(each => each.Age >= minAge).OrderByDescending(each => each.Age))
        {
            if (_allowance < 1 && age < MaxAge)
            {
                return;
            }

            _allowance = Math.Max(0, _allowance - 1);
            backlog.RequestSave(ship);
        }
    }
}
