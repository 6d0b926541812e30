using CiiStream.Tests.Support;
using static CiiStream.Tests.Web.Api.ApiFixture;

namespace CiiStream.Tests.Web.Pages;

[Collection(nameof(BrowserFixture))]
public sealed class AccessTests(BrowserFixture bridge) : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task Read_token_cannot_import_and_a_ships_token_sees_only_its_ship()
    {
        await using var service = Serve();
        service.Environment["CIISTREAM_API_TOKEN"] = "secret-write";
        service.Environment["CIISTREAM_API_READ_TOKEN"] = "secret-read";
        service.Environment["CIISTREAM_API_SHIP_TOKENS"] = "s7=secret-seven";
        await using var tab = await bridge.OpenAsync("/import?ship=s7", await service.StartAsync());

        await SignInAsync(tab, "secret-wrong");
        await tab.SeesAsync("#token-field .error", "not known");
        await SignInAsync(tab, "secret-read");
        await tab.SeesAsync("main", "You cannot import");
        Assert.Equal(403, await StoreAsync(tab, "s7"));

        await tab.PressAsync("Sign out");
        await SignInAsync(tab, "secret-seven");
        await tab.Expect("tbody a").ToHaveTextAsync(["s7"]);
        Assert.Equal((200, 404), (await StoreAsync(tab, "s7"), await StoreAsync(tab, "s8")));
        foreach (var path in new[] { "/ships/s8", "/ships/s8/windows.csv" })
        {
            Assert.Equal(404, (await tab.Page.APIRequest.GetAsync(path)).Status);
        }

        await tab.Page.GotoAsync("/plan?ship=s8");
        await tab.Expect("#ship option").ToHaveTextAsync(["s7"]);
    }

    [Fact]
    public async Task Page_says_that_it_is_reconnecting_until_the_service_is_back()
    {
        await using var service = Serve();
        service.Environment["CIISTREAM_URLS"] = $"http://127.0.0.1:{Server.FreePort()}";
        await using var tab = await bridge.OpenAsync("/", await service.StartAsync());
        tab.Provoked = "net::ERR_";

        await service.KillAsync();
        await tab.SeesAsync("#link", "Reconnecting");
        await tab.Expect("#link").ToBeVisibleAsync();

        await service.StartAsync();
        (await service.PostAsync("s1", Header + Rows(0, 5))).Dispose();
        await tab.SeesAsync("#ship-s1", "3.24");
        await tab.Expect("#link").ToBeHiddenAsync();
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task SignInAsync(BrowserTab tab, string token)
    {
        await tab.Page.FillAsync("#token", token);
        await tab.PressAsync("Sign in");
    }

    /// <summary>Sends what the import form would, with the tab's cookie, and gives the status.</summary>
    private static async Task<int> StoreAsync(BrowserTab tab, string ship)
    {
        var form = tab.Page.APIRequest.CreateFormData().Set("store", "yes")
            .Set("file", BrowserTab.Csv("log.csv", Header + Rows(0, 5)));
        return (await tab.Page.APIRequest.PostAsync($"/import?ship={ship}", new() { Multipart = form })).Status;
    }

    private ServiceProcess Serve() => new("serve", "--fleet", bridge.Fleet, "--data", _scratch.Folder);
}
