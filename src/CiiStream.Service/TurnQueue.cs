using System.Threading.Channels;
using CiiStream.Core.Ships;

namespace CiiStream.Service;

/// <summary>Ships that wait for a turn. Each is queued once however often it is added, and has one turn at a time.</summary>
internal sealed class TurnQueue(TimeProvider clock)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Entry> _entries = [];
    private readonly LinkedList<Entry> _due = [];

    // One item for each entry in the list above.
    private readonly Channel<bool> _dueSignals = Channel.CreateUnbounded<bool>();

    /// <summary>Each ship that is waiting or has its turn, with the time since it was added.</summary>
    public List<(Ship Ship, TimeSpan Lag)> Ships()
    {
        lock (_gate)
        {
            return [.. _entries.Values.Select(entry => (entry.Ship, clock.GetElapsedTime((entry.Running ?? entry.Next)!.Since)))];
        }
    }

    public bool Contains(Ship ship)
    {
        lock (_gate)
        {
            return _entries.ContainsKey(ship.Id);
        }
    }

    public void Add(Ship ship)
    {
        lock (_gate)
        {
            if (!_entries.TryGetValue(ship.Id, out var entry))
            {
                entry = new(ship);
                _entries[ship.Id] = entry;
                Enqueue(entry);
            }

            entry.Next ??= new(clock.GetTimestamp());
        }
    }

    /// <summary>
    /// Ends when a turn that began after the latest <see cref="Add"/> is over. An urgent ship goes first until then.
    /// </summary>
    public Task DoneAsync(Ship ship, bool isUrgent)
    {
        lock (_gate)
        {
            if (!_entries.TryGetValue(ship.Id, out var entry))
            {
                return Task.CompletedTask;
            }

            entry.IsUrgent |= isUrgent;
            if (isUrgent && entry.Place is { List: not null } place)
            {
                _due.Remove(place);
                _due.AddFirst(place);
            }

            return (entry.Next ?? entry.Running)!.Task;
        }
    }

    /// <summary>Gives turns until it is cancelled. A step that returns false is continued after the other ships' steps.</summary>
    public async Task WorkAsync(Func<Ship, Task<bool>> step, CancellationToken stop)
    {
        while (true)
        {
            await _dueSignals.Reader.ReadAsync(stop);
            var entry = Dequeue();
            End(entry, await step(entry.Ship));
        }
    }

    private void Enqueue(Entry entry)
    {
        entry.Place = entry.IsUrgent ? _due.AddFirst(entry) : _due.AddLast(entry);
        _dueSignals.Writer.TryWrite(true);
    }

    private Entry Dequeue()
    {
        lock (_gate)
        {
            var entry = _due.First!.Value;
            _due.RemoveFirst();
            if (entry.Running is null)
            {
                entry.Running = entry.Next;
                entry.Next = null;
            }

            return entry;
        }
    }

    private void End(Entry entry, bool isDone)
    {
        lock (_gate)
        {
            if (isDone)
            {
                entry.Running!.SetResult();
                entry.Running = null;
                entry.IsUrgent &= entry.Next is not null;
            }

            if ((entry.Running ?? entry.Next) is null)
            {
                _entries.Remove(entry.Ship.Id);
            }
            else
            {
                Enqueue(entry);
            }
        }
    }

    private sealed class Entry(Ship ship)
    {
        public Ship Ship => ship;

        public Turn? Running { get; set; }

        public Turn? Next { get; set; }

        public bool IsUrgent { get; set; }

        public LinkedListNode<Entry>? Place { get; set; }
    }

    private sealed class Turn(long since) : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public long Since => since;
    }
}
