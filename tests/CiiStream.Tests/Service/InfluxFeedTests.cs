using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Service.Compute;
using CiiStream.Service.Publish;
using CiiStream.Storage.Influx;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Service;

/// <summary>A real InfluxDB must end up holding what <c>replay</c> writes into an empty database, and nothing else.</summary>
public sealed class InfluxFeedTests(InfluxServer influx) : IClassFixture<InfluxServer>, IDisposable
{
    private readonly TempFolder _scratch = new();
    private readonly string _database = InfluxServer.NewDatabaseName();
    private readonly SampleLog _log = SampleLog.Steady(hours: 30, stepMinutes: 1);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Server_that_is_killed_in_mid_stream_ends_up_complete_although_the_service_restarts_too()
    {
        await using (var service = await ServeAsync(_log))
        {
            await service.SendAsync(_log[..300].Csv);
            var wrong = await service.SendAsync(_log[300..400].WithRows(",12,", ",20,").Csv);
            await DrainAsync(service);
            await service.SendAsync(_log[400..900].Csv);
            await influx.StopAsync();

            await service.WithdrawAsync(wrong);
            await service.SendAsync(_log[900..1_500].Csv);
            await Eventually.HoldsAsync(() => service.Get<InfluxFeed>().Trouble is not null);
        }

        await using var restarted = await ServeAsync(_log);
        await restarted.SendAsync(_log[1_500..].Csv);
        await Eventually.HoldsAsync(() => restarted.Get<InfluxFeed>().Trouble is not null);
        await influx.StartAsync();

        await AssertHoldsAsync(restarted, _log[..300] + _log[400..]);
        await Eventually.HoldsAsync(() => restarted.Get<InfluxFeed>().Trouble is null);
    }

    [Fact]
    public async Task Withdrawal_and_replacement_leave_no_stale_window_or_value()
    {
        await using var service = await ServeAsync(_log);
        await service.SendAsync(_log[..200].Csv);
        var wrong = await service.SendAsync(_log[200..].Csv);
        await AssertHoldsAsync(service, _log);

        await service.WithdrawAsync(wrong);
        await AssertHoldsAsync(service, _log[..200]);

        // At rest every window stays, and loses its CII, its rating and its means.
        var atRest = _log[..200].WithRows(",12,", ",0,");
        await service.SendAsync(atRest.Csv, replaces: new(SampleLog.Start, SampleLog.Start.AddDays(1)));
        await AssertHoldsAsync(service, atRest);
    }

    [Fact]
    public async Task Recomputation_leaves_no_stale_field_even_in_minutes_that_have_expired_here()
    {
        var (clock, log) = (new SettableClock(SampleLog.Start.AddDays(2)), _log[..200]);
        await using (var service = await ServeAsync(log, clock))
        {
            await service.SendAsync(log.Csv);
            await DrainAsync(service);
            clock.Now += TimeSpan.FromDays(40);
            await service.Get<RetentionWorker>().ExpireAsync(TestContext.Current.CancellationToken);
            Assert.Empty((await service.WindowsAsync(Period.Minute)).AsArray());
        }

        var regraded = log.WithFleet("hfo", "mgo");
        await using var restarted = await ServeAsync(regraded, clock);

        await AssertHoldsAsync(restarted, regraded);
    }

    [Fact]
    public async Task Point_that_the_server_rejects_is_set_aside_and_blocks_nothing()
    {
        using (var stranger = new InfluxConnection(new(influx.Url, _database)))
        {
            var line = $"cii_day,ship=other fuel_t=\"text\" {new DateTimeOffset(SampleLog.Start).ToUnixTimeSeconds()}";
            await stranger.WriteAsync([line], TestContext.Current.CancellationToken);
        }

        await using var service = await ServeAsync(_log);
        await service.SendAsync(_log[..200].Csv);
        await DrainAsync(service);

        var refused = Assert.Single(service.Get<Store>().Read(db => db.RejectedPoints().ToList()));
        Assert.StartsWith("cii_day,ship=aurora ", refused.Point);
        Assert.Contains("field type conflict", refused.Reason);
        Assert.Equal(199, (await influx.QueryAsync(_database, "SELECT cii FROM cii_minute")).Count);
        Assert.Single(await influx.QueryAsync(_database, "SELECT cii FROM cii_ytd"));
        await Eventually.HoldsAsync(() => service.Get<InfluxFeed>().PointsSetAside == 1);
    }

    [Fact]
    public async Task Erasure_waits_for_a_server_that_refuses_access_even_with_no_point_behind_it()
    {
        var mayDelete = false;
        using var server = new ScriptedServer(request => new(request.PathAndQuery.Contains("delete") && !mayDelete ? 401 : 204));
        var guarded = new InfluxConnection(new(server.Url, "fleet"));
        await using var service = await _log.ServeAsync(_scratch, parts => parts with { Influx = guarded });
        var wrong = await service.SendAsync(_log[..10].Csv);
        await DrainAsync(service);

        await service.WithdrawAsync(wrong);
        await Eventually.HoldsAsync(() => service.Get<InfluxFeed>().Trouble is not null);
        mayDelete = true;
        await DrainAsync(service);

        Assert.Empty(service.Get<Store>().Read(db => db.RejectedPoints().ToList()));
    }

    private static async Task DrainAsync(ServiceCore service)
    {
        await service.Get<Backlog>().SettledAsync();
        await Eventually.HoldsAsync(() => service.Get<Store>().Read(db => db.OutboxDepth()) == 0);
    }

    private Task<ServiceCore> ServeAsync(SampleLog log, TimeProvider? clock = null) =>
        log.ServeAsync(_scratch, parts => parts with { Influx = new(new(influx.Url, _database)), Clock = clock ?? parts.Clock });

    private async Task AssertHoldsAsync(ServiceCore service, SampleLog log)
    {
        var replayed = InfluxServer.NewDatabaseName();
        Assert.Equal(0, log.Replay("--influx-url", influx.Url, "--influx-bucket", replayed).ExitCode);
        await DrainAsync(service);

        var expected = await PointsAsync(replayed);
        Assert.NotEmpty(expected);
        Assert.Equal(expected, await PointsAsync(_database));
    }

    // The server goes on listing a field after its last value is gone. Heartbeats and silences are the service's alone.
    private async Task<List<string>> PointsAsync(string database) =>
    [
        .. (await influx.QueryAsync(database, "SELECT * FROM /^cii_(minute|hour|day|week|month|ytd|voyage)$/"))
            .Select(point => string.Join(' ', point.Where(cell => cell.Value is not null))),
    ];
}
