using System.Net;
using System.Text.Json.Nodes;
using CiiStream.Core.Alerts;
using CiiStream.Service;
using CiiStream.Service.Compute;
using CiiStream.Service.Ingest;
using CiiStream.Service.Notifying;
using CiiStream.Service.Publish;
using CiiStream.Storage.Influx;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace CiiStream.Tests.Service;

public sealed class AlertServiceTests(InfluxServer influx) : IClassFixture<InfluxServer>, IDisposable
{
    // At 300 nm a day, 32 t of fuel is a CII of 6.64, far above the 5.35 at which D begins.
    private const string FleetText = """
        [[ship]]
        id = "aurora"
        type = "bulk_carrier"
        dwt = 50000

        [layout.noon]
        time = "date"
        distance = "miles"
        hours_under_way = "hours"
        fuel = [{ column = "fuel", kind = "amount", unit = "t", grade = "hfo" }]
        """;

    private static readonly DateTime NewYear = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly TempFolder _scratch = new();
    private readonly FakeTimeProvider _clock = new(NewYear.AddHours(13));
    private readonly string _database = InfluxServer.NewDatabaseName();
    private int _status = 200;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_webhook_hears_once_of_a_start_and_an_end_through_outages_resends_and_restarts()
    {
        using var receiver = new ScriptedServer(_ => new(_status));
        await using (var service = await StartAsync(receiver))
        {
            await SendAsync(service, 0, 1, tonnes: 32);
            _status = 503;
            await SendAsync(service, 1, 25, tonnes: 32);
            await UntilAsync(() => !receiver.Requests.IsEmpty);
        }

        _status = 200;
        receiver.Requests.Clear();
        await using (var service = await StartAsync(receiver))
        {
            await SendAsync(service, 5, 25, tonnes: 32);
            await UntilAsync(() => Events(receiver).Contains("raised"));
            await SendAsync(service, 25, 150, tonnes: 15);
            await UntilAsync(() => Events(receiver).Contains("ended"));
        }

        Assert.Equal(["raised", "ended"], Events(receiver));
    }

    [Fact]
    public async Task Late_data_that_moves_the_start_keeps_the_acknowledgement_and_sends_nothing_again()
    {
        using var receiver = new ScriptedServer(_ => new(200));
        AlertRecord first;
        await using (var service = await StartAsync(receiver))
        {
            await SendAsync(service, 0, 1, tonnes: 32);
            await SendAsync(service, 8, 40, tonnes: 32);
            await UntilAsync(() => Events(receiver).Contains("raised"));
            first = Alerts(service).Single(record => record is { IsOpen: true, Alert.Kind: AlertKind.OffTarget });
            await service.Get<AcknowledgementRecorder>().RecordAsync(service.Parts.Fleet.Ships[0], first.Id, " Hull is booked. ");
        }

        await using var restarted = await StartAsync(receiver);
        await SendAsync(restarted, 1, 8, tonnes: 32);

        var moved = Alerts(restarted).Single(record => record is { IsOpen: true, Alert.Kind: AlertKind.OffTarget });
        Assert.True(moved.Alert.Start < first.Alert.Start);
        Assert.Equal("Hull is booked.", moved.Acknowledgement?.Note);
        await SendAsync(restarted, 40, 200, tonnes: 15);
        await UntilAsync(() => Events(receiver).Contains("ended"));
        Assert.Equal(["raised", "ended"], Events(receiver));
    }

    [Fact]
    public async Task History_sends_nothing_and_is_still_on_record()
    {
        using var receiver = new ScriptedServer(_ => new(200));
        _clock.SetUtcNow(NewYear.AddDays(24.5));
        await using var service = await StartAsync(receiver);

        await SendAsync(service, 0, 25, tonnes: 32);
        _clock.Advance(TimeSpan.FromHours(49));
        await UntilAsync(() => !receiver.Requests.IsEmpty);

        Assert.Contains(Alerts(service), record => record.Alert.Kind is AlertKind.OffTarget && record.IsOpen);
        Assert.Equal("silent", JsonNode.Parse(Assert.Single(receiver.Requests).Body)!["alert"].Text("kind"));
    }

    [Fact]
    public async Task Silence_ends_with_the_next_delivery()
    {
        await using var service = await StartAsync();
        await SendAsync(service, 0, 1, tonnes: 20);

        _clock.Advance(TimeSpan.FromHours(47));
        await service.Get<SilenceMonitor>().CheckAsync();
        Assert.Empty(Alerts(service));
        _clock.Advance(TimeSpan.FromHours(2));
        await UntilAsync(() => Alerts(service).Count > 0);
        await SendAsync(service, 1, 4, tonnes: 20);

        await UntilAsync(() => Alerts(service) is [{ Alert: { Kind: AlertKind.Silent, End: not null } }]);
    }

