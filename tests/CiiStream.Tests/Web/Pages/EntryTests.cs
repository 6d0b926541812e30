using System.Text.Json.Nodes;
using CiiStream.Tests.Support;
using static System.FormattableString;
using static CiiStream.Tests.Web.Api.ApiFixture;

namespace CiiStream.Tests.Web.Pages;

[Collection(nameof(BrowserFixture))]
public sealed class EntryTests(BrowserFixture bridge) : IDisposable
{
    private const string Features =
        "distance_nm,hours_under_way,speed_kn,draft_m,trim_m,wind_speed_ms,head_wind_ms,wave_height_m";
    private const string WindyDay = "340,24,14.2,11,1,13.5,8,3";

    private readonly TempFolder _scratch = new();

    private string[] Predict => ["predict", "--model", bridge.Model, "--fleet", bridge.Fleet, "--ship", "tern"];

    [Fact]
    public async Task Typed_day_agrees_with_predict_and_a_wrong_field_loses_nothing()
    {
        var day = Features.Split(',').Zip(WindyDay.Split(','), (name, value) => $"--set={name}={value}");
        var expected = CliRunner.Json([.. Predict, .. day, "--year", "2025"]).AsArray().Single();
        await using var tab = await bridge.OpenAsync("/predict?ship=tern");
        foreach (var (i, value) in WindyDay.Split(',').Index())
        {
            await tab.Page.FillAsync(Invariant($"#x{i}"), value);
        }

        await tab.Page.SelectOptionAsync("#year", "2025");
        await tab.Page.GetByLabel("Speed, kn").FillAsync("14,2 kn");
        await tab.PressAsync("Predict this day");
        await tab.SeesAsync("#x2-field .error", "Give a number");
        await tab.Expect("#x2").ToHaveValueAsync("14,2 kn");

        await tab.Page.FillAsync("#x2", "14.2");
        await tab.Page.PressAsync("#x2", "Enter");
        await tab.SeesAsync("#prediction", Figure(expected));
        await tab.SeesAsync("#prediction", "wind");
        await tab.Expect(".error").ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Uploaded_days_and_their_download_agree_with_predict_and_a_wrong_file_loses_nothing()
    {
        var days = $"date,{Features}\n2025-03-01,{WindyDay}\n2025-03-02,320,24,13.3,7,2,4,-2,1\n";
        string[] command = [.. Predict, _scratch.Write("days.csv", days)];
        await using var tab = await bridge.OpenAsync("/predict?ship=tern");
        await tab.Page.FillAsync("#x0", "333");

        await tab.ChooseFileAsync("crew.csv", "name,rank\ncook,1\n");
        await tab.SeesAsync("#file-field .error", "distance_nm");
        await tab.Expect("#x0").ToHaveValueAsync("333");

        await tab.ChooseFileAsync("days.csv", days);
        await tab.Expect("#predictions td:nth-child(3)").ToHaveTextAsync(CliRunner.Json(command).AsArray().Select(Figure));
        var printed = CliRunner.Run([.. command, "--format", "csv"]).Out.TrimEnd().ReplaceLineEndings("\n");
        Assert.Equal(printed.Split('\n'), await tab.DownloadLinesAsync());
    }

    [Fact]
    public async Task Import_shows_a_log_before_it_is_stored_and_can_be_withdrawn()
    {
        await using var tab = await bridge.OpenAsync("/import?ship=s3");
        await tab.ChooseFileAsync("crew.csv", "name,rank\ncook,1\n");
        await tab.SeesAsync("#file-field .error", "time");

        await tab.ChooseFileAsync("log.csv", $"{Header}{Rows(0, 10)}<img src=x>,12,1\n");
        await tab.SeesAsync("#understood", "11 rows");
        await tab.SeesAsync("#refusals", "<img src=x>");
        await tab.SeesAsync("#add", "3.24");
        Assert.Empty((await bridge.Service.GetAsync("/api/v1/ships/s3/batches")).AsArray());

        await tab.PressAsync("Store for s3");
        await tab.SeesAsync("#stored", "11 rows");
        Assert.Equal(10, Assert.Single(await bridge.Service.WindowsAsync("s3", "day")).Number("fuel_t"), 6);

        await tab.PressAsync("Withdraw this import");
        await tab.SeesAsync("#withdrawn", "counts no more");
        Assert.Empty(await bridge.Service.WindowsAsync("s3", "day"));
    }

    public void Dispose() => _scratch.Dispose();

    private static string Figure(JsonNode? row) => Invariant($"{row.Text("rating")} {row.Number("prediction"):0.000} g/dwt·nm");
}
