using System.Text;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

public sealed class ReplayInputTests : ReplayTestBase
{
    [Theory]
    [InlineData("2024-03-05T01:30:00Z,10,lots", "line 4, column Fuel: \"lots\" is not a number")]
    [InlineData("2024-03-05T01:30:00Z,10,\"1,5,\"", "line 4, column Fuel: \"1,5,\" is not a number")]
    [InlineData("2024-03-05T01:30:00Z,10", "line 4: the row has 2 cells and the header 3")]
    [InlineData("2024-03-05T01:30:00Z,10,1,5", "line 4: the row has 4 cells")]
    [InlineData("2024-03-05T01:30:00Z,\"10,9", "line 4: a quote is opened")]
    [InlineData("Noon,10,9", "line 4, column Time: \"Noon\" is not a date")]
    public void Bad_row_is_reported_with_its_line_and_fails_only_a_strict_run(string row, string report)
    {
        var log = Log([.. Hours(5)[..2], row, .. Hours(5)[2..]]);

        var outcome = CliRunner.Run(Replay(log, "--format", "json"));

        Assert.Equal(4, outcome.Json[0].Number("fuel_t"));
        Assert.Contains($"Skipped {log}, {report}", outcome.Error);
        Assert.Contains("6 rows read, 1 skipped.", outcome.Error);
        Assert.Contains("--strict: 1 of the rows", CliRunner.Refusal(Replay(log, "--strict")));
    }

    [Fact]
    public void Text_in_place_of_a_signal_keeps_the_fuel_of_its_row()
    {
        var outcome = CliRunner.Run(Replay(Log([.. Hours(2), "2024-03-05T02:00:00Z,ERR,3"]), "--format", "json", "--strict"));

        Assert.Equal((4, 20), (outcome.Json[0].Number("fuel_t"), outcome.Json[0].Number("distance_nm")));
        Assert.Contains("line 4, column Speed: \"ERR\"", outcome.Error);
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData(Header, "no row is usable")]
    [InlineData($"{Header}\nnoon,10,1", "no row is usable")]
    [InlineData("Time,Sped,Fuel\n2024-03-05,10,1", "no column \"Speed\". Did you mean \"Sped\"?")]
    [InlineData("Time,Speed,Fuel,Fuel\n2024-03-05,10,1,2", "several columns are called \"Fuel\"")]
    [InlineData("Engine log\n2024-03-05\n", "The first line is \"Engine log\". It must name the columns")]
    [InlineData("PK\u0003\u0004", "not a text file")]
    public void File_that_cannot_be_understood_is_refused(string text, string cause) =>
        Assert.Contains(cause, CliRunner.Refusal(Replay(Scratch.Write("aurora.csv", text))));

    [Fact]
    public void Missing_file_is_refused() =>
        Assert.Contains("no such file", CliRunner.Refusal(Replay(Scratch.PathOf("aurora.csv"))));

    [Theory]
    [InlineData("utf-8", ",", "\r\n")]
    [InlineData("utf-16", "\t", "\r\n")]
    [InlineData("latin1", ";", "\r")]
    [InlineData("utf-8", " | ", "\n\n")]
    public void Encoding_separator_and_line_ends_are_found(string encoding, string separator, string lineEnd)
    {
        var lines = Hours(3, ",\"Ærø \"\"A\"\"\nquay\"").Prepend("time,SPEED,Fuel,Note");
        var log = Scratch.PathOf("aurora.csv");
        File.WriteAllText(log, string.Join(lineEnd, lines).Replace(",", separator), Encoding.GetEncoding(encoding));

        Assert.Equal([("aurora", 2)], Fuel(log, "--strict"));
    }

    [Fact]
    public void Order_of_rows_and_their_division_into_files_change_nothing()
    {
        var rows = Hours(100).Select((row, i) => $"{row}.{i * 7 % 10}").ToArray();
        var shuffled = rows.ToArray();
        new Random(1).Shuffle(shuffled);
        var sorted = Printed(Log(rows));

        Assert.Equal(sorted, Printed(Log(Enumerable.Reverse(rows))));
        Assert.Equal(sorted, Printed(Log(shuffled)));
        Assert.Equal(sorted, Printed(Log(rows[40..], "late.csv"), Log(rows[..60], "early.csv")));
        Assert.Equal(sorted, Printed(Log(shuffled[..50], "a.csv"), Log(shuffled[50..], "b.csv")));

        string Printed(params string[] logs) => $"{CliRunner.Json(Replay([.. logs, "--ship", "aurora", "--window", "hour"]))}";
    }

    [Fact]
    public void Time_far_ahead_of_its_neighbours_closes_no_window() => Assert.Equal(
        [("aurora", 24), ("aurora", 5)], Fuel(Log([.. Hours(30)[..3], "2034-03-05T00:00:00Z,10,1", .. Hours(30)[3..]]))[..2]);

    [Fact]
    public void Ship_is_the_option_else_the_name_of_the_file()
    {
        Assert.Equal([("aurora", 2), ("boreas", 3)], Fuel(Log(Hours(3)), Log(Hours(4), "Boreas.csv")));
        Assert.Equal([("boreas", 2)], Fuel(Log(Hours(3)), "--ship", "boreas"));
        Assert.Contains("Give --ship", CliRunner.Refusal(Replay(Log(Hours(3), "log.csv"))));
        Assert.Contains("Did you mean \"boreas\"?", CliRunner.Refusal(Replay(Log(Hours(3)), "--ship", "borea")));
    }

