using System.Net.Sockets;
using CiiStream.Core;
using CiiStream.Service.Ingest;
using CiiStream.Service.Notifying;
using CiiStream.Service.Wiring;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Influx;
using CiiStream.Storage.Sqlite;
using CiiStream.Web.Api;
using CiiStream.Web.Wiring;

namespace CiiStream.App.Hosting;

/// <summary>The running service, for <c>serve</c> and <c>demo</c> alike: the pipeline, its inputs and its routes.</summary>
internal sealed partial class ServiceHost(Terminal terminal) : IDisposable
{
    /// <summary>How long requests and workers get to finish after a signal to stop.</summary>
    public static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(8);

    // Empty, so that no ASPNETCORE_ variable or settings file can open an address that --urls does not name.
    private readonly WebApplicationBuilder _builder = WebApplication.CreateEmptyBuilder(new()
    {
        ApplicationName = typeof(ServiceHost).Assembly.GetName().Name,
        ContentRootPath = AppContext.BaseDirectory,
        EnvironmentName = Environments.Production,
    });

    public required IReadOnlyList<ListenAddress> Addresses { get; init; }

    public required SiteGuard Sites { get; init; }

    public required Func<Fleet, Tokens> TokensFor { get; init; }

    public required Retention Retention { get; init; }

    public required (LogLevel MinLevel, LogFormat Format) Log { get; init; }

    /// <summary>The folder of the models.</summary>
    public string? Models { get; init; }

    /// <summary>Weather files and folders, which are watched.</summary>
    public IReadOnlyList<string> Weather { get; init; } = [];

    public InfluxConnection? Influx { get; init; }

    public Audience Audience { get; init; } = new([]);

    /// <summary>Whether pages and reports mark the data as simulated.</summary>
    public bool IsSimulated { get; set; }

    /// <summary>Where a command adds its inputs, with <see cref="ServiceWiring.AddWorker"/>.</summary>
    public IServiceCollection Services => _builder.Services;

    /// <summary>Runs once the service listens.</summary>
    public Func<WebApplication, Task>? OnListening { get; set; }

    /// <summary>Ends when the service has stopped.</summary>
    public async Task RunAsync(Fleet fleet, Store store, CancellationToken stop)
    {
        var tokens = TokensFor(fleet);
        if (!tokens.AreRequired && Addresses.FirstOrDefault(address => !address.IsLoopback) is { } open)
        {
            throw new InputException($"Other machines could reach {open.Url}, so it needs a token. "
                + $"Set {Tokens.WriteVariable} to a long random text, or listen on 127.0.0.1.");
        }

        var parts = new ServiceParts(fleet, store, terminal.Clock)
        {
            Models = Models,
            Weather = Weather,
            Influx = Influx,
            Audience = Audience,
            Retention = Retention,
        };
        await Services.AddPipelineAsync(parts);
        await using var app = Build();
        app.UseApi(Sites, tokens);
        var log = app.Services.GetRequiredService<ILogger<ServiceHost>>();
        try
        {
            using var signal = stop.Register(app.Lifetime.StopApplication);
            await ListenAsync(app, log);
            await Task.Delay(Timeout.Infinite, app.Lifetime.ApplicationStopping);
        }
        catch (OperationCanceledException) when (app.Lifetime.ApplicationStopping.IsCancellationRequested)
        {
            LogStopping(log);
        }
        finally
        {
            // Stop on another thread: on the signalling thread, StopAsync would wait for the signal's handler to return.
            await Task.Run(() => app.StopAsync(CancellationToken.None), CancellationToken.None);
        }

        // A worker's exception also stops the host. Rethrow it, so that the stop is not reported as clean.
        await Task.WhenAll(app.Services.GetServices<IHostedService>().OfType<BackgroundService>()
            .Select(worker => worker.ExecuteTask).OfType<Task>().Where(work => work.IsFaulted));
        LogStopped(log);
    }

    public void Dispose() => Influx?.Dispose();

    private WebApplication Build()
    {
        Services.Configure<HostOptions>(host => host.ShutdownTimeout = StopLimit).AddApi().AddPages(IsSimulated);
        Services.AddSingleton(all => ActivatorUtilities.CreateInstance<ReportService>(all, IsSimulated));
        _builder.Logging.AddProvider(new ServiceLog(terminal, Log.Format))
            .SetMinimumLevel(Log.MinLevel)
            .AddFilter(typeof(ServiceHost).FullName, LogLevel.Information)
            .AddFilter("Microsoft", LogLevel.Warning) // Lower levels log addresses and headers.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None); // The host also throws the errors that it logs.
        _builder.WebHost.UseKestrelCore().ConfigureKestrel(server =>
        {
            server.AddServerHeader = false;
            server.Limits.MaxRequestBodySize = Delivery.MaxBytes;
            Addresses.ToList().ForEach(address => address.AddTo(server));
        });
        return _builder.Build();
    }

    private async Task ListenAsync(WebApplication app, ILogger log)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error.GetBaseException() is SocketException cause)
        {
            var wanted = string.Join(';', Addresses.Select(address => address.Url));
            throw new InputException($"Cannot listen on {wanted}: {cause.Message}. Give --urls another address or port.", error);
        }

        var urls = string.Join(" and ", app.Urls);
        LogListening(log, urls);
        await (OnListening?.Invoke(app) ?? Task.CompletedTask);
    }

    [LoggerMessage(LogLevel.Information, "Listening on {Urls}")]
    private static partial void LogListening(ILogger log, string urls);

    [LoggerMessage(LogLevel.Information, "Stopping.")]
    private static partial void LogStopping(ILogger log);

    [LoggerMessage(LogLevel.Information, "Stopped.")]
    private static partial void LogStopped(ILogger log);
}
