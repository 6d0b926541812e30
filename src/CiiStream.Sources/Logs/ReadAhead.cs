using System.Collections.Concurrent;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;

namespace CiiStream.Sources.Logs;

/// <summary>Parses logs on a thread of its own, a few blocks ahead, so that even one file keeps two cores busy.</summary>
internal static class ReadAhead
{
    private const int Blocks = 4;
    private const int ReadingsInBlock = 512;

    /// <summary>Gives each usable row, in order, on the caller's thread.</summary>
    public static void Read(IEnumerable<LogFile> files, LogFile.ReadingHandler onReading, CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using BlockingCollection<Block> empty = [.. Enumerable.Range(0, Blocks).Select(_ => new Block())], filled = [];
        var parsing = Task.Factory.StartNew(
            () => Parse(files, empty, filled, stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        try
        {
            foreach (var block in filled.GetConsumingEnumerable(cancel))
            {
                foreach (ref var row in block.Rows.AsSpan(0, block.Count))
                {
                    onReading(row.Ship, row.Reading);
                }

                block.Count = 0;
                empty.Add(block, cancel);
            }

            parsing.GetAwaiter().GetResult();
        }
        finally
        {
            stop.Cancel();
            parsing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    private static void Parse(
        IEnumerable<LogFile> files, BlockingCollection<Block> empty, BlockingCollection<Block> filled, CancellationToken stop)
    {
        try
        {
            var block = empty.Take(stop);
            foreach (var file in files)
            {
                file.Read((Ship ship, in Reading reading) =>
                {
                    ref var row = ref block.Rows[block.Count++];
                    row.Ship = ship;
                    row.Reading = reading;
                    if (block.Count == ReadingsInBlock)
                    {
                        filled.Add(block, stop);
                        block = empty.Take(stop);
                    }
                }, stop);
            }

            filled.Add(block, stop);
        }
        finally
        {
            filled.CompleteAdding();
        }
    }

    private sealed class Block
    {
        public (Ship Ship, Reading Reading)[] Rows { get; } = new (Ship, Reading)[ReadingsInBlock];

        public int Count { get; set; }
    }
}