    [Fact]
    public void Ship_column_beats_the_name_of_the_file_and_the_option_picks_from_it()
    {
        var log = LogOfShips([.. Hours(3, ",aurora").Concat(Hours(4, ",BOREAS")).Order(StringComparer.Ordinal)]);

        Assert.Equal([("aurora", 2), ("boreas", 3)], Fuel(log));
        Assert.Equal([("boreas", 3)], Fuel(log, "--ship", "boreas"));
    }

    [Fact]
    public void Option_claims_a_log_that_calls_its_ship_by_another_id() =>
        Assert.Equal([("boreas", 2)], Fuel(LogOfShips(Hours(3, ",9074729")), "--ship", "boreas"));

    [Fact]
    public void Rows_of_an_unknown_ship_never_join_those_of_another()
    {
        var log = LogOfShips([.. Hours(3, ",aurora"), .. Hours(9, ",castor")]);

        Assert.Equal([("aurora", 2)], Fuel(log));
        Assert.Contains("line 5, column Ship: the fleet file has no ship \"castor\"", CliRunner.Run(Replay(log)).Error);
        Assert.Contains("both \"aurora\" and \"castor\"", CliRunner.Refusal(Replay(log, "--ship", "aurora")));
    }

    [Theory]
    [InlineData("", "05-03-2024", "13-03-2024", "2024-03-05")]
    [InlineData("", "05/03/2024", "05/13/2024", "2024-05-03")]
    [InlineData("date_order = \"mdy\"", "05-03-2024", "05-04-2024", "2024-05-03")]
    public void Date_order_is_stated_or_proven_by_any_row(string keys, string first, string second, string start)
    {
        LayoutKeys = keys;
        var log = Log([$"{first} 00:00,10,1", $"{first} 01:00,10,1", $"{second} 00:00,10,1"]);

        Assert.Equal($"{start}T00:00:00Z", CliRunner.Json(Replay(log, "--strict"))[0].Text("start"));
    }

    [Theory]
    [InlineData("", "05-03-2024", "06-03-2024", "line 2, column Time: \"05-03-2024\" could be 5 March or 3 May. Set date_order")]
    [InlineData("", "13-03-2024", "03-14-2024", "line 2: the day comes first here, and the month at")]
    [InlineData("", "13-03-24", "14-03-24", "does not say which number is the day")]
    [InlineData("date_order = \"mdy\"", "05-03-2024", "13-03-2024", "line 3: the dates are in the order \"dmy\"")]
    public void Date_order_is_never_guessed(string keys, string first, string second, string cause)
    {
        LayoutKeys = keys;

        Assert.Contains(cause, CliRunner.Refusal(Replay(Log([$"{first},10,1", $"{second},10,1"]))));
    }

    [Theory]
    [InlineData("")]
    [InlineData("time_zone = \"+08:00\"")]
    public void Bare_date_among_times_is_midnight(string keys)
    {
        LayoutKeys = keys;
        var rows = Hours(49).Select(row => row.Replace("Z", "")).ToList();

        Assert.Equal(Fuel(Log(rows)), Fuel(Log(rows.Select(row => row.Replace("T00:00:00", "")))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Hour_that_comes_twice_counts_twice(bool isNewestFirst)
    {
        LayoutKeys = "time_zone = \"Europe/Oslo\"";
        var rows = "01:00 01:30 02:00 02:30 02:00 02:30 03:00 03:30".Split(' ').Select(time => $"2024-10-27 {time},10,1");

        // 01:00 in summer time is 23:00 UTC, and 03:30 in winter time is 02:30.
        Assert.Equal(
            [("aurora", 1), ("aurora", 1), ("aurora", 1), ("aurora", 0.5)],
            Fuel(Log(isNewestFirst ? rows.Reverse() : rows), "--window", "hour", "--strict"));
    }

    [Fact]
    public void Hour_that_comes_twice_is_not_guessed_among_shuffled_rows()
    {
        LayoutKeys = "time_zone = \"Europe/Oslo\"";
        var rows = "01:00 03:30 01:30 02:30 03:00".Split(' ').Select(time => $"2024-10-27 {time},10,1");

        Assert.Contains("line 5, column Time: \"2024-10-27 02:30\" came twice", CliRunner.Run(Replay(Log(rows))).Error);
    }

    [Fact]
    public void Example_of_the_manual_gives_its_figures()
    {
        var page = File.ReadAllText(Path.Combine(Paths.Repository, "docs", "fleet-file.md")).Split("```");

        var days = CliRunner.Json("replay", Scratch.Write("a.csv", page[3]["csv".Length..]),
            "--fleet", Scratch.Write("a.toml", page[1]["toml".Length..]));

        Assert.Equal([4.982, 5.672], days.AsArray().Select(day => Math.Round(day.Number("cii"), 3)));
    }

    private string LogOfShips(string[] rows)
    {
        LayoutKeys = "ship = \"Ship\"";
        return Log(rows, header: $"{Header},Ship");
    }
}
