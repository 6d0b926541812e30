using System.Text.Json.Nodes;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using CiiStream.Tests.Web.Api;
using CiiStream.Web.Api;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.DependencyInjection;

namespace CiiStream.Tests.Analysis.Reports;

public sealed class ServedReportTests : IDisposable
{
    private static readonly string Extras = SampleTankerYear.Extras.Replace("2026", "2024");
    private static readonly string Log = SampleTankerYear.Log(new(2024, 3, 1), 320);

    private readonly SampleTankerYear _ship = new();

    public void Dispose() => _ship.Dispose();

    [Fact]
    public async Task Download_equals_the_commands_report_and_follows_the_bunker_table()
    {
        var expected = CliRunner.Json(
            [.. _ship.Command(Log, Extras, SampleTankerYear.Bunkers.Replace("2026", "2024")), "--year", "2024"]);
        await using var service = await ServiceProcess.ServeAsync(
            _ship.Fleet(Extras), _ship.Scratch.PathOf("data"), "--bunkers", _ship.Scratch.PathOf("bunkers.csv"));
        const string Route = "GET /api/v1/ships/aurora/report";
        await service.SendAsync(Route).ProblemAsync(404);

        await service.PostAsync("aurora", Log).OkAsync();

        Assert.Equal(expected.ToJsonString(), (await service.SendAsync($"{Route}?year=2024").OkAsync()).ToJsonString());
        Assert.Equal(2025, (await service.SendAsync(Route).OkAsync()).Number("year"));
        Assert.Contains("2024, 2025", await service.SendAsync($"{Route}?year=2023").ProblemAsync(404));
        await service.SendAsync($"{Route}?format=pdf").ProblemAsync(400);
        using var book = await service.SendAsync("GET /ships/aurora/report?year=2024&format=xlsx");
        Assert.Equal("aurora-2024.xlsx", book.Content.Headers.ContentDisposition?.FileName);

        _ship.Scratch.Write("bunkers.csv", "time\n");
        Assert.Contains("bunker table", await service.SendAsync(Route).ProblemAsync(503));
    }

    [Fact]
    public async Task Expired_year_keeps_its_arithmetic_when_the_fleet_file_changes()
    {
        var (expected, data) = (CliRunner.Json([.. _ship.Command(Log, Extras), "--year", "2024"]), _ship.Scratch.PathOf("data"));
        await using (var service = await ServiceCore.StartAsync(data, _ship.Fleet(Extras)))
        {
            await service.SendAsync(Log);
            await ReportAsync(service);
            Assert.True(await service.Parts.Store.WriteAsync(db => new Retention().Expire(db, DateTime.UtcNow.AddYears(3))));
        }

        var fleet = File.ReadAllText(_ship.Fleet(Extras))
            .Replace("100000", "90000").Replace("1.011", "1.2").Replace("= 20\n", "= 10\n");
        await using var changed = await ServiceCore.StartAsync(data, _ship.Scratch.Write("fleet.toml", fleet));
        var report = await ReportAsync(changed);

        Assert.All(
            ["cii", "capacity", "arithmetic", "fuel", "months", "corrections", "quality"],
            part => Assert.Equal(expected[part]!.ToJsonString(), report[part]!.ToJsonString()));
        Assert.All(["expired", "simulated"], word => Assert.Contains(word, report["notes"]!.ToJsonString()));
    }

    private static async Task<JsonNode> ReportAsync(ServiceCore service)
    {
        var desk = ActivatorUtilities.CreateInstance<ReportService>(service.Get<IServiceProvider>(), true);
        var file = (FileContentHttpResult)await desk.DownloadAsync(service.Parts.Fleet.Choose(null), "2024", "json");
        return JsonNode.Parse(file.FileContents.Span)!;
    }
}
