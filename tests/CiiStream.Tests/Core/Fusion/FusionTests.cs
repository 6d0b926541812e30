using System.Text;
using System.Text.Json.Nodes;
using CiiStream.Core.Windows;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Batches;
using CiiStream.Storage.Sqlite;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.Core.Fusion;

/// <summary>
/// A ship at 12 kn that burns 1 t an hour by its meters. Each source says something else, so that it shows who won.
/// </summary>
public sealed class FusionTests : IDisposable
{
    private static readonly DateTime Start = new(2024, 3, 5, 0, 0, 0, DateTimeKind.Utc);

    private readonly TempFolder _scratch = new();

    [Fact]
    public void Fuel_speed_and_wind_of_three_clocks_and_paces_make_one_day()
    {
        var days = Replay(["meter", "gps", "mast"], Meter(0, 48, stepSeconds: 600), Gps(0, 48), Mast(0, 48));

        Assert.Equal([(24, 288), (24, 288)], days.Select(Sums));
        Assert.All(days, day => Assert.Equal((10, 30), (Round(day, "wind_speed_ms"), Round(day, "wind_angle_deg"))));
    }

    [Theory]
    [InlineData(60, "minute", 120)]
    [InlineData(3600, "minute", 0)]
    [InlineData(3600, "hour", 2)]
    public void No_window_is_finer_than_the_fuel(int stepSeconds, string window, int count) =>
        Assert.Equal(count, Run(["meter", "gps"], [Meter(0, 2, stepSeconds), Gps(0, 2)], "--window", window).Count);

    [Fact]
    public void Earlier_layout_wins_and_a_day_never_counts_twice()
    {
        string[] logs = [Meter(0, 72), Gps(0, 72), Noon(0, 3)];

        Assert.Equal([(24, 288), (24, 288), (24, 288)], Replay(["meter", "gps", "noon"], logs).Select(Sums));
        Assert.Equal([(30, 300), (30, 300), (30, 300)], Replay(["noon", "meter", "gps"], logs).Select(Sums));
        Assert.Equal([(30, 288), (30, 288), (30, 288)], Replay(["gps", "noon", "meter"], logs).Select(Sums));
    }

    [Fact]
    public void Reports_stand_in_for_just_the_time_that_the_meter_missed()
    {
        var days = Replay(["meter", "gps", "noon"], Meter(0, 36), Meter(72, 96), Gps(0, 96), Noon(0, 4));

        Assert.Equal([(24, 288), (12 + 15, 288), (30, 288), (24, 288)], days.Select(Sums));
        Assert.All(days, day => Assert.Equal((1, 0), (Round(day, "coverage"), Round(day, "unpaired_fuel_t"))));
    }

    [Fact]
    public void Reports_add_the_consumers_that_have_no_meter()
    {
        var day = Replay(["main", "gps", "noon"], Meter(0, 24).Replace("count", "main"), Gps(0, 24), Noon(0, 1))[0];

        Assert.Equal((24, 4, 28), (Round(day, "fuel_main_t"), Round(day, "fuel_auxiliary_t"), Round(day, "fuel_t")));
    }

    [Fact]
    public void Counter_that_returns_within_two_days_brings_its_fuel()
    {
        var year = Run(["meter", "gps"], [Meter(0, 12), Meter(42, 72), Gps(0, 72)], "--window", "year")[0];

        Assert.Equal((72, 864), Sums(year));
    }

    [Theory]
    [InlineData(60, false)]
    [InlineData(120, true)]
    public void Source_that_is_still_awaited_raises_no_alert(int gpsHours, bool isGivenUp)
    {
        var day = Replay(["meter", "gps"], Meter(0, 30), Gps(0, gpsHours))[1];

        Assert.Equal(18 * 12, Round(day, "unpaired_distance_nm"));
        Assert.Equal(isGivenUp, day!["alerts"]!.AsArray().GetValues<string>().Contains("sensor_fault"));
    }

    [Fact]
    public async Task Service_records_no_alert_while_one_source_lags()
    {
        await using var service = await ServiceCore.StartAsync(_scratch.PathOf("data"), Fleet(["meter", "gps"]));
        foreach (var batch in new[] { Gps(0, 2), Meter(0, 30), Gps(0, 60), Meter(31, 60) })
        {
            await service.SendAsync(batch);
            await service.WindowsAsync(Period.Day);

            Assert.Empty(service.Get<Store>().Read(db => db.Alerts(service.Parts.Fleet.Ships[0].Id).ToList()));
        }
    }

    [Fact]
    public void Source_that_stays_silent_is_given_up_and_nothing_of_either_is_hidden()
    {
        var days = Replay(["meter", "gps"], Meter(0, 24), Meter(168, 192), Gps(0, 192));

        Assert.Equal((0, 288), (Round(days[2], "distance_nm"), Round(days[2], "unpaired_distance_nm")));
        Assert.Equal(192, days.Sum(day => day.Number("fuel_t") + day.Number("unpaired_fuel_t")), 1e-6);
        Assert.Equal(192 * 12, days.Sum(day => day.Number("distance_nm") + day.Number("unpaired_distance_nm")), 1e-6);
        Assert.Equal(12, days.Sum(day => day.Number("distance_nm")) / days.Sum(day => day.Number("fuel_t")), 1e-6);
    }

    [Fact]
    public void Silent_weather_costs_neither_minutes_nor_miles_and_is_not_made_up()
    {
        var minutes = Run(["meter", "gps", "mast"], [Meter(0, 12, 60), Gps(0, 12), Mast(0, 2)], "--window", "minute");

        Assert.Equal((720, 144), (minutes.Count, Math.Round(minutes.Sum(minute => minute.Number("distance_nm")), 6)));
        Assert.Equal((10, null), (Round(minutes[60], "wind_speed_ms"), minutes[^1]!["wind_speed_ms"]));
    }

