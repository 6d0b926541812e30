using CiiStream.Tests.Support;

namespace CiiStream.Tests.Grafana;

/// <summary>The queries of the dashboards and alert rules, on one real InfluxDB.</summary>
public sealed partial class QueryTests(DemoInInflux server) : IClassFixture<DemoInInflux>
{
    private static readonly string[] NeedService = ["Service now", "Heartbeat", "Results"];

    private static readonly string[] NeedSensors = ["Last known positions", "Track", "Trim", "Wind"];

    private static readonly string[] NeedModel =
    [
        "Live models", "Daily CII: predicted and actual", "Daily fuel: expected and actual", "Drift from the fuel model",
        "Live and shadow: error in fuel", "Live and shadow: error in CII",
    ];

    private static readonly string[] NeedChange = ["What changed the CII since last year", "Why the CII changed"];

    private static readonly string[] NeedYearBefore = ["Last year", "Last year against the ratings"];

    public static TheoryData<string> Ranges => [.. GrafanaQueryClient.Ranges];

    [Fact]
    public async Task Demo_fills_every_column_of_every_panel_but_for_corrections_and_an_opening_balance()
    {
        var demo = await server.ViewAsync() with { Ship = "puffin" };

        Assert.Equal(
            ["What changed the CII since last year: Corrections", "What changed the CII since last year: Opening"],
            (await Task.WhenAll(ProvisioningFiles.Panels.Select(demo.GapsAsync))).SelectMany(gaps => gaps));
    }

    [Theory]
    [MemberData(nameof(Ranges))]
    public async Task Demo_fills_every_panel_in_summer_and_on_1_January(string range)
    {
        var summer = await server.ViewAsync() with { Ship = "puffin", Range = range };
        var newYear = summer with { Now = GrafanaQueryClient.At("2026-01-01T15:00:00Z") };

        // The demo's history starts with last year.
        var empty = range is "last year" ? NeedYearBefore : [];
        Assert.Equal(empty, await summer.EmptyPanelsAsync());
        Assert.Equal(empty, await newYear.EmptyPanelsAsync());
    }

    // The projection's drift needs four weeks of the year. This ship has had no alert.
    [Theory]
    [InlineData("last 6 hours", "Alerts", "Drift of the projection", "CII by the minute", "Speed", "Fuel rate")]
    [InlineData("last 30 days", "Alerts")]
    [InlineData("this year", "Alerts", "Drift of the projection")]
    [InlineData("last year", "Alerts")]
    public async Task Noon_reports_fill_every_panel_that_needs_no_more_on_1_January(string range, params string[] empty)
    {
        var found = await (server.NewYear with { Range = range }).EmptyPanelsAsync();

        Assert.Equal(empty.Order(), found.Except([.. NeedService, .. NeedSensors, .. NeedModel, "Open alerts"]).Order());
    }

    [Theory]
    [InlineData("bulk-noon/reports.csv", "capesize", "2016-12-15T00:00:00Z")]
    [InlineData("roro-days/days.csv", "roro", "2024-12-31T23:59:59Z")]
    public async Task Real_log_fills_every_panel_that_needs_no_more(string file, string ship, string until)
    {
        var (log, viewer) = (Paths.Shared($"data/{file}"), server.NewDatabase(until) with { Ship = ship });
        var fleet = Path.Combine(Path.GetDirectoryName(log)!, "fleet.toml");

        var outcome = CliRunner.Run(["replay", log, "--fleet", fleet, "--rules-year", "2026", .. DemoInInflux.WritingTo(viewer)]);

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Empty((await viewer.EmptyPanelsAsync()).Except(
            [.. NeedService, .. NeedSensors, .. NeedModel, .. NeedYearBefore, .. NeedChange, "Open alerts"]));
    }

    [Fact]
    public async Task Misspelt_field_or_override_shows_as_a_gap()
    {
        var panel = ProvisioningFiles.Panel("Year to date");
        panel["targets"]![0]!["query"] = panel["targets"]![0].Text("query")!.Replace("required_cii", "requierd_cii");
        panel["fieldConfig"]!["overrides"]![0]!["matcher"]!["options"] = "Yaer";

        var gaps = await (await server.ViewAsync() with { Ship = "puffin" }).GapsAsync(panel);

        Assert.Equal(["Year to date: Required", "Year to date: Yaer"], gaps);
    }

    [Fact]
    public async Task Ship_variables_offer_the_fleet()
    {
        var demo = await server.ViewAsync();

        await Assert.AllAsync(ProvisioningFiles.Dashboards, async dashboard => Assert.Equal(
            ["gannet", "heron", "petrel", "puffin", "skua", "tern"],
            (await demo.QueryAsync(dashboard["templating"].Each("list").Single().Text("query")!))
                .Select(row => row.Text("value")).Distinct()));
    }

