using System.Collections.Concurrent;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;

namespace CiiStream.Sources.Logs;

/// <summary>Parses logs on a thread of its own, a few blocks ahead, so that even one file keeps two cores busy.</summary>
internal sealed class ReadAhead : IDisposable
{
    private const int Blocks = 4;
    private const int ReadingsInBlock = 512;

    private readonly BlockingCollection<Block> _empty = [.. Enumerable.Range(0, Blocks).Select(_ => new Block())];
    private readonly BlockingCollection<Block> _filled = [];
    private readonly CancellationTokenSource _stop;
    private readonly Task _parsing;
    private Block _block = new();
    private int _at;

    private ReadAhead(IEnumerable<LogFile> files, CancellationToken cancel)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        _parsing = Task.Factory.StartNew(
            () => Parse(files, _stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private ref (Ship Ship, Reading Reading) Current => ref _block.Rows[_at];

    /// <summary>
    /// Gives each usable row on the caller's thread: those of one series of files in order, and the series by time.
    /// </summary>
    public static void Read(IEnumerable<IEnumerable<LogFile>> series, LogFile.ReadingHandler onReading, CancellationToken cancel)
    {
        List<ReadAhead> all = [.. series.Select(files => new ReadAhead(files, cancel))];
        try
        {
            for (var open = all.FindAll(reader => reader.MoveNext()); open.Count > 0;)
            {
                var earliest = open[0];
                for (var i = 1; i < open.Count; i++)
                {
                    earliest = open[i].Current.Reading.Time < earliest.Current.Reading.Time ? open[i] : earliest;
                }

                onReading(earliest.Current.Ship, ref earliest.Current.Reading);
                if (!earliest.MoveNext())
                {
                    open.Remove(earliest);
                }
            }
        }
        finally
        {
            all.ForEach(reader => reader.Dispose());
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _parsing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        _stop.Dispose();
        _empty.Dispose();
        _filled.Dispose();
    }

    private bool MoveNext()
    {
        for (_at++; _at >= _block.Count; _at = 0)
        {
            _block.Count = 0;
            _empty.Add(_block);
            if (!_filled.TryTake(out _block!, Timeout.Infinite, _stop.Token))
            {
                _parsing.GetAwaiter().GetResult();
                return false;
            }
        }

        return true;
    }

    private void Parse(IEnumerable<LogFile> files, CancellationToken stop)
    {
        try
        {
            var block = _empty.Take(stop);
            foreach (var file in files)
            {
                file.Read((Ship ship, ref Reading reading) =>
                {
                    ref var row = ref block.Rows[block.Count++];
                    row.Ship = ship;
                    row.Reading.CopyFrom(reading);
                    if (block.Count == ReadingsInBlock)
                    {
                        _filled.Add(block, stop);
                        block = _empty.Take(stop);
                    }
                }, stop);
            }

            _filled.Add(block, stop);
        }
        finally
        {
            _filled.CompleteAdding();
        }
    }

    private sealed class Block
    {
        public (Ship Ship, Reading Reading)[] Rows { get; } = new (Ship, Reading)[ReadingsInBlock];

        public int Count { get; set; }
    }
}
