using CiiStream.Core.Ships;
using CiiStream.Service.Compute;
using CiiStream.Service.Importing;
using CiiStream.Service.Ingest;
using CiiStream.Service.Inputs;
using CiiStream.Service.Notifying;
using CiiStream.Service.Publish;
using CiiStream.Service.Queries;
using CiiStream.Service.Scoring;
using CiiStream.Sources.Fleets;
using CiiStream.Storage;
using CiiStream.Storage.Influx;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Wiring;

/// <summary>What the service runs on. Its caller disposes the parts once the service has stopped.</summary>
internal sealed record ServiceParts(Fleet Fleet, Store Store, TimeProvider Clock)
{
    /// <summary>The folder, which is watched.</summary>
    public string? Models { get; init; }

    /// <summary>Weather files and folders, which are watched.</summary>
    public IReadOnlyList<string> Weather { get; init; } = [];

    public InfluxConnection? Influx { get; init; }

    public Audience Audience { get; init; } = new([]);

    public Retention Retention { get; init; } = new();
}

internal static class ServiceWiring
{
    /// <summary>Enrols the fleet in the store, and adds all that lies between a delivery and its results.</summary>
    /// <exception cref="Core.InputException">A ship or grade has a name that InfluxDB cannot hold.</exception>
    public static async Task AddPipelineAsync(this IServiceCollection services, ServiceParts parts)
    {
        var (fleet, store, clock) = parts;
        if (parts.Influx is not null)
        {
            WindowPoints.CheckNames(fleet.Ships);
        }

        var definitions = fleet.Ships.Select(ship => (ship.Id, SettingsHash.Of(fleet, ship))).ToList();
        var retention = parts.Retention with { KeepsUnsent = parts.Influx is not null };
        var behind = await store.WriteAsync(db =>
        {
            db.RegisterShips(definitions);
            db.RegisterReceivers([.. parts.Audience.Receivers.Select(receiver => receiver.Name)]);
            if (parts.Influx?.Target is { } target)
            {
                db.SetOutboxTarget($"{target.Url} {target.Org} {target.Bucket}");
            }

            return db.ShipsBehind();
        });
        var backlog = new Backlog(clock);
        behind.Select(fleet.Find).OfType<Ship>().ToList().ForEach(backlog.Add);

        services.AddSingleton(fleet).AddSingleton(store).AddSingleton(clock).AddSingleton(retention).AddSingleton(backlog)
            .AddSingleton(new WindowRows(fleet.Ships)).AddSingleton<Intake>().AddSingleton<WindowQueries>()
            .AddSingleton<ModelCache>().AddSingleton<ModelAssigner>()
            .AddSingleton<ScorerFor>(all => all.GetRequiredService<ModelCache>().LeaseFor)
            .AddWorker(all => ActivatorUtilities.CreateInstance<WeatherWatcher>(all, parts.Weather))
            .AddWorker(all => new ModelWatcher(
                parts.Models, all.GetRequiredService<ModelAssigner>(), clock, all.GetRequiredService<ILogger<ModelWatcher>>()))
            .AddSingleton<ComputeServices>().AddSingleton<Reindexer>()
            .AddWorker(all => ActivatorUtilities.CreateInstance<Processor>(all))
            .AddWorker(all => ActivatorUtilities.CreateInstance<RetentionWorker>(all))
            .AddWorker(all => ActivatorUtilities.CreateInstance<SilenceMonitor>(all))
            .AddSingleton<ImportPreviewer>().AddSingleton<VoyagePlanRecorder>()
            .AddSingleton<StoreReader>().AddSingleton<PlanService>().AddSingleton<DecisionRecorder>()
            .AddSingleton<AcknowledgementRecorder>();
        foreach (var receiver in parts.Audience.Receivers)
        {
            // AddHostedService would keep only the first worker of a type.
            services.AddSingleton<IHostedService>(
                all => ActivatorUtilities.CreateInstance<Notifier>(all, receiver, parts.Audience));
        }

        if (parts.Influx is { } influx)
        {
            services.AddWorker(all =>
            {
                var feed = ActivatorUtilities.CreateInstance<InfluxFeed>(all, influx);
                all.GetRequiredService<Processor>().Updated += _ => feed.Wake();
                return feed;
            });
        }
    }

    /// <summary>A background service that can also be injected.</summary>
    public static IServiceCollection AddWorker<T>(this IServiceCollection services, Func<IServiceProvider, T> create)
        where T : class, IHostedService => services.AddSingleton(create).AddHostedService(all => all.GetRequiredService<T>());
}
