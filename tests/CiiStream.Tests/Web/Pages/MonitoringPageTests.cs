using System.Globalization;
using static CiiStream.Tests.Web.Api.ApiFixture;

namespace CiiStream.Tests.Web.Pages;

// At 12 kn and 80,000 dwt, a tonne of HFO an hour is 3.114e6 / (80,000 x 12) = 3.244 g/dwt·nm.
[Collection(nameof(BrowserFixture))]
public sealed class MonitoringPageTests(BrowserFixture bridge)
{
    [Fact]
    public async Task Plan_control_moves_the_projection_and_a_wrong_value_is_kept_beside_its_message()
    {
        await bridge.PostAsync("s2", Rows(0, 40 * 24));
        await using var tab = await bridge.OpenAsync("/ships/s2");
        await tab.SeesAsync("#ytd .figure", "3.24");
        var projected = await tab.Page.InnerTextAsync("#projected .figure .amount");
        await tab.PressAsync("Plan");
        await tab.SeesAsync("#planned .figure", projected);

        await tab.Page.Locator("[data-for=speed]").FillAsync("10");
        await tab.Expect("#planned .figure").Not.ToContainTextAsync(projected);
        var planned = (await tab.Page.InnerTextAsync("#planned .figure .amount")).Split(' ')[0];

        // Even if all the fuel followed the cube of the speed, the CII could not fall below 3.244 x (10/12)².
        Assert.InRange(double.Parse(planned, CultureInfo.InvariantCulture), 2.25, 3.1);
        await tab.SeesAsync("#unplanned .figure", projected);

        await tab.Page.FillAsync("#speed", "fast");
        await tab.SeesAsync("#speed-field .error", "Give a number");
        await tab.Expect("#speed").ToHaveValueAsync("fast");
        await tab.Expect("#speed").ToBeFocusedAsync();
    }

    [Fact]
    public async Task Each_form_of_the_plan_page_keeps_the_result_of_the_other()
    {
        await bridge.PostAsync("s1", Rows(0, 40 * 24));
        await using var tab = await bridge.OpenAsync("/plan?ship=s1&speed=10&clean_hull=much");
        var planned = await tab.Page.InnerTextAsync("#planned .figure .amount");

        await tab.Page.FillAsync("#voyage_distance", "1200");
        await tab.PressAsync("Estimate");
        await tab.SeesAsync("#voyage-result", "12.0 kn");
        await tab.SeesAsync("#planned .figure", planned);

        await tab.Page.FillAsync("#speed", "9");
        await tab.Expect("#planned .figure").Not.ToContainTextAsync(planned);
        await tab.SeesAsync("#voyage-result", "12.0 kn");
    }

    [Fact]
    public async Task Fleet_is_worst_first_and_can_be_paged_and_searched()
    {
        await bridge.PostAsync("s27", Rows(0, 5, tonnesAnHour: 3));
        await bridge.PostAsync("s26", Rows(0, 5, tonnesAnHour: 2));
        await using var tab = await bridge.OpenAsync("/");
        await tab.SeesAsync("tbody tr:nth-child(1)", "E 9.73");
        await tab.SeesAsync("tbody tr:nth-child(2)", "E 6.49");
        await tab.Expect("tbody tr").ToHaveCountAsync(25);

        await tab.PressAsync("Next");
        await tab.Expect("tbody tr").ToHaveCountAsync(5);
        await tab.Page.FillAsync("[name=q]", "GAS");
        await tab.Expect("tbody a").ToHaveTextAsync(["tern"]);
        await tab.Page.FillAsync("[name=q]", "submarine");
        await tab.SeesAsync("#ships", "No ship matches");
    }

    [Fact]
    public async Task Ship_named_like_a_script_stays_text_on_every_page_and_each_fits_a_phone()
    {
        await bridge.PostAsync("<script>", Rows(0, 20 * 24));
        await using var tab = await bridge.OpenAsync("/?q=<script>");
        await tab.Page.SetViewportSizeAsync(360, 740);

        foreach (var page in new[] { "/?q=", "/ships/", "/plan?ship=", "/predict?ship=", "/import?ship=", "/models?ship=" })
        {
            await tab.Page.GotoAsync($"{page}%3Cscript%3E");
            await tab.SeesAsync("main", BrowserFixture.Markup);
            Assert.Equal((page, 0), (page, await tab.Page.Locator("main :is(script, img)").CountAsync()));
            Assert.Equal((page, 360), (page, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
        }

        await tab.SeesAsync("#refused", "broken.onnx");
    }

    [Fact]
    public async Task Download_of_the_chosen_windows_cannot_start_a_formula()
    {
        await bridge.PostAsync("=1+1", Rows(0, 60));
        await using var tab = await bridge.OpenAsync("/ships/%3D1%2B1");
        await tab.PressAsync("Month");
        await tab.SeesAsync("#windows h2", "CII by month");

        var lines = await tab.DownloadLinesAsync();

        var month = lines[0].Split(',').Zip(Assert.Single(lines[1..]).Split(',')).ToDictionary();
        Assert.Equal(("'=1+1", "60"), (month["ship"], month["fuel_t"]));
    }

    [Fact]
    public async Task Night_theme_is_chosen_by_keyboard_and_lasts_to_the_next_page()
    {
        await using var tab = await bridge.OpenAsync("/");
        await tab.Page.PressAsync("#theme", "Enter");
        await tab.PressAsync("Import");
        await tab.SeesAsync("h1", "Import");
        await tab.Expect("html").ToHaveCSSAsync("color-scheme", "dark");
    }
}
