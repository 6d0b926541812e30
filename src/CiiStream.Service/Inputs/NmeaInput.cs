using System.Text;
using System.Threading.Channels;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Batches;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Inputs;

internal sealed record NmeaSettings(IReadOnlyList<NmeaPort> Ports)
{
    /// <summary>How long lines are gathered for one batch.</summary>
    public TimeSpan Gather { get; init; } = TimeSpan.FromSeconds(5);
}

/// <summary>Journals live NMEA as whole seconds with their times, so that no batch needs another to be understood.</summary>
internal sealed partial class NmeaInput : BackgroundService
{
    private const int MaxLines = 10_000;

    private readonly Channel<NmeaLine> _queue = Channel.CreateBounded<NmeaLine>(MaxLines);
    private readonly HashSet<NmeaStream> _streams = [];
    private readonly TimeSpan _gather;
    private readonly Intake _intake;
    private readonly TimeProvider _clock;
    private readonly ILogger _log;
    private long _refused;

    public NmeaInput(NmeaSettings settings, Intake intake, TimeProvider clock, ILogger<NmeaInput> log)
    {
        _gather = settings.Gather;
        _intake = intake;
        _clock = clock;
        _log = log;
        Sockets = [.. settings.Ports.Select(port => new NmeaSocket(port, _queue.Writer, clock, log))];
    }

    public List<NmeaSocket> Sockets { get; }

    public bool IsHealthy => Sockets.TrueForAll(socket => socket.Trouble is null);

    /// <summary>Bad lines since the start.</summary>
    public long Refused => Interlocked.Read(ref _refused);

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        Sockets.ForEach(socket => socket.Bind());
        return base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        base.Dispose();
        Sockets.ForEach(socket => socket.Dispose());
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var listening = ListenAsync(stoppingToken);
        while (!_queue.Reader.Completion.IsCompleted)
        {
            await GatherAsync();
            List<Delivery> deliveries =
            [
                .. from stream in _streams
                   from second in stream.Collect()
                   group second by (stream.Name, second.Ship.Id) into seconds
                   from batch in seconds.Chunk(MaxLines)
                   let body = Encoding.UTF8.GetBytes(string.Concat(batch.Select(each => each.Text + "\n")))
                   select new Delivery(batch[0].Ship, BatchFormat.Nmea, body, seconds.Key.Name) { IsKeptRegardless = true },
            ];
            _streams.RemoveWhere(stream => stream.HasEnded);
            await Task.WhenAll(deliveries.Select(delivery => StoreAsync(delivery, stoppingToken)));
        }

        await listening;
    }

    private async Task ListenAsync(CancellationToken stop)
    {
        try
        {
            await Task.WhenAll(Sockets.Select(socket => Task.Run(() => socket.RunAsync(stop), CancellationToken.None)));
        }
        finally
        {
            _queue.Writer.Complete();
        }
    }

    private async Task GatherAsync()
    {
        using var due = new CancellationTokenSource(_gather, _clock);
        try
        {
            for (var count = 0; count < MaxLines; count++)
            {
                var heard = await _queue.Reader.ReadAsync(due.Token);
                _streams.Add(heard.Stream);
                if (heard.Stream.Take(heard) is { } refusal)
                {
                    LogRefused(_log, refusal, Interlocked.Increment(ref _refused));
                }
            }
        }
        catch (Exception end) when (end is OperationCanceledException or ChannelClosedException)
        {
            // What has come by now is the batch.
        }
    }

    private async Task StoreAsync(Delivery delivery, CancellationToken stop)
    {
        do
        {
            try
            {
                await _intake.AcceptAsync(delivery);
                return;
            }
            catch (StoreException failure)
            {
                LogUnstored(_log, delivery.Source, failure.Message);
                await Task.Delay(_gather, _clock, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        while (!stop.IsCancellationRequested);
    }

    [LoggerMessage(LogLevel.Warning, "Skipped {Reason} ({Count} so far)")]
    private static partial void LogRefused(ILogger log, string reason, long count);

    [LoggerMessage(LogLevel.Warning, "{Port}: {Trouble} Trying again until it works.")]
    private static partial void LogUnstored(ILogger log, string port, string trouble);
}
