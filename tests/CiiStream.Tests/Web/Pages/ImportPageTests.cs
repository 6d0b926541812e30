using CiiStream.Tests.Service.Importing;
using CiiStream.Tests.Support;
using CiiStream.Tests.Web.Api;
using static CiiStream.Tests.Service.Importing.ImportTestBase;

namespace CiiStream.Tests.Web.Pages;

[Collection(nameof(BrowserFixture))]
public sealed class ImportPageTests(BrowserFixture browser) : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task Files_go_to_the_ship_in_sight_are_replaced_when_asked_and_can_be_withdrawn_later()
    {
        await using var service =
            await ServiceProcess.ServeAsync(_scratch.Write("fleet.toml", ImportTestBase.Fleet), _scratch.PathOf("data"));
        await using var tab = await browser.OpenAsync("/import?ship=aurora", service);

        await tab.ChooseFileAsync("b2.csv", Header + Reports(1, 14) + Report(15, tonnes: 75));
        await tab.SeesAsync("#other-ship", "Borealis Star");
        await tab.SeesAsync(
            "#add .odd", "Line 16, 15 Mar 2024: 75.0 t for 300 nm is far more than this ship usually burns.");

        // A choice by keyboard loads no page. The file is shown for that ship before it is stored.
        await tab.Page.PressAsync("#ship", "ArrowDown");
        await tab.PressAsync("Store for aurora");
        await tab.PressAsync("Store for Borealis Star");
        await tab.SeesAsync("#imports", "1 Mar 2024 to 15 Mar 2024");
        Assert.Equal((0, 425), (await service.FuelOfYearAsync("aurora"), await service.FuelOfYearAsync("b2")));

        await tab.ChooseFileAsync("<mended>.csv", Header + Reports(1, 14) + Report(15, tonnes: 24, nm: 290));
        await tab.SeesAsync("#replace", "1 changed, 0 new, 14 the same");
        await tab.SeesAsync("#replace", "425.0 → 374.0");
        await tab.SeesAsync("#add", "425.0 → 449.0");
        await tab.PressAsync("Replace days of Borealis Star");
        await tab.SeesAsync("#imports", "Replacing");
        Assert.Equal(374, await service.FuelOfYearAsync("b2"));

        await tab.Page.ReloadAsync();
        await tab.Page.ClickAsync("#import-2 summary");
        await tab.PressAsync("Withdraw <mended>.csv");
        await tab.SeesAsync("#withdrawn", "count again");
        Assert.Equal(425, await service.FuelOfYearAsync("b2"));

        await service.SendAsync("DELETE /api/v1/ships/aurora/imports/1").ProblemAsync(404);
        await service.SendAsync("DELETE /api/v1/ships/b2/imports/1").OkAsync();
        var imports = (await service.GetAsync("/api/v1/ships/b2/imports")).AsArray();
        Assert.Equal(
            [("<mended>.csv", "replace"), ("b2.csv", "add")], imports.Select(each => (each.Text("file"), each.Text("mode"))));
        Assert.All(imports, each => Assert.NotNull(each.Text("withdrawn")));
        Assert.Equal(0, await service.FuelOfYearAsync("b2"));
        Assert.NotNull((await service.GetAsync("/openapi/v1.json"))["paths"]!["/api/v1/ships/{id}/imports/{import}"]!["delete"]);
    }

    [Fact]
    public async Task Log_abstract_and_its_bunker_report_are_previewed_and_imported()
    {
        const string Ships = """
            ship = [
              { id = "a", imo = 1234567, type = "bulk_carrier", dwt = 50000, layout = "ovd" },
              { id = "b", imo = 7654329, type = "bulk_carrier", dwt = 50000, layout = "ovd" },
            ]
            """;
        await using var service = await ServiceProcess.ServeAsync(_scratch.Write("fleet.toml", Ships), _scratch.PathOf("data"));
        await using var tab = await browser.OpenAsync("/import?ship=b", service);
        await tab.ChooseFileAsync("log.csv", Case("ovd-by-note.csv"));
        await tab.SeesAsync("#other-ship", "\"IMO\" names a");

        await tab.Page.GotoAsync("/import?ship=a");
        await tab.ChooseFileAsync("log.csv", Case("ovd-by-note.csv"));
        await tab.SeesAsync("#refusals", "Bunker Report");
        await tab.PressAsync("Store for a");
        await tab.SeesAsync("#stored", "3 rows");

        await tab.ChooseFileAsync("bunkers.csv", Case("ovd-bunkers.csv"));
        await tab.SeesAsync("#add", "5.27");
        await tab.PressAsync("Store for a");
        await tab.SeesAsync("#imports", "Bunker Report");
        Assert.Equal(5.2656, (await service.WindowsAsync("a", "year"))[0].Number("cii"), 4);

        await tab.PressAsync("Withdraw this import");
        await tab.SeesAsync("#withdrawn", "bunkers.csv");
        Assert.Equal(0, await service.FuelOfYearAsync("a"));

        // The reports are moved to a year that has passed on any clock.
        static string Case(string name) =>
            File.ReadAllText(Path.Combine(Paths.Repository, "tests", "CiiStream.Tests", "Cases", "reports", name))
                .Replace("2026-", "2024-", StringComparison.Ordinal);
    }

    public void Dispose() => _scratch.Dispose();
}
