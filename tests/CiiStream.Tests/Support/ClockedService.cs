using System.Globalization;
using System.Text.RegularExpressions;
using CiiStream.App;

namespace CiiStream.Tests.Support;

/// <summary><c>serve</c> or <c>demo</c> in this process, with a clock that stands still until it is set.</summary>
internal sealed partial class ClockedService : IAsyncDisposable
{
    private readonly StoppedClock _clock = new();
    private readonly CancellationTokenSource _stop = new();
    private Task _run = Task.CompletedTask;

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public static async Task<ClockedService> StartAsync(string time, params string[] args)
    {
        var service = new ClockedService();
        service.SetClock(time);
        var error = new StringWriter();
        var errorLock = TextWriter.Synchronized(error);
        var terminal = new Terminal(TextWriter.Null, errorLock, _ => null) { Clock = service._clock };
        service._run = Cli.RunAsync([.. args, "--urls", "http://127.0.0.1:0"], terminal, service._stop.Token);

        await Eventually.HoldsAsync(() => service._run.IsCompleted || Address().IsMatch(Log()));
        Assert.False(service._run.IsCompleted, Log());
        service.Http.BaseAddress = new(Address().Match(Log()).Value);
        return service;

        string Log()
        {
            lock (errorLock)
            {
                return error.ToString();
            }
        }
    }

    public void SetClock(string time) => _clock.Set(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture));

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _run;
        _stop.Dispose();
        Http.Dispose();
    }

    [GeneratedRegex(@"(?<=Listening on )http://[\d.:]+")]
    private static partial Regex Address();

    private sealed class StoppedClock : TimeProvider
    {
        private long _ticks;

        public void Set(DateTimeOffset now) => Interlocked.Exchange(ref _ticks, now.UtcTicks);

        public override DateTimeOffset GetUtcNow() => new(Interlocked.Read(ref _ticks), TimeSpan.Zero);
    }
}
