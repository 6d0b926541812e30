using CiiStream.Tests.Analysis.Reviews;
using CiiStream.Tests.Support;
using CiiStream.Tests.Web.Api;
using static CiiStream.Tests.Core.Forecasting.VoyagePlanTests;

namespace CiiStream.Tests.Web.Pages;

[Collection(nameof(BrowserFixture))]
public sealed class VoyagePlanPageTests(BrowserFixture browser) : IDisposable
{
    private const string Plan = "/api/v1/ships/aurora/voyage-plan";
    private const string Save = "Save the voyage plan";

    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task The_table_changes_the_passages_ahead_and_keeps_what_was_typed_when_it_is_refused()
    {
        await using var service = await ServiceProcess.ServeAsync(NoonLog.FleetIn(_scratch), _scratch.PathOf("data"));
        await service.PostAsync("aurora", SteadyLog(0, 31)).OkAsync();
        await service.SendAsync($"PUT {Plan}", "depart,distance_nm,speed_kn\n2024-01-02,240,10\n2024-02-03,2400,10\n").OkAsync();
        await using var tab = await browser.OpenAsync("/plan", service);
        await tab.SeesAsync("#voyage-plan", "follows the plan until 13 Feb 2024");

        await tab.Page.FillAsync("[name=depart-2]", "2024-03-01 12:00");
        await tab.Page.FillAsync("[name=distance_nm-2]", "2880");
        await tab.Page.FillAsync("[name=speed_kn-2]", BrowserFixture.Markup);
        await tab.PressAsync(Save);
        await tab.SeesAsync("#voyage-plan .error", "row 2, column speed_kn");
        await tab.Page.FillAsync("[name=speed_kn-2]", "12");
        await tab.PressAsync(Save);
        await tab.SeesAsync("#voyage-plan", "follows the plan until 11 Mar 2024");
        Assert.Equal([240, 2400, 2880], (await service.GetAsync(Plan)).AsArray().Select(each => each.Number("distance_nm")));

        await service.SendAsync($"PUT {Plan}", "depart,distance_nm,speed_kn\n2024-04-01,240,10\n").OkAsync();
        await tab.PressAsync(Save);
        await tab.SeesAsync("#voyage-plan .error", "has changed since");

        await tab.Page.GotoAsync("/ships/aurora");
        await tab.SeesAsync("#projected", "Follows the voyage plan until 2 Apr 2024");
    }

    [Fact]
    public async Task A_read_token_cannot_change_the_plan()
    {
        await using var service =
            new ServiceProcess("serve", "--fleet", NoonLog.FleetIn(_scratch), "--data", _scratch.PathOf("data"));
        service.Environment["CIISTREAM_API_TOKEN"] = "secret-write";
        service.Environment["CIISTREAM_API_READ_TOKEN"] = "secret-read";
        await service.StartAsync();
        await using var tab = await browser.OpenAsync("/plan", service);
        await tab.Page.FillAsync("#token", "secret-read");
        await tab.PressAsync("Sign in");

        await tab.SeesAsync("#voyage-plan", "No passage is planned");
        await tab.Expect("#voyage-plan form").ToHaveCountAsync(0);
        var form = tab.Page.APIRequest.CreateFormData().Set("version", "0").Set("first", "0").Set("count", "0");
        Assert.Equal(403, (await tab.Page.APIRequest.PostAsync("/ships/aurora/voyage-plan", new() { Form = form })).Status);
        await service.SendAsync($"DELETE {Plan}", null, "Authorization: Bearer secret-read").ProblemAsync(403);
    }

    public void Dispose() => _scratch.Dispose();
}
