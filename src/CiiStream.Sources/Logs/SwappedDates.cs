using static System.FormattableString;

namespace CiiStream.Sources.Logs;

/// <summary>Finds rows whose dates leap by weeks, but would follow each other if day and month changed places.</summary>
internal sealed class SwappedDates
{
    private const int MinLeaps = 2;
    private const int MinLeapDays = 10;
    private const int MaxStepDays = 3;

    private DateTime _previous;
    private int _leaps;
    private int _explainedLeaps;
    private (DateTime From, DateTime To) _first;

    public string? Warning => _explainedLeaps < MinLeaps || 2 * _explainedLeaps <= _leaps ? null
        : Invariant($"Day and month look swapped: the dates leap {_explainedLeaps:N0} times, first from ")
            + Invariant($"{_first.From:d MMMM yyyy} to {_first.To:d MMMM yyyy}. Check date_order, and how the file was saved.");

    /// <summary>Takes the times in the order of the rows.</summary>
    public void Note(DateTime time)
    {
        if (Math.Abs(time.Ticks - _previous.Ticks) > MinLeapDays * TimeSpan.TicksPerDay && _previous != default)
        {
            NoteLeap(_previous, time);
        }

        _previous = time;
    }

    private static DateTime Swap(DateTime time) => time.Day <= 12 ? new(time.Year, time.Day, time.Month) : time.Date;

    private static bool FollowWhenSwapped(DateTime from, DateTime to) => Math.Abs((Swap(to) - Swap(from)).Days) <= MaxStepDays;

    // A log in local time changes its date up to half a day from midnight UTC.
    private void NoteLeap(DateTime from, DateTime to)
    {
        _leaps++;
        if (FollowWhenSwapped(from, to) || FollowWhenSwapped(from.AddHours(-12), to.AddHours(12)))
        {
            _first = _explainedLeaps == 0 ? (from, to) : _first;
            _explainedLeaps++;
        }
    }
}
