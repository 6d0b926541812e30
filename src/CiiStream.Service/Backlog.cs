using System.Threading.Channels;
using CiiStream.Core.Ships;

namespace CiiStream.Service;

/// <summary>The ships whose results lag their journal. Each is queued once, however many batches arrive.</summary>
internal sealed class Backlog(TimeProvider clock)
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(10);

    private readonly Lock _gate = new();
    private readonly Dictionary<string, (Turn? Running, Turn? Next)> _ships = [];
    private readonly Channel<Ship> _due = Channel.CreateUnbounded<Ship>();

    /// <summary>How many ships lag, and the longest lag.</summary>
    public (int Ships, TimeSpan Lag) Size => Turns() is { Count: > 0 } turns
        ? (turns.Count, turns.Max(each => clock.GetElapsedTime((each.Running ?? each.Next)!.Since)))
        : default;

    public void Add(Ship ship)
    {
        lock (_gate)
        {
            var (running, next) = _ships.GetValueOrDefault(ship.Id);
            _ships[ship.Id] = (running, next ?? new(clock.GetTimestamp()));
            if (running is null && next is null)
            {
                _due.Writer.TryWrite(ship);
            }
        }
    }

    /// <summary>Ends when the results show all that the ship had delivered before the call, or after ten seconds.</summary>
    public Task SettledAsync(Ship ship)
    {
        lock (_gate)
        {
            return WaitWithTimeoutAsync(_ships.TryGetValue(ship.Id, out var turns) ? Last(turns) : Task.CompletedTask);
        }
    }

    /// <summary>As <see cref="SettledAsync(Ship)"/>, for every ship.</summary>
    public Task SettledAsync() => WaitWithTimeoutAsync(Task.WhenAll(Turns().Select(Last)));

    /// <summary>Processes queued ships until it is cancelled. No ship is processed by two callers at once.</summary>
    public async Task WorkAsync(Func<Ship, Task> bringUpToDate, CancellationToken stop)
    {
        await foreach (var ship in _due.Reader.ReadAllAsync(stop))
        {
            lock (_gate)
            {
                _ships[ship.Id] = (_ships[ship.Id].Next, null);
            }

            await bringUpToDate(ship);
            lock (_gate)
            {
                _ships.Remove(ship.Id, out var turns);
                turns.Running!.SetResult();
                if (turns.Next is not null)
                {
                    _ships[ship.Id] = (null, turns.Next);
                    _due.Writer.TryWrite(ship);
                }
            }
        }
    }

    private static Task Last((Turn? Running, Turn? Next) turns) => (turns.Next ?? turns.Running)!.Task;

    private async Task WaitWithTimeoutAsync(Task settled) =>
        await settled.WaitAsync(MaxWait, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private List<(Turn? Running, Turn? Next)> Turns()
    {
        lock (_gate)
        {
            return [.. _ships.Values];
        }
    }

    private sealed class Turn(long since) : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public long Since => since;
    }
}
