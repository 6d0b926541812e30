using CiiStream.Core.Alerts;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Service.Publish;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Influx;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>Raises <c>silent</c> for ships that have sent nothing within their limit, and sends a heartbeat.</summary>
internal sealed class SilenceMonitor(Store store, Fleet fleet, TimeProvider clock, InfluxFeed? influx = null) : BackgroundService
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMinutes(1);

    // After a restart, ships get time to reconnect: the silence may be the service's own downtime.
    private static readonly TimeSpan StartupGrace = TimeSpan.FromMinutes(10);

    private readonly DateTime _started = clock.GetUtcNow().UtcDateTime;

    public async Task CheckAsync()
    {
        var now = clock.GetUtcNow().UtcDateTime;
        now = now.AddTicks(-(now.Ticks % TimeSpan.TicksPerSecond));
        var (records, alerts) = store.Read(db => (db.ShipRecords(), db.OpenAlerts().ToList()));
        var open = alerts.ToLookup(record => record.Ship, record => record.Alert, StringComparer.OrdinalIgnoreCase);
        List<(Ship Ship, Alert Alert)> changes = [];
        List<string> points = [StatusPoints.Heartbeat(now, fleet.Ships.Count)];
        foreach (var ship in fleet.Ships)
        {
            var heard = records[ship.Id].LastHeard;
            var limit = LimitOf(ship);
            var silence = now - (heard ?? _started);
            AlertKind[] kinds = [.. open[ship.Id].Select(each => each.Kind)];
            points.Add(StatusPoints.Ship(
                ship.Id, records[ship.Id], now, silence < TimeSpan.Zero ? TimeSpan.Zero : silence, limit, kinds));
            if (open[ship.Id].FirstOrDefault(each => each.Kind is AlertKind.Silent) is { } alert)
            {
                if (heard >= alert.Start)
                {
                    changes.Add((ship, alert with { End = heard }));
                }
            }
            else if (silence > limit && now - _started >= (limit < StartupGrace ? limit : StartupGrace))
            {
                var since = heard is { } time ? $"since {FieldValue.Iso(time)}" : "yet";
                changes.Add((ship, new(
                    AlertKind.Silent, now, $"Nothing has come from the ship {since}. Check its logger and its link.")));
            }
        }

        influx?.Report(points);
        if (changes.Count > 0)
        {
            await store.WriteAsync(db => changes.ForEach(change => db.PutAlert(change.Ship.Id, change.Alert)));
            influx?.Wake();
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(fleet.Ships.Select(LimitOf).Append(CheckInterval).Min(), clock);
        do
        {
            try
            {
                await CheckAsync();
            }
            catch (StoreException)
            {
                // The store reports the failure itself, and the next check finds the same changes.
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private static TimeSpan LimitOf(Ship ship) =>
        ship.SilenceLimit ?? TimeSpan.FromHours(ship.Sources.All(source => source.LogsAmounts) ? 48 : 6);
}
