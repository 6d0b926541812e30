using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace CiiStream.Benchmarks;

/// <summary>The real service in a process of its own, on a free loopback port.</summary>
internal sealed class Service : IAsyncDisposable
{
    private readonly Process _process;

    private Service(Process process, Uri address) => (_process, Http) = (process, new() { BaseAddress = address });

    public HttpClient Http { get; }

    public double PeakMiB => ProcessMeasurement.PeakMiBOf(_process);

    public TimeSpan ProcessorTime => _process.TotalProcessorTime;

    /// <summary>Returns once the service answers.</summary>
    public static async Task<Service> StartAsync(BenchmarkWorkspace bench, params string[] args)
    {
        var address = new Uri($"http://127.0.0.1:{FreePort()}");
        var start = new ProcessStartInfo(bench.Tool, [.. args, "--urls", address.ToString()]) { RedirectStandardOutput = true };
        var service = new Service(Process.Start(start)!, address);
        service._process.BeginOutputReadLine();
        while (!await service.AnswersAsync())
        {
            await Task.Delay(10);
        }

        return service;
    }

    public async Task PostAsync(int ship, byte[] csv)
    {
        for (; ; await Task.Delay(50))
        {
            using var body = new ByteArrayContent(csv) { Headers = { ContentType = new("text/csv") } };
            using var answer = await Http.PostAsync($"api/v1/ships/{MinuteLogs.Id(ship)}/readings", body);
            if (answer.StatusCode is not HttpStatusCode.TooManyRequests)
            {
                answer.EnsureSuccessStatusCode();
                return;
            }
        }
    }

    /// <summary>Waits until the ship's window that starts at this time can be read. Fails after three minutes.</summary>
    public async Task ReadAsync(int ship, string period, DateTime start)
    {
        var (route, stamp) = ($"api/v1/ships/{MinuteLogs.Id(ship)}/windows/{period}", $"{start:s}Z");
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        while (!(await Http.GetStringAsync($"{route}?from={stamp}", limit.Token)).Contains(stamp, StringComparison.Ordinal))
        {
            await Task.Delay(5, limit.Token);
        }
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await ProcessMeasurement.RunAsync("sh", "-c", $"kill -TERM {_process.Id}");
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task<bool> AnswersAsync()
    {
        try
        {
            using var answer = await Http.GetAsync("healthz");
            return true;
        }
        catch (HttpRequestException) when (!_process.HasExited)
        {
            return false;
        }
    }
}
