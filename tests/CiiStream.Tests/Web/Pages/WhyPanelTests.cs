using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using CiiStream.Tests.Web.Api;
using static CiiStream.Tests.Analysis.Reviews.NoonLog;
using static CiiStream.Tests.App.WhyCommandTests;

namespace CiiStream.Tests.Web.Pages;

[Collection(nameof(BrowserFixture))]
public sealed class WhyPanelTests(BrowserFixture browser) : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task Route_and_store_agree_with_the_log_and_the_page_compares_chosen_periods()
    {
        var fleet = FleetIn(_scratch);
        await using var service = await ServiceProcess.ServeAsync(fleet, _scratch.PathOf("data"));
        Assert.Contains("no figures yet", await service.SendAsync("GET /api/v1/ships/aurora/why").ProblemAsync(400));
        await service.PostAsync("aurora", TwoYears).OkAsync();

        var why = await service.GetAsync("/api/v1/ships/aurora/why");
        Assert.True(JsonNode.DeepEquals(CliRunner.Json("why", _scratch.Write("aurora.csv", TwoYears), "--fleet", fleet)[0], why));
        Assert.True(JsonNode.DeepEquals(CliRunner.Json("why", "--data", _scratch.PathOf("data"), "--fleet", fleet)[0], why));
        Assert.Contains("against cannot be", await service.SendAsync("GET /api/v1/ships/aurora/why?against=x").ProblemAsync(400));

        await using var tab = await browser.OpenAsync("/ships/aurora", service);
        await tab.SeesAsync("#why", "15.4 % higher than in 2024, mainly because of higher speed");
        await tab.Expect("#why .level").ToContainTextAsync(["3.24", "3.74"]);
        await tab.Page.FillAsync("#period", BrowserFixture.Markup);
        await tab.PressAsync("Compare");
        await tab.SeesAsync("#period-note", "The period cannot be");
        await tab.Page.FillAsync("#period", "2024-11");
        await tab.Page.FillAsync("#against", "2025-02");
        await tab.PressAsync("Compare");
        await tab.SeesAsync("#why", "13.3 % lower than in Feb 2025, mainly because of lower speed");
    }

    public void Dispose() => _scratch.Dispose();
}