    [Fact]
    public void Meter_that_stands_while_another_source_sails_is_dead()
    {
        var stuck = "time,count\n"
            + Rows(0, 48, 3600, hours => Invariant($"{Math.Min(hours, 12) + Math.Max(0, hours - 24) + 0.5}"));

        var year = Run(["meter", "gps"], [stuck, Gps(0, 48)], "--window", "year")[0];

        Assert.Equal((36, 36 * 12), Sums(year));
        Assert.Equal(12 * 12, Round(year, "unpaired_distance_nm"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Service_gives_the_windows_of_replay_in_whatever_order_the_sources_come(int seed)
    {
        string[] layouts = ["meter", "gps", "mast", "noon"];
        string[] logs = [Meter(0, 20, 300), Meter(30, 100, 300), Gps(0, 50), Gps(60, 100), Mast(5, 80), Noon(0, 3)];
        var batches = logs.Select(log => log.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .SelectMany(
                lines => lines[1..].Chunk(1 + (lines.Length / 4)), (lines, rows) => string.Join('\n', [lines[0], .. rows]))
            .ToArray();
        new Random(seed).Shuffle(batches);

        await using var service = await ServiceCore.StartAsync(_scratch.PathOf("data"), Fleet(layouts));
        foreach (var batch in batches)
        {
            await service.SendAsync(batch);
            await service.WindowsAsync(Period.Year);
        }

        foreach (var period in new[] { Period.Hour, Period.Day })
        {
            Assert.Equal(
                Run(layouts, logs, "--window", $"{period}").ToJsonString(), (await service.WindowsAsync(period)).ToJsonString());
        }
    }

    [Fact]
    public async Task Replacement_leaves_the_other_sources_alone_and_json_finds_its_layout()
    {
        await using var service = await ServiceCore.StartAsync(_scratch.PathOf("data"), Fleet(["meter", "gps", "noon"]));
        var report = Encoding.UTF8.GetBytes("""{"date": "2024-03-05", "miles": 300, "me": 26, "ae": 4}""");
        await service.Get<Intake>().AcceptAsync(new(service.Parts.Fleet.Ships[0], BatchFormat.Json, report, "test"));
        await service.SendAsync(Meter(0, 24));
        await service.SendAsync(Gps(0, 24));

        await service.SendAsync("time,count\n", replaces: new(Start, Start.AddDays(2)));

        Assert.Equal((30, 288), Sums((await service.WindowsAsync(Period.Day))[0]));
    }

    [Fact]
    public void Log_of_no_layout_is_refused_with_the_column_that_the_nearest_lacks() => Assert.Contains(
        "no column \"course\"",
        CliRunner.Refusal(
            "replay", _scratch.Write("a.csv", "time,sog\n2024-03-05T00:00,1\n"), "--fleet", Fleet(["meter", "gps"])));

    public void Dispose() => _scratch.Dispose();

    private static double Round(JsonNode? window, string field) => Math.Round(window.Number(field), 6);

    private static (double, double) Sums(JsonNode? window) => (Round(window, "fuel_t"), Round(window, "distance_nm"));

    private static string Rows(int from, int until, int stepSeconds, Func<double, string> cells, int aheadSeconds = 0) =>
        string.Concat(
        from step in Enumerable.Range(0, ((until - @from) * 3600 / stepSeconds) + 1)
        let seconds = (@from * 3600) + (step * stepSeconds)
        select $"{Start.AddSeconds(seconds + aheadSeconds):s},{cells(seconds / 3600.0)}\n");

    private static string Meter(int from, int until, int stepSeconds = 3600) =>
        "time,count\n" + Rows(from, until, stepSeconds, hours => Invariant($"{100.5 + hours}"));

    private static string Gps(int from, int until) => "time,sog,course\n" + Rows(from, until, 40, _ => "12,90", aheadSeconds: 17);

    private static string Mast(int from, int until) => "time,wind,from\n" + Rows(from, until, 1800, _ => "10,120", 8 * 3600);

    private static string Noon(int from, int until) => "date,miles,me,ae\n"
        + string.Concat(Enumerable.Range(from, until - from).Select(day => $"{Start.AddDays(day):yyyy-MM-dd},300,26,4\n"));

    private JsonArray Replay(string[] layouts, params string[] logs) => Run(layouts, logs);

    private JsonArray Run(string[] layouts, string[] logs, params string[] options) => CliRunner.Json(
        ["replay", .. logs.Select((log, i) => _scratch.Write($"{i}.csv", log)), "--fleet", Fleet(layouts), .. options]).AsArray();

    private string Fleet(string[] layouts) => _scratch.Write("fleet.toml", $$"""
        ship = [{ id = "aurora", type = "bulk_carrier", dwt = 50000, layout = ["{{string.Join("\", \"", layouts)}}"] }]

        [layout]
        meter = { time = "time", fuel = { column = "count", kind = "counter", unit = "t", grade = "hfo" } }
        main = { time = "time", fuel = { column = "main", kind = "counter", unit = "t", grade = "hfo", consumer = "main" } }
        gps = { time = "time", clock_ahead_s = 17, speed = "sog", course = "course" }
        mast = { time = "time", time_zone = "+08:00", wind_speed = "wind", wind_direction = "from" }

        [layout.noon]
        time = "date"
        distance = "miles"
        fuel = [
          { column = "me", kind = "amount", unit = "t", grade = "hfo", consumer = "main" },
          { column = "ae", kind = "amount", unit = "t", grade = "mgo", consumer = "auxiliary" },
        ]
        """);
}
