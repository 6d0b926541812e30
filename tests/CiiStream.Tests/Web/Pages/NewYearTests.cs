using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using CiiStream.Tests.Web.Api;
using static System.FormattableString;

namespace CiiStream.Tests.Web.Pages;

// At 12 kn and 80,000 dwt, a tonne of HFO an hour is 3.244 g/dwt·nm. The ship's required CII is 3.77 in 2026 and 3.66 in 2027,
// and a C ends 6 % above that. So 1.2 t/h, or 3.89, is a C in 2026 and a D in 2027.
[Collection(nameof(BrowserFixture))]
public sealed class NewYearTests(BrowserFixture browser) : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task Page_left_open_keeps_its_ticker_through_31_December_and_moves_to_the_new_year()
    {
        await using var service = await ServeAsync("2026-12-31T12:00Z");
        await using var tab = await browser.OpenAsync("/ships/s1", service.Http);
        await tab.SeesAsync("#waiting", "No figures yet");
        await tab.Page.EvaluateAsync("window.isFirstLoad = true");

        await PostAsync(service, "s1", "2026-11-20T00:00Z", "2026-12-31T12:00Z");
        await tab.SeesAsync("#now", "Now");
        await tab.SeesAsync("#now .figure", "3.89 g/dwt·nm");
        await tab.SeesAsync("#today h2", "Today");
        await tab.SeesAsync("#ytd h2", "Year to date");
        await tab.Expect("#year-chart svg").ToBeVisibleAsync();
        Assert.Equal("history", (await FleetAsync(service))["s1"].Text("projection_basis"));
        await tab.PressAsync("2026");
        await tab.PressAsync("Hour");
        await tab.SeesAsync("#windows h2", "CII by hour");

        service.SetClock("2027-01-01T00:05Z");
        await PostAsync(service, "s1", "2026-12-31T12:05Z", "2027-01-01T00:05Z", minutes: 5);
        await tab.SeesAsync("[aria-label=Year] [aria-current=true]", "2027");
        await tab.Expect("#now h2").ToHaveTextAsync("Now");
        await tab.SeesAsync("#now", "00:05");
        await tab.SeesAsync("#last-year", "CII of 2026");
        await tab.SeesAsync("#last-year .figure", "C 3.89");
        await tab.SeesAsync("#projected .figure", "D 3.9");

        service.SetClock("2027-01-03T09:00Z");
        await PostAsync(service, "s1", "2027-01-01T01:00Z", "2027-01-03T06:00Z");
        await PostAsync(service, "s1", "2027-01-03T07:00Z", "2027-01-03T09:00Z", figures: "0,0.1");
        await tab.Expect("#now .figure").ToHaveTextAsync("In port");
        await tab.Expect("#now h2").ToHaveTextAsync("Now");
        await tab.SeesAsync("#curve h2", "2027");
        await tab.SeesAsync("#last-year .figure", "C 3.89");
        Assert.True(await tab.Page.EvaluateAsync<bool>("window.isFirstLoad === true"));
    }

    [Fact]
    public async Task In_January_a_ship_that_has_not_reported_counts_and_one_whose_year_is_long_over_does_not()
    {
        await using var service = await ServeAsync("2027-01-03T09:00Z");
        await PostAsync(service, "s1", "2026-11-20T00:00Z", "2027-01-03T09:00Z");
        await PostAsync(service, "s2", "2026-11-20T00:00Z", "2026-12-30T12:00Z");
        await PostAsync(service, "s3", "2026-03-01T00:00Z", "2026-04-10T12:00Z", figures: "12,3");

        var fleet = await FleetAsync(service);
        Assert.Equal(["running", "just_ended", "past"], fleet.Values.Select(ship => ship.Text("year_status")));
        Assert.Equal("C", fleet["s1"].Text("last_year_rating"));

        await using var tab = await browser.OpenAsync("/", service.Http);
        await tab.SeesAsync("#off-target .figure", "2 of 2 ships");
        await tab.SeesAsync("#ship-s2 [data-label='Last result']", "C 3.89");
        await tab.SeesAsync("#ship-s2 [data-label='Projected year']", "D 3.9");
        await tab.SeesAsync("tbody tr:nth-child(3)", "To 10 Apr 2026");
        await tab.Expect("#ship-s3 [data-label='Projected year'] .rating").ToHaveCountAsync(0);

        await tab.Page.GotoAsync("/plan?ship=s2");
        await tab.SeesAsync("#unplanned", "365 days of 2027");

        await tab.Page.GotoAsync("/ships/s2");
        await tab.SeesAsync("#now h2", "Last known");
        await tab.SeesAsync("#projected", "Projected 2027");
        await tab.SeesAsync("#last-year .figure", "C 3.89");

        service.SetClock("2027-02-01T00:00Z");
        await tab.SeesAsync("#ytd", "The data ends on 30 Dec");
        await tab.Expect("#now").ToHaveCountAsync(0);
        Assert.Equal("past", (await FleetAsync(service))["s2"].Text("year_status"));
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task PostAsync(
        ClockedService service, string ship, string first, string last, int minutes = 60, string figures = "12,1.2")
    {
        var rows = new StringBuilder(ApiFixture.Header);
        for (var time = Time(first); time <= Time(last); time = time.AddMinutes(minutes))
        {
            rows.Append(Invariant($"{time:s}Z,{figures}\n"));
        }

        using var body = new StringContent(rows.ToString(), Encoding.UTF8, "text/csv");
        await service.Http.PostAsync($"/api/v1/ships/{ship}/readings", body).OkAsync();

        static DateTime Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture).UtcDateTime;
    }

    private static async Task<Dictionary<string, JsonNode?>> FleetAsync(ClockedService service) =>
        (await service.Http.GetAsync("/api/v1/fleet").OkAsync()).AsArray().ToDictionary(ship => ship.Text("ship")!);

    private Task<ClockedService> ServeAsync(string time) =>
        ClockedService.StartAsync(time, "serve", "--fleet", ApiFixture.FleetIn(_scratch), "--data", _scratch.PathOf("data"));
}
