using System.Net;
using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using CiiStream.Tests.Web.Api;

namespace CiiStream.Tests.Web.Pages;

[Collection(nameof(BrowserFixture))]
public sealed class AcknowledgementTests(BrowserFixture browser) : IDisposable
{
    private const string Writer = "Authorization: Bearer secret-write";

    // At 300 nm a day, 40 t of fuel is far into E for this ship, which raises off_target and action_plan.
    private const string FleetText = """
        ship = [{ id = "aurora", type = "bulk_carrier", dwt = 50000 }]
        [layout.noon]
        time = "date"
        distance = "miles"
        hours_under_way = "hours"
        fuel = [{ column = "fuel", kind = "amount", unit = "t", grade = "hfo" }]
        """;

    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_write_token_acknowledges_on_the_page_or_through_the_API_and_both_show_it()
    {
        await using var service = new ServiceProcess(
            "serve", "--fleet", _scratch.Write("fleet.toml", FleetText), "--data", _scratch.PathOf("data"));
        service.Environment["CIISTREAM_API_TOKEN"] = "secret-write";
        service.Environment["CIISTREAM_API_READ_TOKEN"] = "secret-read";
        await service.StartAsync();
        var days = Enumerable.Range(0, 200).Select(day => $"{new DateOnly(2025, 1, 1).AddDays(day):O},300,24,40\n");
        await service.SendAsync("POST /api/v1/ships/aurora/readings", $"date,miles,hours,fuel\n{string.Concat(days)}", Writer)
            .OkAsync();
        var (onPage, byApi) = (await AlertAsync("off_target"), await AlertAsync("action_plan"));
        var route = $"POST /api/v1/ships/aurora/alerts/{byApi["id"]}/acknowledgement";

        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(route, "{}", "Authorization: Bearer secret-read"));
        Assert.Equal(HttpStatusCode.NotFound, await StatusAsync("POST /api/v1/ships/aurora/alerts/999/acknowledgement", "{}"));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusAsync(route, """{"nte":"Seen."}"""));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusAsync(route, $$"""{"note":"{{new string('x', 501)}}"}"""));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(route, """{"note":"Plan is drafted."}"""));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(route, """{"note":"Plan is drafted."}"""));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusAsync(route, """{"note":"Another."}"""));

        await using var tab = await browser.OpenAsync("/ships/aurora", service);
        await SignInAsync("secret-read");
        await tab.SeesAsync("#alerts", "Plan is drafted.");
        await tab.Expect("#alerts form").ToHaveCountAsync(0);
        var form = tab.Page.APIRequest.CreateFormData().Set("alert", $"{onPage["id"]}");
        Assert.Equal(403, (await tab.Page.APIRequest.PostAsync("/ships/aurora/acknowledgement", new() { Form = form })).Status);
        await tab.PressAsync("Sign out");

        await SignInAsync("secret-write");
        await tab.Page.GotoAsync("/ships/aurora");
        await tab.Page.ClickAsync($"#acknowledge-{onPage["id"]} summary");
        await tab.Page.FillAsync($"#acknowledge-{onPage["id"]} [name=note]", BrowserFixture.Markup);
        await tab.Page.ClickAsync($"#acknowledge-{onPage["id"]} button");
        await tab.SeesAsync("#alerts", BrowserFixture.Markup);
        await tab.Page.GotoAsync("/");
        await tab.SeesAsync("#ships", "Off target, acknowledged");
        Assert.Equal(BrowserFixture.Markup, (await AlertAsync("off_target")).Text("note"));

        async Task<JsonNode> AlertAsync(string kind) =>
            (await service.SendAsync("GET /api/v1/alerts", null, Writer).OkAsync()).AsArray()
                .Single(alert => alert.Text("kind") == kind)!;

        async Task<HttpStatusCode> StatusAsync(string request, string body, string token = Writer)
        {
            using var answer = await service.SendAsync(request, body, token);
            return answer.StatusCode;
        }

        async Task SignInAsync(string token)
        {
            await tab.Page.FillAsync("#token", token);
            await tab.PressAsync("Sign in");
        }
    }
}
