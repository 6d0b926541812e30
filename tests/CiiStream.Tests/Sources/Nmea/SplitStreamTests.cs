using System.Text.Json.Nodes;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Service.Inputs;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Logs;
using CiiStream.Tests.Service.Inputs;
using CiiStream.Tests.Sources.Weather;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.Sources.Nmea;

/// <summary>A simulated year: two-hourly fuel, hourly NMEA and waves, never at one instant, and swell from a grid.</summary>
public sealed class SplitStreamTests : LiveNmeaTestBase
{
    [Fact]
    public async Task Streams_out_of_step_give_the_year_of_the_single_log()
    {
        CliRunner.Json("simulate", "--out", Scratch.PathOf("sim"), "--year", "2025");
        var (log, simulated) = (Scratch.PathOf("sim/skua.csv"), Scratch.PathOf("sim/fleet.toml"));
        var swell = new SyntheticWeather { Times = [0, 24 * 800], Latitudes = [80, 0], Longitudes = [0, 90, 180, 270] }
            .Write(Scratch.PathOf("swell.nc"), "shts", at => (at.Latitude / 40) + (at.Time / 10_000));
        var single = CliRunner.Json("replay", log, "--fleet", simulated, "--weather", swell, "--window", "year")[0];
        var (whole, readings) = (FleetFile.Load(simulated), new List<Reading>());
        new LogFile(log, whole, null).Read((Ship _, ref Reading reading) => readings.Add(reading), Cancel);

        var ship = whole.Choose("skua");
        var (fleet, meters) = (Scratch.Write("split.toml", FleetOf(ship)), ship.Meters.Index().ToList());
        var fuelHeader = string.Join(',', meters.Select(each => $"m{each.Index}").Prepend("at"));
        var fuel = readings.Where((_, i) => i % 2 == 0).Select(each => string.Join(',', meters
            .Select(meter => Invariant($"{each.Fuel(meter.Index) * meter.Item.TonnesPerUnit}"))
            .Prepend($"{each.Time:s}"))).ToList();
        var weather = readings.ConvertAll(each =>
            Invariant($"{each.Time.AddMinutes(7):s},{each[Signal.WindSpeed]},{each[Signal.WaveHeight]}"));
        var nmea = readings.ConvertAll(each =>
            NmeaFixture.Rmc(each.Time.AddSeconds(-13), each[Signal.Latitude], each[Signal.Longitude], each[Signal.Speed])
                + "\r\n");

        AssertAlike(single,
            CliRunner.Json("replay", Log(weather, "weather.csv", "at,wind,waves"), Log(fuel, "fuel.csv", fuelHeader),
            Scratch.Write("bridge.log", string.Concat(nmea)), "--fleet", fleet, "--weather", swell, "--window", "year"));

        // The fuel comes half a year behind the track, and the weather newest first.
        await using var service = await ServeAsync(fleet, NmeaLink.Tcp, "0", swell);
        using var socket = await ConnectAsync(service);
        for (var step = 0; step <= 2; step++)
        {
            await SendAsync(socket, string.Concat(Half(nmea, step)));
            await service.SendAsync(string.Join('\n', Half(fuel, step - 1).Prepend(fuelHeader)));
            await service.SendAsync(string.Join('\n', Half(weather, 1 - step).Prepend("at,wind,waves")));
            await service.WindowsAsync(Period.Year);
        }

        await ReachesAsync(service, readings[^1].Time.AddSeconds(-13));
        AssertAlike(single, await service.WindowsAsync(Period.Year));
    }

    private static IEnumerable<string> Half(List<string> rows, int half) =>
        rows.Where((_, i) => 2 * i / rows.Count == half);

    private static void AssertAlike(JsonNode? single, JsonNode years)
    {
        var year = years.AsArray().Single(each => each.Text("start") == single.Text("start"));
        foreach (var field in new[] { "fuel_t", "distance_nm", "cii", "swell_height_m", "wave_height_m" })
        {
            var ratio = year.Number(field) / single.Number(field);
            TestContext.Current.TestOutputHelper!.WriteLine($"{field}: {ratio - 1:P4}");
            Assert.Equal(1, ratio, 0.005);
        }
    }

    private static string FleetOf(Ship ship) => Invariant($$"""
        [[ship]]
        id = "skua"
        type = "general_cargo"
        dwt = {{ship.Particulars.Capacity}}
        layout = ["engine", "nmea", "weather"]
        [layout.weather]
        time = "at"
        wind_speed = "wind"
        wave_height = "waves"
        [layout.engine]
        time = "at"

        """) + string.Concat(ship.Meters.Select((meter, i) => $"""
        [[layout.engine.fuel]]
        column = "m{i}"
        kind = "{meter.Kind.Name()}"
        unit = "{(meter.Kind is MeterKind.Rate ? "t/h" : "t")}"
        grade = "{meter.Grade.Name}"
        consumer = "{meter.Consumer.Name()}"

        """));
}
