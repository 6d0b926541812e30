using System.Threading.Channels;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Storage.Influx;

/// <summary>
/// Sends windows to InfluxDB in the background, in order. A batch is whatever was queued while the one before was being sent, so
/// a fast source fills its batches and a slow one is not delayed. The first lasting failure ends the writing.
/// </summary>
internal sealed class InfluxWriter : IAsyncDisposable
{
    public const int MaxQueuedLines = 2 * InfluxConnection.MaxBatchLines;

    private readonly Channel<string> _queue = Channel.CreateBounded<string>(MaxQueuedLines);
    private readonly InfluxConnection _connection;
    private readonly WindowPoints _points;
    private readonly CancellationTokenSource _stop;
    private readonly Task _sending;
    private long _pointsWritten;

    /// <exception cref="Core.InputException">A ship or grade has a name that InfluxDB cannot hold.</exception>
    public InfluxWriter(InfluxConnection connection, IReadOnlyCollection<Ship> ships, CancellationToken cancel = default)
    {
        _connection = connection;
        _connection.Warn = warning => Warn?.Invoke(warning);
        _points = new(ships);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        _sending = Task.Run(SendAllAsync, CancellationToken.None);
    }

    /// <summary>For how long a batch is tried again after its first failure.</summary>
    public TimeSpan RetryPeriod { get; init; } = TimeSpan.FromSeconds(15);

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Called, from another thread, when an outage begins or the server is not supported.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>The points that the server has confirmed.</summary>
    public long PointsWritten => Interlocked.Read(ref _pointsWritten);

    /// <summary>Callable from any thread. Blocks while the queue is full.</summary>
    /// <exception cref="IOException">An earlier point could not be written.</exception>
    public void Write(Window window)
    {
        foreach (var line in _points.Lines(window))
        {
            while (!_queue.Writer.TryWrite(line))
            {
                if (!_queue.Writer.WaitToWriteAsync().AsTask().GetAwaiter().GetResult())
                {
                    _sending.GetAwaiter().GetResult();
                    throw new InvalidOperationException("The writer has been completed.");
                }
            }
        }
    }

    /// <summary>Ends once every point is stored.</summary>
    /// <exception cref="IOException">A point could not be written.</exception>
    public Task CompleteAsync()
    {
        _queue.Writer.TryComplete();
        return _sending;
    }

    /// <summary>Drops what is still queued. The connection stays open.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private async Task SendAllAsync()
    {
        try
        {
            List<string> batch = [];
            while (await _queue.Reader.WaitToReadAsync(_stop.Token))
            {
                while (batch.Count < InfluxConnection.MaxBatchLines && _queue.Reader.TryRead(out var line))
                {
                    batch.Add(line);
                }

                await SendAsync(batch);
                Interlocked.Add(ref _pointsWritten, batch.Count);
                batch.Clear();
            }
        }
        catch (InfluxRequestException failure)
        {
            throw new InfluxRequestException(failure.Fault, Invariant(
                $"{failure.Message}\nPoints written before that: {PointsWritten:N0}. Running the command again is safe."));
        }
        finally
        {
            _queue.Writer.TryComplete();
        }
    }

    private async Task SendAsync(List<string> batch)
    {
        long? failedAt = null;
        for (var pauses = new Backoff(TimeSpan.FromMilliseconds(100), TimeSpan.FromSeconds(3)); ;)
        {
            try
            {
                await _connection.WriteAsync(batch, _stop.Token);
                return;
            }
            catch (InfluxRequestException failure) when (failure.Fault is InfluxFault.RetryLater)
            {
                if (failedAt is null)
                {
                    failedAt = Clock.GetTimestamp();
                    Warn?.Invoke(Invariant($"{failure.Message} Trying again for {RetryPeriod.TotalSeconds:0} s."));
                }
                else if (Clock.GetElapsedTime(failedAt.Value) >= RetryPeriod)
                {
                    throw;
                }
            }

            await Task.Delay(pauses.Next(), Clock, _stop.Token);
        }
    }
}
