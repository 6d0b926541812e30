using CiiStream.App.Api;
using CiiStream.App.Service;
using CiiStream.Models;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Influx;
using CiiStream.Storage.Sqlite;

namespace CiiStream.App.Hosting;

/// <summary>The running service, for <c>serve</c> and <c>demo</c> alike: the pipeline, its inputs and its routes.</summary>
internal sealed class ServiceHost(Terminal terminal) : IDisposable
{
    /// <summary>How long requests and workers get to finish after a signal to stop.</summary>
    public static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(8);

    private readonly WebApplicationBuilder _builder = WebApplication.CreateEmptyBuilder(new()
    {
        ApplicationName = typeof(ServiceHost).Assembly.GetName().Name,
        ContentRootPath = AppContext.BaseDirectory,
        EnvironmentName = Environments.Production,
    });

    public required IReadOnlyList<ListenAddress> Addresses { get; init; }

    public required Retention Retention { get; init; }

    /// <summary>The folder of the models.</summary>
    public string? Models { get; init; }

    public InfluxConnection? Influx { get; init; }

    /// <summary>Where a command adds its inputs, with <see cref="ServiceWiring.AddWorker"/>.</summary>
    public IServiceCollection Services => _builder.Services;

    /// <summary>Ends when the service has stopped.</summary>
    public async Task RunAsync(Fleet fleet, Store store, CancellationToken stop)
    {
        using var models = Models is null ? null : ModelFolder.Open(Models, fleet.MeaningOf);
        await Services.AddPipelineAsync(new(fleet, store, terminal.Clock) { Models = models, Influx = Influx, Retention = Retention });
        Services.Configure<HostOptions>(host => host.ShutdownTimeout = StopLimit).AddApi();
        _builder.Logging.AddFilter("Microsoft", LogLevel.Warning).AddSimpleConsole(console => console.SingleLine = true)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        _builder.WebHost.UseKestrelCore().ConfigureKestrel(server =>
        {
            server.AddServerHeader = false;
            Addresses.ToList().ForEach(address => address.AddTo(server));
        });

        await using var app = _builder.Build();
        app.UseApi();
        await app.StartAsync(stop);
        terminal.Error.WriteLine($"Listening on {string.Join(" and ", app.Urls)}");
        await app.WaitForShutdownAsync(stop);
    }

    public void Dispose() => Influx?.Dispose();
}
