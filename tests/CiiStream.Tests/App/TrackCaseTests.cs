using System.Globalization;
using CiiStream.Tests.Support;
using static CiiStream.Tests.Sources.Nmea.NmeaFixture;

namespace CiiStream.Tests.App;

/// <summary>Recordings of a ship that sails north at 12 kn from 10:00 on 5 March 2026.</summary>
public sealed class TrackCaseTests : IDisposable
{
    private static readonly string Cases = Path.Combine(Paths.Repository, "tests", "CiiStream.Tests", "Cases", "tracks");
    private static readonly string Fleet = Path.Combine(Cases, "fleet.toml");

    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("two-receivers.nmea", 2)]
    [InlineData("alternating.nmea", 2)]
    [InlineData("noise-2m.nmea", 2)]
    [InlineData("frozen.nmea", 12)]
    [InlineData("prefixed.log", 12)]
    [InlineData("long-range.nmea", 12)]
    public void Recording_gives_the_miles_sailed(string name, double miles) => AssertDay(miles, Replay(name));

    [Theory]
    [InlineData("undated.nmea", "--nmea-date 2026-03-05", "nmea_date = 2026-03-05")]
    [InlineData("no-checksum.nmea", "--nmea-no-checksum", "nmea_no_checksum = true")]
    [InlineData("week-rollover.nmea", "--nmea-week-rollover", "nmea_week_rollover = true")]
    public void Message_names_the_option_and_the_key_that_mend_the_recording(string name, string option, string key)
    {
        var message = Replay(name).Error;
        var fleet = _scratch.Write("fleet.toml", $"{File.ReadAllText(Fleet)}\n{key}");

        Assert.Contains(option, message);
        Assert.Contains(key, message);
        AssertDay(12, Replay(name, Fleet, option.Split(' ')));
        AssertDay(12, Replay(name, fleet));
    }

    [Fact]
    public void Rollover_setting_leaves_right_dates_alone() =>
        AssertDay(12, Replay("frozen.nmea", Fleet, "--nmea-week-rollover"));

    [Theory]
    [InlineData("yyyy-MM-ddTHH:mm:ss.fffZ' '", 0)]
    [InlineData("'['yyyy-MM-dd HH:mm:ss']' ", 0)]
    [InlineData("yyyy-MM-dd HH:mm:ss,fff' - COM3: '", 0)]
    [InlineData("yyyy/MM/dd HH:mm:ss','", 8)]
    [InlineData("yyyy-MM-dd HH:mm:ss'\t'", -11)]
    public void Recorders_clock_dates_the_fixes_whatever_its_zone(string format, int hoursAhead)
    {
        var lines = from minute in Enumerable.Range(0, 60)
                    let time = new DateTime(2026, 3, 5, 10, minute, 0)
                    select time.AddHours(hoursAhead).ToString(format, CultureInfo.InvariantCulture)
                        + Line(FormattableString.Invariant($"GPGLL,40{minute / 5.0:00.0},N,03000.0,W,{time:HHmmss},A"));

        AssertDay(11.8, Replay(_scratch.Write("bridge.txt", string.Join('\n', lines))));
    }

    [Fact]
    public void Recorders_clock_times_ais()
    {
        var lines = File.ReadLines(Path.Combine(Cases, "long-range.nmea")).Select(line => $"{line[3..13]}.25 {line[17..]}");

        AssertDay(12, Replay(_scratch.Write("pier.log", string.Join('\n', lines))));
    }

    private static CliResult Replay(string name, string? fleet = null, params string[] options) =>
        CliRunner.Run(["replay", Path.Combine(Cases, name), "--fleet", fleet ?? Fleet, "--format", "json", .. options]);

    private static void AssertDay(double miles, CliResult result)
    {
        var day = Assert.Single(result.Json.AsArray());
        Assert.StartsWith("2026-03-05", day.Text("start"));
        Assert.Equal(miles, day.Number("distance_nm"), miles / 100);
        Assert.DoesNotContain("weeks behind", result.Error);
    }
}
