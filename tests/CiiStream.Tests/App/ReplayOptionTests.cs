using CiiStream.App;
using CiiStream.App.Output;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

public sealed class ReplayOptionTests : ReplayTestBase
{
    [Fact]
    public void Days_are_the_default_and_the_unfinished_one_is_included() =>
        Assert.Equal([("aurora", 24), ("aurora", 6)], Fuel(Log(Hours(31))));

    [Fact]
    public void Until_gives_what_a_log_that_ends_before_the_date_gives()
    {
        Assert.Equal([("aurora", 24), ("aurora", 23)], Fuel(Log(Hours(100)), "--until", "2024-03-07"));
        Assert.Contains("no row before --until", CliRunner.Run(Replay(Log(Hours(3)), "--until", "2024-03-05")).Error);
    }

    [Theory]
    [InlineData(0.93)]
    [InlineData(0.89, "--rules-year", "2026")]
    public void Limits_are_those_of_the_year_or_of_the_rules_year(double share, params string[] options) => Assert.Equal(
        4745 * Math.Pow(50_000, -0.622) * share, CliRunner.Json(Replay([Log(Hours(3)), .. options]))[0].Number("required_cii"),
        9);

    [Fact]
    public void Minutes_are_not_made_up_from_hours()
    {
        var outcome = CliRunner.Run(Replay(Log(Hours(3)), "--window", "minute", "--format", "json"));

        Assert.Empty(outcome.Json.AsArray());
        Assert.Contains("There are no minute windows", outcome.Error);
    }

    [Fact]
    public void Csv_has_the_fields_of_json_and_the_table_a_few()
    {
        var log = Log(Hours(3));
        var json = CliRunner.Json(Replay(log))[0]!.AsObject();
        var csv = CliRunner.Run(new() { ["CIISTREAM_FORMAT"] = "csv" }, Replay(log)).Out.Split(Environment.NewLine);
        var table = CliRunner.Run(Replay(log)).Out.Split(Environment.NewLine);

        Assert.Equal(json.Select(field => field.Key), csv[0].Split(','));
        Assert.StartsWith("aurora,2024-03-05T00:00:00Z,2,6.228,20,2,1,", csv[1]);
        Assert.True(json.TryGetPropertyValue("draft_m", out var draft) && draft is null);
        Assert.Matches("^ship +start +fuel_t +co2_t +distance_nm ", table[0]);
        Assert.Matches(@"^aurora  2024-03-05T00:00:00Z +2\.000 +6\.228 +20\.00 ", table[1]);
    }

    [Theory]
    [InlineData("--window", "daily")]
    [InlineData("--until", "5.3.2024")]
    [InlineData("--rules-year", "2031")]
    [InlineData("--pace", "0")]
    public void Wrong_option_is_refused_by_name(string option, string value) =>
        Assert.Contains($"{option} cannot be \"{value}\"", CliRunner.Refusal(Replay(Log(Hours(3)), option, value)));

    [Theory]
    [InlineData(180, "--pace")]
    [InlineData(3, "--pace", "3600")]
    public async Task Pace_waits_for_each_window_after_the_first_and_changes_none(int seconds, params string[] pace)
    {
        var clock = new HurriedClock();
        var args = Replay(Log(Hours(5)), "--window", "hour", "--format", "csv");
        using var output = new StringWriter();

        Assert.Equal(0, await Cli.RunAsync([.. args, .. pace], new(output, TextWriter.Null, _ => null) { Clock = clock }));

        Assert.Equal(TimeSpan.FromSeconds(seconds), clock.GetElapsedTime(0));
        Assert.Equal(CliRunner.Run(args).Out, $"{output}");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Progress_is_drawn_only_for_a_person(bool isInteractive)
    {
        using var error = new StringWriter();
        var terminal = new Terminal(TextWriter.Null, error, _ => null) { Clock = new HurriedClock() };

        Assert.Equal(0, await Cli.RunAsync(Replay(Log(Hours(5))), terminal with { IsInteractive = isInteractive }));

        Assert.Equal(isInteractive, $"{error}".Contains("0%"));
    }

    [Fact]
    public void Progress_bar_shows_its_share_and_is_wiped_at_the_end()
    {
        using var error = new StringWriter();

        new ProgressBar(new(TextWriter.Null, error, _ => null) { Clock = new HurriedClock(), IsInteractive = true }, () => 0.5)
            .Dispose();

        Assert.Matches(@"^\r\[#{15}\.{15}\]  50%\r {37,}\r$", $"{error}");
    }

    /// <summary>Leaps to the time of each timer, and fires it once.</summary>
    private sealed class HurriedClock : TimeProvider
    {
        private long _ticks;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => _ticks;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            _ticks += dueTime.Ticks;
            callback(state);
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
    }
}
