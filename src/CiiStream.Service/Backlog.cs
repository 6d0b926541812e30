using System.Collections.Concurrent;
using System.Diagnostics;
using CiiStream.Core.Ships;

namespace CiiStream.Service;

/// <summary>The ships whose stored results lag their journal, and why.</summary>
internal sealed class Backlog(TimeProvider clock)
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(10);

    // A backlog that trickles in is taken in few passes, whatever its order.
    private static readonly TimeSpan MinTimeBetweenPasses = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, (Ship Ship, long Since)> _unsaved = [];
    private readonly ConcurrentDictionary<string, bool> _saveRequests = [];
    private readonly Lock _gate = new();
    private readonly Dictionary<string, long> _passEnded = [];
    private readonly Dictionary<string, Ship> _postponed = [];

    /// <summary>Ships with a new delivery. A turn here is always short.</summary>
    public TurnQueue Live { get; } = new(clock);

    /// <summary>Ships with late data, a bulk of data or changed settings, which are recomputed in slices.</summary>
    public TurnQueue Late { get; } = new(clock);

    /// <summary>How many ships lag, and the longest lag.</summary>
    public (int Ships, TimeSpan Lag) Size => Lagging() is { Count: > 0 } ships
        ? (ships.DistinctBy(each => each.Ship.Id).Count(), ships.Max(each => each.Lag))
        : default;

    /// <summary>The ships whose unfinished windows are older than their readings, with the time since they were not.</summary>
    public IEnumerable<(Ship Ship, TimeSpan Age)> Unsaved =>
        _unsaved.Select(each => (each.Value.Ship, Stopwatch.GetElapsedTime(each.Value.Since)));

    /// <summary>Call after a change to the ship's journal or work is on disk.</summary>
    public void Add(Ship ship) => Live.Add(ship);

    /// <summary>Ends when the results show all that the ship had delivered before the call, or after ten seconds.</summary>
    public Task SettledAsync(Ship ship) => WithTimeoutAsync(SettleAsync(ship, isUrgent: true));

    /// <summary>As <see cref="SettledAsync(Ship)"/>, for every ship.</summary>
    public Task SettledAsync() => WithTimeoutAsync(Task.WhenAll(Lagging().Select(each => each.Ship)
        .Concat(Unsaved.Select(each => each.Ship))
        .DistinctBy(ship => ship.Id).Select(ship => SettleAsync(ship, isUrgent: false))));

    /// <summary>As <see cref="SettledAsync(Ship)"/>, without waiting for a recomputation of the ship's past.</summary>
    public Task LiveSettledAsync(Ship ship) => WithTimeoutAsync(SaveAsync(ship, isUrgent: true));

    public void RequestSave(Ship ship)
    {
        _saveRequests[ship.Id] = true;
        Live.Add(ship);
    }

    public bool TakeSaveRequest(Ship ship) => _saveRequests.TryRemove(ship.Id, out _);

    public void MarkUnsaved(Ship ship) => _unsaved.TryAdd(ship.Id, (ship, Stopwatch.GetTimestamp()));

    public void MarkSaved(Ship ship) => _unsaved.TryRemove(ship.Id, out _);

    public void AddLate(Ship ship)
    {
        lock (_gate)
        {
            if (_passEnded.ContainsKey(ship.Id))
            {
                _postponed[ship.Id] = ship;
            }
            else
            {
                Late.Add(ship);
            }
        }
    }

    public void MarkPassEnded(Ship ship)
    {
        lock (_gate)
        {
            _passEnded[ship.Id] = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Queues the passes that have been postponed long enough.</summary>
    public void ReleasePostponed()
    {
        lock (_gate)
        {
            _passEnded.Where(each => Stopwatch.GetElapsedTime(each.Value) >= MinTimeBetweenPasses).ToList()
                .ForEach(each => Release(each.Key));
        }
    }

    private void Release(string id)
    {
        _passEnded.Remove(id);
        if (_postponed.Remove(id, out var ship))
        {
            Late.Add(ship);
        }
    }

    // In the order in which a ship moves through them, so that none is missed.
    private List<(Ship Ship, TimeSpan Lag)> Lagging()
    {
        var live = Live.Ships();
        lock (_gate)
        {
            return [.. live, .. _postponed.Values.Select(ship => (ship, TimeSpan.Zero)), .. Late.Ships()];
        }
    }

    private async Task SettleAsync(Ship ship, bool isUrgent)
    {
        await SaveAsync(ship, isUrgent);
        lock (_gate)
        {
            if (_postponed.ContainsKey(ship.Id))
            {
                Release(ship.Id);
            }
        }

        await Late.DoneAsync(ship, isUrgent);
    }

    private Task SaveAsync(Ship ship, bool isUrgent)
    {
        if (Live.Contains(ship) || _unsaved.ContainsKey(ship.Id))
        {
            RequestSave(ship);
        }

        return Live.DoneAsync(ship, isUrgent);
    }

    private async Task WithTimeoutAsync(Task settled) =>
        await settled.WaitAsync(MaxWait, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
