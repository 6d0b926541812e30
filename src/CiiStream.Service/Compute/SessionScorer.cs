using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Service.Scoring;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>
/// The models of a run that outlives its sessions. They are leased for one session, and only if a day is scored.
/// </summary>
internal sealed class SessionScorer(Ship ship, ScorerFor scorerFor) : IDayScorer
{
    private Session? _db;
    private IDayScorer? _leased;

    public DayScore? Score(Window day, Action<Notice> notify) => (_leased ??= scorerFor(_db!, ship)).Score(day, notify);

    public T During<T>(Session db, Func<T> step)
    {
        _db = db;
        try
        {
            return step();
        }
        finally
        {
            (_leased as IDisposable)?.Dispose();
            _leased = null;
            _db = null;
        }
    }
}
