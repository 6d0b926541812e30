using CiiStream.Tests.Support;
using CiiStream.Tests.Web.Api;
using static CiiStream.Tests.Analysis.Reviews.NoonLog;

namespace CiiStream.Tests.Web.Pages;

[Collection(nameof(BrowserFixture))]
public sealed class ReviewPageTests(BrowserFixture browser) : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task Marks_lead_to_the_report_which_only_a_write_token_can_correct()
    {
        const string Entry = $"[id='entry-{HighFuel}']";
        await using var service = new ServiceProcess("serve", "--fleet", FleetIn(_scratch), "--data", _scratch.PathOf("data"));
        service.Environment["CIISTREAM_API_TOKEN"] = "secret-write";
        service.Environment["CIISTREAM_API_READ_TOKEN"] = "secret-read";
        await service.StartAsync();
        await service.SendAsync("POST /api/v1/ships/aurora/readings", Csv, "Authorization: Bearer secret-write").OkAsync();
        await using var tab = await browser.OpenAsync("/", service);

        await SignInAsync(tab, "secret-read");
        await tab.PressAsync("5 days to review");
        await tab.Expect("#entries > li").ToHaveCountAsync(3);
        await tab.Expect("#review form").ToHaveCountAsync(0);
        var confirmation = tab.Page.APIRequest.CreateFormData().Set("entry", HighFuel).Set("decide", "confirm");
        Assert.Equal(403, (await tab.Page.APIRequest.PostAsync("/ships/aurora/review", new() { Form = confirmation })).Status);
        await tab.Page.GotoAsync("/plan");
        await tab.SeesAsync("#planned", "5 days to review");
        await tab.PressAsync("Sign out");

        await SignInAsync(tab, "secret-write");
        await tab.PressAsync("aurora");
        await tab.PressAsync("Fuel high");
        await tab.Expect("#entries > li").ToContainTextAsync(["60.0 t for 288 nm"]);
        await tab.PressAsync("aurora");
        await tab.Page.ClickAsync($"{Entry} summary");
        await tab.Page.FillAsync($"{Entry} [name=note]", BrowserFixture.Markup);
        await CorrectAsync("24 t");
        await tab.SeesAsync($"{Entry} .error", "not a number");
        await CorrectAsync("24");
        await tab.SeesAsync("#decisions", "Corrected from 60.0 t and 288 nm to 24.0 t.");
        await tab.SeesAsync("#decisions", BrowserFixture.Markup);
        await tab.PressAsync("aurora");
        await tab.SeesAsync("#ytd", "4 days to review");
        await tab.SeesAsync("#ytd", "3.24");
        await tab.PressAsync("Withdraw");
        await tab.SeesAsync("#ytd", "5 days to review");

        async Task CorrectAsync(string tonnes)
        {
            await tab.Page.FillAsync($"{Entry} [name=fuel_t]", tonnes);
            await tab.Page.ClickAsync($"{Entry} [value=correct]");
        }
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task SignInAsync(BrowserTab tab, string token)
    {
        await tab.Page.FillAsync("#token", token);
        await tab.PressAsync("Sign in");
    }
}