    [Fact]
    public async Task Annotations_find_alerts_and_voyages()
    {
        var demo = await server.ViewAsync() with { Ship = "puffin" };
        var targets = ProvisioningFiles.Dashboards.SelectMany(dashboard => dashboard["annotations"].Each("list"))
            .Select(annotation => annotation["target"]).ToList();

        Assert.Equal(4, targets.Count);
        await Assert.AllAsync(targets, async target => Assert.Contains(
            await demo.QueryAsync(target.Text("query")!),
            row => row[target.Text("titleColumn")!] is not null && row[target.Text("textColumn")!] is not null));
    }

    [Theory]
    [InlineData("last 6 hours")]
    [InlineData("last 30 days")]
    [InlineData("this year")]
    public async Task On_1_January_each_rating_stands_under_its_own_year(string range)
    {
        var newYear = server.NewYear with { Range = range };

        Assert.Equal(
            [
                "o'hara (2) | Mary O'Hara | A | 2027 | B | B",
                "sold | sold | – | 2025 | E | –",
                "waiting | waiting | E | 2026 | E | –",
            ],
            await CellsAsync(newYear, "Ratings", "Ship", "Name", "Last year", "Year", "To date", "Projected"));
        Assert.Equal(["0 | 1 | 0"], await CellsAsync(newYear, "Ships by projected rating", "A", "B", "E"));
        Assert.Equal(["2026 | A"], await CellsAsync(newYear, "Last year", "Year", "Rating"));
        Assert.Equal(4.325, (await newYear.ShowAsync(ProvisioningFiles.Panel("Last year")))[0][0].Number("CII"), 1e-6);
        Assert.Empty(await CellsAsync(newYear with { Ship = NoonReports.Waiting }, "Projected year end", "Rating"));
    }

    [Fact]
    public async Task Last_year_counts_only_the_ships_that_sailed_in_it()
    {
        var lastYear = server.NewYear with { Range = "last year" };

        Assert.Equal(
            ["o'hara (2) | A | 2026 | A", "sold | E | 2025 | –", "waiting | – | 2026 | E"],
            await CellsAsync(lastYear, "Ratings", "Ship", "Last year", "Year", "Projected"));
        Assert.Equal(["1 | 0 | 1"], await CellsAsync(lastYear, "Ships by projected rating", "A", "B", "E"));
        Assert.Equal(["1"], await CellsAsync(lastYear, "Needs attention", "Ships off target"));
    }

    [Fact]
    public async Task On_1_January_the_bands_reach_to_31_December()
    {
        var bands = (await server.NewYear.ShowAsync(ProvisioningFiles.Panel("The year against the ratings")))[0];

        // The required CII of 2027 is 13.625 % under the reference line, and C ends 6 % above it.
        Assert.Equal("2027-12-31T00:00:00Z", bands[^1].Text("time"));
        Assert.All(bands, day => Assert.Equal(4745 * Math.Pow(50_000, -0.622) * 0.86375 * 1.06, day.Number("C"), 0.001));
    }

    [Fact]
    public async Task Fuel_rate_of_half_a_day_is_that_of_its_hours()
    {
        var days = (await server.NewYear.ShowAsync(ProvisioningFiles.Panel("Fuel rate")))[2];

        Assert.Equal(20.0 / 24, Assert.Single(days).Number("Day"), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Ranges))]
    public async Task Every_table_is_one_table_and_ratings_has_one_row_for_a_ship(string range)
    {
        var demo = await server.ViewAsync() with { Ship = "puffin", Range = range };
        foreach (var panel in ProvisioningFiles.Panels.Where(panel => panel.Text("type") is "table"))
        {
            Assert.All(await server.Tables.ShowAsync(demo, panel), row => Assert.DoesNotContain("Time", row.Keys));
        }

        Assert.Equal(
            ["gannet | Current", "heron | Current", "petrel | Current", "puffin | Current", "skua | Current", "tern | Current"],
            await CellsAsync(demo, "Ratings", "Ship", "Results"));
    }

    // Grafana also shows this text when a query fails.
    [Fact]
    public void No_panel_says_that_all_is_well_for_lack_of_rows() => Assert.All(
        ProvisioningFiles.Panels, panel => Assert.DoesNotContain("alert", $"{panel["fieldConfig"]!["defaults"]!["noValue"]}"));

    private async Task<string[]> CellsAsync(GrafanaQueryClient viewer, string title, params string[] columns)
    {
        var rows = await server.Tables.ShowAsync(viewer, ProvisioningFiles.Panel(title));
        return [.. rows.Select(row => string.Join(" | ", columns.Select(column => row[column]))).Order(StringComparer.Ordinal)];
    }
}
