using CiiStream.Core.Windows;
using CiiStream.Service.Scoring;
using CiiStream.Tests.Models;
using CiiStream.Tests.Service;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Core.Fusion;

/// <summary>A ship without meters, whose model burns two tonnes a day for each knot.</summary>
public sealed class EstimateTests : IDisposable
{
    private const string Fleet = """
        ship = [{ id = "aurora", type = "bulk_carrier", dwt = 50000, estimate = { grade = "mgo", port_t_day = 3 } }]
        layout.ais = { time = "time", speed = "speed", draft = "draft" }
        """;

    private readonly TempFolder _scratch = new();

    private string Models => _scratch.PathOf("models");

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void Model_gives_the_fuel_at_sea_and_the_fleet_file_that_in_port(int stepMinutes)
    {
        OnnxGraphBuilder.Fuel(2).SaveAs($"{Models}/fuel.onnx");

        var days = Sailing(stepMinutes, hours => hours <= 36 ? "12,9" : "0,9").Replay("--models", Models).Json.AsArray();

        Assert.Equal([24, 12 + 1.5, 3], days.Select(day => Math.Round(day.Number("fuel_mgo_t"), 3)));
        Assert.Equal(40.5 * 3.206e6 / (50_000 * 432), days[^1].Number("ytd_cii"), 1e-4);
        Assert.All(days, day => Assert.Equal(("estimated", null), (day.Text("fuel_basis"), day!["fuel_error_t"])));
    }

    [Fact]
    public void Miles_without_an_estimate_do_not_flatter_the_year()
    {
        OnnxGraphBuilder.Times(2).With("features", "[\"draft_m\"]").With("target", "fuel_t").SaveAs($"{Models}/fuel.onnx");

        var year = Sailing(60, hours => hours <= 24 ? "12," : "12,9").Replay("--models", Models, "--window", "year").Json[0];

        Assert.Equal((576, 288), (year.Number("distance_nm"), year.Number("unpaired_distance_nm")));
        Assert.Equal(2 * 18, year.Number("fuel_t"), 1e-3);
    }

    [Fact]
    public async Task First_model_estimates_the_past_of_a_running_service()
    {
        var log = Sailing(10, _ => "12,9");
        Directory.CreateDirectory(Models);
        await using var service = await log.ServeAsync(_scratch, parts => parts with { Models = Models });
        await service.SendAsync(log[..200].Csv);
        Assert.Null((await service.WindowsAsync(Period.Year))[0]!["cii"]);

        OnnxGraphBuilder.Fuel(2).SaveAs($"{Models}/fuel.onnx");
        await service.Get<ModelWatcher>().ScanAsync(isPatient: false);
        await service.WindowsAsync(Period.Year);
        await service.SendAsync(log[200..].Csv);

        await log.AssertIsShownAsync(service, "--models", Models);
    }

    public void Dispose() => _scratch.Dispose();

    private static SampleLog Sailing(int stepMinutes, Func<double, string> cells) => new(Fleet, "time,speed,draft",
    [
        .. Enumerable.Range(0, (72 * 60 / stepMinutes) + 1)
            .Select(i => $"{SampleLog.Start.AddMinutes(i * stepMinutes):s}Z,{cells(i * stepMinutes / 60.0)}"),
    ]);
}
