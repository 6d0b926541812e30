using CiiStream.Tests.Support;
using Microsoft.Extensions.Time.Testing;
using static System.FormattableString;

namespace CiiStream.Tests.Grafana;

/// <summary>The queries of the dashboards and alert rules, on a real InfluxDB.</summary>
public sealed class QueryTests(DemoInInflux server) : IClassFixture<DemoInInflux>, IDisposable
{
    private const string Layout = """
        [layout.log]
        time = "time"
        speed = "speed"
        fuel = [{ column = "fuel", kind = "rate", unit = "t/h", grade = "hfo" }]
        """;

    private static readonly string[] NeedServiceModelOrPosition =
    [
        "Ratings: query B", "Ratings: Silent for", "Last known positions: no data", "Live models: no data",
        "Daily CII: predicted and actual: no data", "Daily fuel: expected and actual: no data",
        "Drift from the fuel model: no data", "Live and shadow: error in fuel: no data", "Live and shadow: error in CII: no data",
    ];

    private static readonly string[] NeedDisplacementOrCargo = ["Voyages: EENI", "Voyages: EEOI", "Voyages: OII"];

    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task Demo_fills_every_column_of_every_panel() =>
        Assert.Empty(await GapsAsync(await server.ViewAsync() with { Ship = "puffin" }));

    [Fact]
    public async Task Misspelt_field_or_override_shows_as_a_gap()
    {
        var panel = ProvisioningFiles.Panel("Year to date");
        panel["targets"]![0]!["query"] = panel["targets"]![0].Text("query")!.Replace("required_cii", "requierd_cii");
        panel["fieldConfig"]!["overrides"]![0]!["matcher"]!["options"] = "Ratnig";

        var gaps = await (await server.ViewAsync() with { Ship = "puffin" }).GapsAsync(panel);

        Assert.Equal(["Year to date: Required", "Year to date: Ratnig"], gaps);
    }

    [Fact]
    public async Task Ship_variable_offers_the_fleet()
    {
        var demo = await server.ViewAsync();
        var variables = ProvisioningFiles.Dashboards.SelectMany(dashboard => dashboard["templating"].Each("list")).ToList();

        Assert.NotEmpty(variables);
        await Assert.AllAsync(variables, async variable => Assert.Equal(
            ["gannet", "heron", "petrel", "puffin", "skua", "tern"],
            (await demo.QueryAsync(variable.Text("query")!)).Select(row => row.Text("value"))));
    }

    [Theory]
    [InlineData("bulk-noon/reports.csv", "capesize", "2016-12-15T00:00:00Z")]
    [InlineData("roro-days/days.csv", "roro", "2024-12-31T23:59:59Z")]
    public async Task Replayed_log_fills_every_panel_that_needs_no_model_or_position(string file, string ship, string until)
    {
        var (log, viewer) = (Paths.Shared($"data/{file}"), server.NewDatabase(until) with { Ship = ship });
        Replay(viewer, log, Path.Combine(Path.GetDirectoryName(log)!, "fleet.toml"), "--rules-year", "2026");

        string[] gaps = [.. NeedServiceModelOrPosition, .. NeedDisplacementOrCargo];
        Assert.Equal((ship is "roro" ? gaps.Append("Voyages: Voyage") : gaps).Order(), (await GapsAsync(viewer)).Order());

        var yearsLater = viewer with { Now = GrafanaQueryClient.At("2026-07-20T00:00:00Z") };
        Assert.Equal(ship, Assert.Single(await yearsLater.RowsAsync("Data on record")).Text("ship"));
        Assert.Empty(await yearsLater.FiringAsync("projected-rating"));
    }

    [Fact]
    public async Task Rating_and_drift_rules_fire_for_the_ships_that_were_built_to_deserve_it()
    {
        var demo = await server.ViewAsync();

        Assert.Equal(["puffin", "skua"], await demo.FiringAsync("projected-rating"));
        Assert.Equal(["puffin"], await demo.FiringAsync("drift"));
    }

