using CiiStream.Core.Alerts;
using CiiStream.Core.Text;
using CiiStream.Storage.Influx;
using CiiStream.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace CiiStream.Tests.Grafana;

public sealed partial class QueryTests
{
    private static readonly Dictionary<AlertKind, string> RuleOf = new()
    {
        [AlertKind.OffTarget] = "projected-rating",
        [AlertKind.Drift] = "drift",
        [AlertKind.ActionPlan] = "action-plan",
        [AlertKind.ExcessFuel] = "excess-fuel",
        [AlertKind.SensorFault] = "sensor-fault",
        [AlertKind.Silent] = "silent-ship",
        [AlertKind.OddReport] = "odd-report",
    };

    [Fact]
    public async Task Every_kind_of_alert_has_a_rule_that_fires_for_the_same_ships_as_the_service()
    {
        var demo = await server.ViewAsync();
        var open = await demo.QueryAsync("SELECT ship, kind, state FROM cii_alert WHERE state = 'open'");

        Assert.Contains("skua", await demo.FiringAsync("projected-rating"));
        await Assert.AllAsync(Enum.GetValues<AlertKind>(), async kind => Assert.Equal(
            open.Where(row => row.Text("kind") == kind.Name()).Select(row => row.Text("ship")).Order(),
            await demo.FiringAsync(RuleOf[kind])));
        await Assert.AllAsync(RuleCheck.Names.Except(["odd-report"]), async rule =>
            Assert.All(await demo.StepsAsync(rule), step => Assert.NotEmpty(step.Value)));
    }

    [Theory]
    [InlineData(AlertKind.OffTarget)]
    [InlineData(AlertKind.Drift)]
    [InlineData(AlertKind.ActionPlan)]
    [InlineData(AlertKind.ExcessFuel)]
    [InlineData(AlertKind.SensorFault)]
    [InlineData(AlertKind.OddReport)]
    public async Task Alert_meets_the_condition_of_its_own_rule_alone(AlertKind kind)
    {
        var viewer = server.NewDatabase("2026-03-10T12:00:00Z");
        var now = viewer.Now.UtcDateTime;
        using var influx = new InfluxConnection(new(server.Influx.Url, viewer.Database));
        await influx.WriteAsync(
        [
            AlertPoints.Line("a", new(kind, now.Date.AddDays(-1), "")),
            StatusPoints.Ship("a", new("a", "", now, default, default, false), now, default, TimeSpan.FromHours(6), [kind]),
        ]);

        await Assert.AllAsync(RuleOf, async rule => Assert.Equal(
            rule.Key == kind, (await viewer.StepsAsync(rule.Value))["C"].ContainsValue(1)));
    }

    [Fact]
    public async Task Stopped_service_fires_its_own_rule_and_ends_no_other()
    {
        var demo = await server.ViewAsync();
        var later = demo with { Now = demo.Now.AddHours(20) };

        Assert.Empty(await demo.FiringAsync("silent-service"));
        Assert.Single(await (demo with { Now = demo.Now.AddMinutes(6) }).FiringAsync("silent-service"));
        Assert.Contains("skua", await later.FiringAsync("projected-rating"));
        Assert.Empty(await later.FiringAsync("feed-behind"));
        Assert.Equal(NeedService.Order(), (await (later with { Ship = "puffin" }).EmptyPanelsAsync()).Order());
    }

    [Fact]
    public async Task Replayed_log_fires_no_rule_about_a_ship() => await Assert.AllAsync(
        RuleCheck.Names.Except(["silent-service"]), async rule => Assert.Empty(await server.NewYear.FiringAsync(rule)));

    [Fact]
    public async Task Service_shows_ships_that_are_silent_or_behind_and_keeps_their_alerts()
    {
        using var scratch = new TempFolder();
        var start = server.NewDatabase("2026-12-01T00:00:00Z");
        var clock = new FakeTimeProvider(start.Now);
        var later = start with { Now = start.Now.AddDays(20) };
        var newYear = start with { Now = GrafanaQueryClient.At("2027-01-01T00:05:00Z") };
        var fleet = scratch.Write("fleet.toml", """
            ship = [
              { id = "thirsty", type = "bulk_carrier", dwt = 50000 },
              { id = "behind", type = "bulk_carrier", dwt = 50000 },
              { id = "not-yet", type = "bulk_carrier", dwt = 50000, silent_after_hours = 500 },
            ]
            """ + "\n" + NoonReports.Layout);
        await start.QueryAsync($"CREATE DATABASE {start.Database}");

        string[] serve = ["serve", "--fleet", fleet, "--data", scratch.PathOf("data"), .. DemoInInflux.WritingTo(start)];
        await DemoInInflux.RunAsync(serve, clock, async said =>
        {
            await DeliverAsync("thirsty", new(2026, 11, 30), 90, 40);
            await DeliverAsync("behind", new(2026, 11, 25), 10, 20);
            await ReportedAsync(later);
            Assert.Equal(["thirsty"], await later.FiringAsync("projected-rating"));
            Assert.Equal(["thirsty"], await later.FiringAsync("action-plan"));
            Assert.Equal(["behind", "thirsty"], await later.FiringAsync("silent-ship"));
            Assert.Equal(["behind"], await later.FiringAsync("feed-behind"));
            Assert.Equal(5.5 * 24, (await later.StepsAsync("feed-behind"))["Hours"]["behind"], 0.01);
            await ReportedAsync(newYear);

            Task DeliverAsync(string ship, DateTime lastDay, int days, int tonnes) =>
                DemoInInflux.DeliverAsync(said, ship, NoonReports.Header + NoonReports.Rows(ship, lastDay, days, tonnes));
        });

        Assert.Equal(["behind", "not-yet", "thirsty"], await newYear.FiringAsync("silent-ship"));
        Assert.Equal(
            ["behind | A", "not-yet | –", "thirsty | E"],
            await CellsAsync(newYear, "Ratings", "Ship", "Last year"));

        Task ReportedAsync(GrafanaQueryClient viewer)
        {
            clock.SetUtcNow(viewer.Now);
            return Eventually.HoldsAsync(() =>
                viewer.QueryAsync("SELECT * FROM cii_status WHERE time >= now()").Result.Count >= 3);
        }
    }
}
