using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CiiStream.Tests.Support;

/// <summary>The real <c>ciistream</c> process on a free loopback port. Start it again to restart on the same folder.</summary>
internal sealed partial class ServiceProcess(params string[] args) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _error = new();
    private readonly ConcurrentQueue<string> _out = new();
    private Process? _process;

    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>A program and its arguments that run the command given after them, such as a shell that sets a limit.</summary>
    public IReadOnlyList<string> Launcher { get; set; } = [];

    /// <summary>Aimed at the process that was started last.</summary>
    public HttpClient Http { get; private set; } = new();

    public int Id => _process!.Id;

    /// <summary>Standard error, of every start so far.</summary>
    public string Error => string.Join('\n', _error);

    public string Out => string.Join('\n', _out);

    public static Task<ServiceProcess> ServeAsync(string fleetFile, string folder, params string[] more) =>
        new ServiceProcess(["serve", "--fleet", fleetFile, "--data", folder, .. more]).StartAsync();

    /// <summary>Ends when the service listens.</summary>
    public async Task<ServiceProcess> StartAsync()
    {
        var listening = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        _process = Process.Start(StartInfo())!;
        _process.OutputDataReceived += (_, line) => _out.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) =>
        {
            _error.Enqueue(line.Data ?? "");
            if (line.Data is null || Address().IsMatch(line.Data))
            {
                listening.TrySetResult(line.Data is null ? null : Address().Match(line.Data).Value);
            }
        };
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();

        await Task.WhenAny(listening.Task, Task.Delay(TimeSpan.FromMinutes(1)));
        if (!listening.Task.IsCompleted || await listening.Task is null)
        {
            await KillAsync();
            Assert.Fail($"The service did not start:\n{Error}");
        }

        Http.Dispose();

        // By default the client waits only a second for a refusal, and then sends its body into a closing connection.
        var handler = new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) };
        Http = new(handler) { BaseAddress = new((await listening.Task)!) };
        return this;
    }

    /// <summary>Starts the process, and kills it as soon as the condition holds.</summary>
    public async Task KillWhenAsync(Func<bool> condition)
    {
        _process = Process.Start(StartInfo())!;
        var held = await Task.Run(() => SpinWait.SpinUntil(condition, TimeSpan.FromMinutes(1)));
        await KillAsync();
        Assert.True(held, "The moment for the kill never came.");
    }

    /// <summary>Sends SIGTERM, and gives the exit code.</summary>
    public async Task<int> StopAsync()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This test needs POSIX signals.");
        using var kill = Process.Start("sh", ["-c", string.Create(CultureInfo.InvariantCulture, $"kill -TERM {Id}")]);
        return await ExitAsync();
    }

    /// <summary>Sends SIGKILL.</summary>
    public async Task KillAsync()
    {
        if (_process is not null)
        {
            _process.Kill();
            await ExitAsync();
        }
    }

    public Task<HttpResponseMessage> PostAsync(string ship, string body, string type = "text/csv") =>
        Http.PostAsync($"/api/v1/ships/{ship}/readings", new StringContent(body, Encoding.UTF8, type));

    /// <summary>The answer to a request that must succeed.</summary>
    public async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await Http.GetStringAsync(path))!;

    /// <summary>The first page, as <c>replay --format json</c> prints it.</summary>
    public async Task<JsonArray> WindowsAsync(string ship, string window) =>
        (await GetAsync($"/api/v1/ships/{ship}/windows/{window}")).AsArray();

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        Http.Dispose();
    }

    [GeneratedRegex(@"(?<=Listening on )http://[\w.:\[\]]+")]
    private static partial Regex Address();

    private ProcessStartInfo StartInfo()
    {
        string[] command =
        [
            .. Launcher, System.Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            Path.Combine(AppContext.BaseDirectory, "ciistream.dll"), .. args,
        ];
        var start = new ProcessStartInfo(command[0], command[1..]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment.Keys.Where(name => name.StartsWith("CIISTREAM_", StringComparison.Ordinal)).ToList()
            .ForEach(name => start.Environment.Remove(name));
        start.Environment["CIISTREAM_URLS"] = "http://127.0.0.1:0";
        Environment.ToList().ForEach(each => start.Environment[each.Key] = each.Value);
        return start;
    }

    private async Task<int> ExitAsync()
    {
        await _process!.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        using var process = _process;
        _process = null;
        return process.ExitCode;
    }
}