    [Fact]
    public async Task Silent_service_rule_fires_once_the_heartbeat_has_stopped()
    {
        var demo = await server.ViewAsync();

        Assert.Empty(await demo.FiringAsync("silent-service"));
        Assert.Empty(await demo.FiringAsync("silent-ship"));
        Assert.Single(await (demo with { Now = demo.Now.AddMinutes(6) }).FiringAsync("silent-service"));
    }

    [Fact]
    public async Task Silent_ship_rule_fires_only_past_a_ships_own_limit()
    {
        var start = server.NewDatabase("2026-03-01T00:00:00Z");
        var (clock, later) = (new FakeTimeProvider(start.Now), start with { Now = start.Now.AddHours(7) });
        var fleet = _scratch.Write("fleet.toml", $$"""
            ship = [
              { id = "overdue", type = "bulk_carrier", dwt = 50000, silent_after_hours = 6 },
              { id = "not-yet", type = "bulk_carrier", dwt = 50000, silent_after_hours = 8 },
            ]
            {{Layout}}
            """);
        await start.QueryAsync($"CREATE DATABASE {start.Database}");

        string[] serve = ["serve", "--fleet", fleet, "--data", _scratch.PathOf("data"), .. DemoInInflux.WritingTo(start)];
        await DemoInInflux.RunAsync(serve, clock, async _ =>
        {
            await ReportedAsync(start);
            clock.SetUtcNow(later.Now);
            await ReportedAsync(later);
        });

        Assert.Equal(["overdue"], await later.FiringAsync("silent-ship"));

        static Task ReportedAsync(GrafanaQueryClient viewer) => Eventually.HoldsAsync(() =>
            (viewer with { From = viewer.Now }).QueryAsync("SELECT * FROM cii_status WHERE $timeFilter").Result.Count == 2);
    }

    [Fact]
    public async Task New_year_in_port_shows_nothing_of_the_old_year()
    {
        // 2031 has no rule and the ship does not move in it, so the old year's rating, CII and chances have no successor.
        const string Ship = "o'hara (2)";
        var eve = server.NewDatabase(
            "2030-12-31T23:59:59Z") with { Ship = Ship, From = GrafanaQueryClient.At("2030-01-01T00:00:00Z") };
        var newYear = eve with { Now = GrafanaQueryClient.At("2031-01-01T12:00:00Z") };
        var rows = Enumerable.Range(-60 * 24, (60 * 24) + 12)
            .Select(hour => Invariant($"{new DateTime(2031, 1, 1).AddHours(hour):s}Z,{(hour < -2 ? "10,2" : "0,0.1")}\n"));
        var fleet = _scratch.Write("fleet.toml", $$"""
            ship = [{ id = "{{Ship}}", type = "bulk_carrier", dwt = 50000 }]
            {{Layout}}
            """);
        Replay(eve, _scratch.Write("log.csv", "time,speed,fuel\n" + string.Concat(rows)), fleet);

        var old = Assert.Single(await eve.RowsAsync("Year to date"));
        Assert.Equal(2 * 3.114e6 / (50_000 * 10), old.Number("CII"), 0.01);
        Assert.Equal(5, old.Number("Rating"));
        Assert.Equal([Ship], await eve.FiringAsync("projected-rating"));

        Assert.Null(Assert.Single(await newYear.RowsAsync("Ratings"))["CII to date"]);
        Assert.Null(Assert.Single(await newYear.RowsAsync("Year to date"))["CII"]);
        Assert.Null(Assert.Single(await newYear.RowsAsync("Projected year end"))["Rating"]);
        Assert.Null(Assert.Single(await newYear.RowsAsync("Chance of each rating"))["E"]);
        Assert.Empty(await newYear.FiringAsync("projected-rating"));
    }

    public void Dispose() => _scratch.Dispose();

    private static void Replay(GrafanaQueryClient viewer, string log, string fleet, params string[] more)
    {
        var outcome = CliRunner.Run(["replay", log, "--fleet", fleet, .. DemoInInflux.WritingTo(viewer), .. more]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
    }

    private static async Task<IEnumerable<string>> GapsAsync(GrafanaQueryClient viewer) =>
        (await Task.WhenAll(ProvisioningFiles.Panels.Select(viewer.GapsAsync))).SelectMany(gaps => gaps);
}
