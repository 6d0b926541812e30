using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace CiiStream.Tests.Support;

/// <summary>
/// A real server on a free loopback port, with a folder of its own. It keeps both when it is stopped and started again.
/// As a class fixture it is started for the class. Without its program, the tests that use it are skipped.
/// </summary>
public abstract class Server(string program) : IAsyncLifetime
{
    private static readonly TimeSpan StartLimit = TimeSpan.FromSeconds(60);
    private static readonly ConcurrentDictionary<int, bool> PortsGiven = new();

    private readonly string? _path = Find(program);
    private readonly TempFolder _scratch = new();
    private readonly ConcurrentQueue<string> _log = new();
    private Process? _process;

    public int Port
    {
        get
        {
            Assert.SkipWhen(_path is null, $"This test needs {program}: run tests/run, which fetches it.");
            return field;
        }
    } = FreePort();

    public string Url => $"http://127.0.0.1:{Port}";

    protected static HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    protected string Folder => _scratch.Folder;

    /// <summary>A port that nothing listens on, and that no other test is given.</summary>
    public static int FreePort()
    {
        // Below the range from which the system numbers connections, so that none takes the port of a stopped server.
        var port = Random.Shared.Next(15_000, 32_000);
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, port);
            probe.Start();
        }
        catch (SocketException error) when (error.SocketErrorCode is SocketError.AddressAlreadyInUse)
        {
            return FreePort();
        }

        return PortsGiven.TryAdd(port, true) ? port : FreePort();
    }

    public async Task StartAsync()
    {
        var arguments = Configure(Port);
        var start = new ProcessStartInfo(_path!, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["PYTHONPATH"] = Folder; // For a server in Python, which imports its settings.
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();

        for (var waited = Stopwatch.StartNew(); !await IsListeningAsync(); await Task.Delay(20))
        {
            if (_process.HasExited || waited.Elapsed > StartLimit)
            {
                await StopAsync();
                Assert.Fail($"{program} did not start:\n{string.Join('\n', _log.TakeLast(20))}");
            }
        }

        await PrepareAsync();
    }

    /// <summary>Kills the server, as a power cut would.</summary>
    public async Task StopAsync()
    {
        using var process = _process;
        _process = null;
        if (process is not null)
        {
            process.Kill();
            await process.WaitForExitAsync();
        }
    }

    /// <summary>Sends SIGTERM, so that the server can save its state.</summary>
    public async Task ShutDownAsync()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This test needs POSIX signals.");
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {_process!.Id}"]);
        await _process.WaitForExitAsync().WaitAsync(StartLimit);
        await StopAsync();
    }

    public async ValueTask InitializeAsync() => await (_path is null ? Task.CompletedTask : StartAsync());

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Writes any settings into <see cref="Folder"/>, and returns the program's arguments.</summary>
    protected abstract IEnumerable<string> Configure(int port);

    /// <summary>Runs after each start, once the port is open.</summary>
    protected virtual Task PrepareAsync() => Task.CompletedTask;

    public static string? Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Concat(["/usr/sbin", Path.Combine(Paths.Repository, ".servers", "bin")])
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program))
            .FirstOrDefault(File.Exists);

    private async Task<bool> IsListeningAsync()
    {
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
