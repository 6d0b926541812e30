using System.Text.Json.Nodes;
using CiiStream.Core.Imo;
using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Tests.Sources.Weather;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.App;

/// <summary>A simulated ship that steams east along the equator, in made-up weather.</summary>
public sealed class WeatherFlagTests : IDisposable
{
    private const int Days = 20;

    private const string Features = "speed_kn,rate_of_turn_deg_min,draft_m,distance_nm,ytd_distance_nm,rpm,trim_m,"
        + "wind_speed_ms,wind_angle_deg,current_speed_ms,current_angle_deg,swell_height_m,swell_period_s,swell_angle_deg,"
        + "wind_wave_height_m,wind_wave_period_s,wind_wave_angle_deg,wave_height_m,wave_period_s,wave_angle_deg,"
        + "sea_temperature_c";

    private static readonly SyntheticWeather Ocean = new()
    {
        Times = [.. Enumerable.Range(0, Days + 1).Select(day => day * 24.0)],
        Latitudes = [1, -1],
        Longitudes = [0, 90, 180, 270],
    };

    private readonly TempFolder _scratch = new();
    private readonly string _fleet, _log, _folder;

    public WeatherFlagTests()
    {
        _folder = Directory.CreateDirectory(_scratch.PathOf("weather")).FullName;
        _fleet = _scratch.Write("fleet.toml", """
            [[ship]]
            id = "box"
            type = "container"
            dwt = 35337
            layout = "log"

            [layout.log]
            time = "time"
            latitude = "lat"
            longitude = "lon"
            speed = "sog"
            heading = "hdg"
            rate_of_turn = "rot"
            draft = "draft"
            trim = "trim"
            rpm = "rpm"
            fuel = [{ column = "flow", kind = "rate", unit = "kg/h", grade = "hfo" }]
            """);
        var rows = Enumerable.Range(0, Days * 24).Select(hour => Invariant(
            $"{SyntheticWeather.Start.AddHours(hour):s}Z,0,{hour * 0.2:0.0},{12 + (hour % 7 / 10.0)},90,{hour % 5},")
            + Invariant($"{9 + (hour % 11 / 10.0)},{hour % 13 / 10.0},{80 + (hour % 17)},{1000 + hour}\n"));
        _log = _scratch.Write("box.csv", "time,lat,lon,sog,hdg,rot,draft,trim,rpm,flow\n" + string.Concat(rows));
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Published_components_give_the_published_speeds_and_are_turned_to_the_bow()
    {
        var wind = Ocean.Write(Weather("wind.nc"), ("u10", _ => -2.4207), ("v10", _ => 0.3611), ("mwd", _ => 45));
        var sea = Ocean.Write(Weather("sea.nc"), ("uo", _ => -0.0190), ("vo", _ => 0.1896));

        var day = CliRunner.Json("replay", _log, "--fleet", _fleet, "--weather", wind, "--weather", sea)[3];

        Assert.Equal(2.4475, day.Number("wind_speed_ms"), 4);
        Assert.Equal(0.1905, day.Number("current_speed_ms"), 4);
        Assert.Equal(8.48, day.Number("wind_angle_deg"), 2);
        Assert.Equal(264.28, day.Number("current_angle_deg"), 2);
        Assert.Equal(315, day.Number("wave_angle_deg"), 2);
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(15, "--weather matches only 120 of 479 readings under way. The first without weather is at")]
    [InlineData(365, "--weather matches none of 479 readings")]
    public void Weather_that_matches_few_readings_is_pointed_out(int daysLater, string? warning)
    {
        var later = Ocean with { Times = [.. Ocean.Times.Select(hour => hour + (24 * daysLater))] };
        var wind = later.Write(Weather("wind.nc"), ("u10", _ => 1), ("v10", _ => 2));

        var error = CliRunner.Run("replay", _log, "--fleet", _fleet, "--weather", wind).Error;

        Assert.Equal(warning is not null, error.Contains(warning ?? "--weather", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1251.0776, 10, 3.4752)]
    [InlineData(1239.1414, 13, 4.4746)]
    public void Published_flows_give_the_published_fuel(double kgPerHour, int seconds, double kg)
    {
        var log = _scratch.Write("short.csv", "time,lat,lon,sog,hdg,rot,draft,trim,rpm,flow\n"
            + Invariant($"2022-03-01T00:00:00Z,0,0,12,90,0,9,0,80,{kgPerHour}\n")
            + Invariant($"2022-03-01T00:00:{seconds}Z,0,0,12,90,0,9,0,80,{kgPerHour}\n"));

        // The paper cuts its figures off at four decimals.
        Assert.InRange(1000 * CliRunner.Json("replay", log, "--fleet", _fleet)[0].Number("fuel_t"), kg, kg + 0.0001);
    }

    [Fact]
    public void The_published_ship_gets_the_published_cii_boundaries_and_rating()
    {
        var ship = new Particulars(ShipType.Container, dwt: 35_337);
        var rated = CliRunner.Json("rate", "--type", "container", "--dwt", "35337", "--year", "2022", "--distance", "10000",
            "--fuel", Invariant($"hfo={7.7664 * 35_337 * 10_000 / 3.114e6}"));

        Assert.Equal(11.5154, ship.Cii(4.18033, 10.2731)!.Value, 4);
        Assert.Equal([9.5347, 10.7983, 12.2917, 13.6702], rated["boundaries"]!.AsArray().Select(b => Math.Round((double)b!, 4)));
        Assert.Equal("A", rated.Text("rating"));
    }

    [Fact]
    public async Task All_21_features_reach_train_and_the_live_model()
    {
        string[] names = ["u10", "v10", "uo", "vo", "swh", "mwp", "mwd", "shts", "mpts", "mdts", "shww", "mpww", "mdww", "sst"];
        Ocean.Write(Weather("all.nc"), [.. names.Select((name, i) =>
            (name, (Func<SyntheticWeather.Point, double>)(at => 2 + Math.Sin(at.Time * (i + 1)))))]);
        var models = Directory.CreateDirectory(_scratch.PathOf("models")).FullName;
        _ = CliRunner.Json(
            "train", _log, "--logs", "--fleet", _fleet, "--weather", _folder, "--window", "hour", "--target", "ytd_cii",
            "--features", Features, "--algorithm", "ridge", "--out", Path.Combine(models, "year.onnx"));

        await using var service = await StartAsync(models);
        await service.SendAsync(File.ReadAllText(_log));
        var live = (await service.WindowsAsync(Period.Day))[10]!;

        Assert.Equal(21, Features.Split(',').Length);
        Assert.Equal(live.Number("ytd_cii"), live.Number("predicted_ytd_cii"), 0.05 * live.Number("ytd_cii"));
        Assert.Null(CliRunner.Json("replay", _log, "--fleet", _fleet, "--models", models)[10]!["predicted_ytd_cii"]);
    }

    [Fact]
    public async Task Stored_days_follow_files_that_come_change_and_go_and_wait_for_a_half_copied_one()
    {
        var late = Ocean with { Times = Ocean.Times[10..] };
        var whole = File.ReadAllBytes(late.Write(_scratch.PathOf("whole.nc"), "swh", _ => 2));
        File.WriteAllBytes(Weather("waves.nc"), whole[..(whole.Length / 2)]);
        await using (var service = await StartAsync())
        {
            await service.SendAsync(File.ReadAllText(_log));
            Assert.Null(await WavesAsync(service));

            File.WriteAllBytes(Weather("waves.nc"), whole);
            await UntilAsync(service, 2);
            await AssertSameAsReplayAsync(service, "--weather", _folder);
        }

        late.Write(Weather("waves.nc"), "swh", _ => 3);
        await using var restarted = await StartAsync();
        Assert.Equal(3, await WavesAsync(restarted));

        File.Delete(Weather("waves.nc"));
        await UntilAsync(restarted, null);
        await AssertSameAsReplayAsync(restarted);
    }

    [Fact]
    public void Weather_that_cannot_be_used_is_refused()
    {
        string[] replay = ["replay", _log, "--fleet", _fleet, "--weather"];

        Assert.Contains("no file here ends in .nc", CliRunner.Refusal([.. replay, _folder]), StringComparison.Ordinal);
        Assert.Contains("no such file or folder", CliRunner.Refusal([.. replay, Weather("none.nc")]), StringComparison.Ordinal);
        Assert.Contains("--weather is for --logs", CliRunner.Refusal(
            "train", _log, "--weather", _folder, "--target", "flow", "--features", "sog", "--algorithm", "ridge",
            "--out", _scratch.PathOf("m.onnx")), StringComparison.Ordinal);
    }

    private static async Task<double?> WavesAsync(ServiceCore service) =>
        (await service.WindowsAsync(Period.Day))[15]!["wave_height_m"] is { } waves ? Math.Round((double)waves, 6) : null;

    private static Task UntilAsync(ServiceCore service, double? waves) =>
        Eventually.HoldsAsync(() => Task.Run(() => WavesAsync(service)).GetAwaiter().GetResult() == waves);

    private async Task AssertSameAsReplayAsync(ServiceCore service, params string[] flags)
    {
        await service.Get<Backlog>().SettledAsync();
        var replayed = CliRunner.Json(["replay", _log, "--fleet", _fleet, .. flags]);
        Assert.Equal(Waves(replayed), Waves(await service.WindowsAsync(Period.Day)));

        static IEnumerable<double?> Waves(JsonNode days) => days.AsArray().Select(day => (double?)day!["wave_height_m"]);
    }

    private Task<ServiceCore> StartAsync(string? models = null) =>
        ServiceCore.StartAsync(_scratch.PathOf("data"), _fleet, parts => parts with { Weather = [_folder], Models = models });

    private string Weather(string name) => Path.Combine(_folder, name);
}
