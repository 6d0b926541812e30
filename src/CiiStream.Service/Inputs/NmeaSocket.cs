using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using CiiStream.Core;
using CiiStream.Sources.Nmea;
using CiiStream.Storage;

namespace CiiStream.Service.Inputs;

/// <summary>A line of a stream; without a text, the stream's end.</summary>
internal readonly record struct NmeaLine(NmeaStream Stream, string? Text, DateTime Time);

/// <summary>Reads the lines of one port into a queue. While that is full, TCP senders wait and datagrams are lost.</summary>
internal sealed partial class NmeaSocket(NmeaPort port, ChannelWriter<NmeaLine> queue, TimeProvider clock, ILogger log)
    : IDisposable
{
    public const int MaxConnections = 32;

    // A peer that loses its power never closes the connection.
    private static readonly TimeSpan IdleTimeout = TimeSpan.FromMinutes(10);
    private readonly List<Task> _connections = [];
    private Socket? _bound;
    private readonly Backoff _backoff = new();

    /// <summary>Why no lines come in; null while they can.</summary>
    public string? Trouble { get; private set; } = port.Link is NmeaLink.Connect ? "Not connected yet." : null;

    public EndPoint? Address => _bound?.LocalEndPoint;

    /// <exception cref="InputException">The address is taken, or is not this machine's.</exception>
    public void Bind()
    {
        if (port.Link is NmeaLink.Connect)
        {
            return;
        }

        try
        {
            _bound = new(port.Address.AddressFamily, port.Link is NmeaLink.Udp ? SocketType.Dgram : SocketType.Stream, default);
            _bound.Bind(port.Address);
            if (port.Link is NmeaLink.Tcp)
            {
                _bound.Listen();
            }

            LogListening(log, port.Link is NmeaLink.Udp ? "udp" : "tcp", Address);
        }
        catch (SocketException failure)
        {
            // With the cause attached, the host would take it for a failure of its own address.
            throw new InputException($"{port.Name}: cannot listen there. {failure.Message}. Choose another address.");
        }
    }

    /// <summary>Ends only when it is stopped, and then without an exception.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await (port.Link switch
                {
                    NmeaLink.Tcp => AcceptAsync(_bound!, stop),
                    NmeaLink.Udp => ReceiveAsync(_bound!, stop),
                    _ => ConnectAsync(stop),
                });
            }
            catch (SocketException failure)
            {
                await PauseAsync(failure.Message, stop);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                break;
            }
        }

        await Task.WhenAll(_connections);
    }

    public void Dispose() => _bound?.Dispose();

    private async Task AcceptAsync(Socket listener, CancellationToken stop)
    {
        Trouble = null;
        var peer = await listener.AcceptAsync(stop);
        _connections.RemoveAll(connection => connection.IsCompleted);
        if (_connections.Count < MaxConnections)
        {
            _connections.Add(Task.Run(() => ReadAsync(peer, stop), CancellationToken.None));
        }
        else
        {
            peer.Dispose();
            LogTooManyConnections(log, port.Name, MaxConnections);
        }
    }

    private async Task ConnectAsync(CancellationToken stop)
    {
        using var server = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await server.ConnectAsync(port.Address, stop);
        Trouble = null;
        LogConnected(log, port.Name);
        await ReadAsync(server, stop);
        await PauseAsync("The connection has ended", stop);
    }

    // All senders make one stream, since a gyro's sentences take their time from the GPS's.
    private async Task ReceiveAsync(Socket socket, CancellationToken stop)
    {
        var stream = new NmeaStream(port);
        var splitter = new LineSplitter();
        var buffer = new byte[ushort.MaxValue];
        Trouble = null;
        try
        {
            while (true)
            {
                var count = await socket.ReceiveAsync(buffer, stop);
                await QueueAsync(stream, splitter.SplitDatagram(buffer.AsSpan(0, count)));
            }
        }
        finally
        {
            await QueueAsync(stream, [null]);
        }
    }

    private async Task ReadAsync(Socket peer, CancellationToken stop)
    {
        var stream = new NmeaStream(port);
        var splitter = new LineSplitter();
        var buffer = new byte[4096];
        using (peer)
        {
            while (await ReceiveOrEndAsync() is > 0 and var count)
            {
                _backoff.Reset();
                await QueueAsync(stream, splitter.Split(buffer.AsSpan(0, count)));
            }
        }

        await QueueAsync(stream, [.. splitter.Flush(), null]);

        async Task<int> ReceiveOrEndAsync()
        {
            using var silence = new CancellationTokenSource(IdleTimeout, clock);
            using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, silence.Token);
            try
            {
                return await peer.ReceiveAsync(buffer, either.Token);
            }
            catch (Exception end) when (end is SocketException or OperationCanceledException)
            {
                return 0;
            }
        }
    }

    // Not cancelled: the queue is emptied to its end before the service stops.
    private async Task QueueAsync(NmeaStream stream, IEnumerable<string?> lines)
    {
        foreach (var line in lines)
        {
            await queue.WriteAsync(new(stream, line, clock.GetUtcNow().UtcDateTime));
        }
    }

    private async Task PauseAsync(string trouble, CancellationToken stop)
    {
        if (Trouble != trouble && !stop.IsCancellationRequested)
        {
            Trouble = trouble;
            LogTrouble(log, port.Name, trouble);
        }

        await Task.Delay(_backoff.Next(), clock, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    [LoggerMessage(LogLevel.Information, "Taking NMEA on {Protocol} {Address}")]
    private static partial void LogListening(ILogger log, string protocol, EndPoint? address);

    [LoggerMessage(LogLevel.Information, "{Port}: connected")]
    private static partial void LogConnected(ILogger log, string port);

    [LoggerMessage(LogLevel.Warning, "{Port}: a connection was turned away, since {Count} are open.")]
    private static partial void LogTooManyConnections(ILogger log, string port, int count);

    [LoggerMessage(LogLevel.Warning, "{Port}: {Trouble}. Trying again until it works.")]
    private static partial void LogTrouble(ILogger log, string port, string trouble);
}