    [Fact]
    public async Task An_alert_on_a_wrong_import_is_withdrawn_with_it_in_InfluxDB_too()
    {
        await using var service = await StartAsync(hasInflux: true);
        var batch = await SendAsync(service, 0, 25, tonnes: 32);
        await UntilAsync(() => State() == "open");
        Assert.Equal(0, Acknowledged());
        var alert = Alerts(service).Single(record => record.Alert.Kind is AlertKind.OffTarget);
        await service.Get<AcknowledgementRecorder>().RecordAsync(service.Parts.Fleet.Ships[0], alert.Id, null);
        await Eventually.HoldsAsync(() => Acknowledged() == 1);

        await service.Get<Intake>().WithdrawAsync(service.Parts.Fleet.Ships[0], batch);

        await UntilAsync(() => State() == "withdrawn");
        Assert.DoesNotContain(Alerts(service), record => record.IsOpen && record.Alert.Kind is not AlertKind.Silent);
        Assert.NotEmpty(await influx.QueryAsync(_database, "SELECT ships FROM cii_service"));

        double Acknowledged() => influx.QueryAsync(_database, "SELECT acknowledged FROM cii_alert WHERE kind = 'off_target'")
            .Result[0].Number("acknowledged");

        string? State() => service.Get<InfluxFeed>().PointsWritten == 0 ? null
            : influx.QueryAsync(_database, "SELECT state FROM cii_alert WHERE kind = 'off_target'").Result is [var row]
                ? row.Text("state") : null;
    }

    [Fact]
    public async Task The_routes_give_alerts_and_the_plan_that_the_command_gives()
    {
        var (fleet, log) = (_scratch.Write("fleet.toml", FleetText), Reports(0, 60, tonnes: 32));
        await using var service = await ServiceProcess.ServeAsync(fleet, _scratch.PathOf("data"));
        using var posted = await service.PostAsync("aurora", log);

        var plan = await service.GetAsync("/api/v1/ships/aurora/plan?speed=10&fuel=lng&clean_hull=4");
        using var refused = await service.Http.GetAsync(
            "/api/v1/ships/aurora/plan?speed=fast", TestContext.Current.CancellationToken);

        var printed = CliRunner.Json(
            "plan", _scratch.Write("aurora.csv", log), "--fleet", fleet, "--speed", "10", "--fuel", "lng", "--clean-hull", "4");
        Assert.True(JsonNode.DeepEquals(printed, plan), $"{printed}\n{plan}");
        var years = CliRunner.Json("plan", _scratch.PathOf("aurora.csv"), "--fleet", fleet, "--three-years", "--speed", "10");
        Assert.True(JsonNode.DeepEquals(years, await service.GetAsync("/api/v1/ships/aurora/plan/years?speed=10")));
        Assert.True(JsonNode.DeepEquals(years[0], (await service.GetAsync("/api/v1/plan/years?speed=10"))[0]));
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
        Assert.Contains((await service.GetAsync("/api/v1/alerts")).AsArray(), alert => alert.Text("kind") == "off_target");
    }

    private static string Reports(int from, int until, double tonnes) => "date,miles,hours,fuel\n"
        + string.Concat(
            Enumerable.Range(from, until - from).Select(day => $"{NewYear.AddDays(day):yyyy-MM-dd},300,24,{tonnes}\n"));

    private static List<AlertRecord> Alerts(ServiceCore service) => service.Parts.Store.Read(db => db.Alerts("aurora").ToList());

    private static List<string?> Events(ScriptedServer receiver) =>
        [.. receiver.Requests.Select(request => JsonNode.Parse(request.Body))
        .Where(body => body!["alert"].Text("kind") == "off_target").Select(body => body.Text("event"))];

    private Task<ServiceCore> StartAsync(ScriptedServer? webhook = null, bool hasInflux = false) => ServiceCore.StartAsync(
        _scratch.PathOf("data"), _scratch.Write("fleet.toml", FleetText), parts => parts with
        {
            Clock = _clock,
            Audience = new(webhook is null ? [] : [new WebhookReceiver(new(webhook.Url))]),
            Influx = hasInflux ? new InfluxConnection(new(influx.Url, _database)) : null,
        });

    private async Task<long> SendAsync(ServiceCore service, int from, int until, double tonnes)
    {
        _clock.Advance(TimeSpan.FromTicks(Math.Max(0, (NewYear.AddDays(until - 0.4) - _clock.GetUtcNow().UtcDateTime).Ticks)));
        var receipt = await service.SendAsync(Reports(from, until, tonnes));
        await service.Get<Backlog>().SettledAsync();
        return receipt.Batch!.Value;
    }

    private Task UntilAsync(Func<bool> condition) => Eventually.HoldsAsync(() =>
    {
        _clock.Advance(TimeSpan.FromSeconds(5));
        return condition();
    });
}
