using System.Collections.Concurrent;

namespace CiiStream.Sources.Weather;

/// <summary>The pieces of weather files that were read last, up to a size. Any thread may use it.</summary>
internal sealed class BlockCache(long maxBytes = 2L * BlockCache.MaxBlockBytes)
{
    public const int MaxBlockBytes = 256 << 20;

    private const int Overhead = 128;

    private readonly ConcurrentDictionary<(object Owner, long Index), Array> _blocks = [];
    private readonly Queue<((object, long) Key, long Bytes)> _oldestFirst = [];
    private readonly Lock _gate = new();

    public long Bytes { get; private set; }

    public T[]? Find<T>(object owner, long index) => _blocks.TryGetValue((owner, index), out var block) ? (T[])block : null;

    public T[] Add<T>(object owner, long index, T[] block) where T : unmanaged
    {
        lock (_gate)
        {
            if (_blocks.TryAdd((owner, index), block))
            {
                var bytes = (long)Buffer.ByteLength(block) + Overhead;
                _oldestFirst.Enqueue(((owner, index), bytes));
                Bytes += bytes;
            }

            while (Bytes > maxBytes && _oldestFirst.TryDequeue(out var oldest))
            {
                _blocks.TryRemove(oldest.Key, out _);
                Bytes -= oldest.Bytes;
            }

            return block;
        }
    }
}
