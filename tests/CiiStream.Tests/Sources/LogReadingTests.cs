using System.Globalization;
using System.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Logs;
using CiiStream.Sources.Tables;
using CiiStream.Tests.Support;
using NodaTime;

namespace CiiStream.Tests.Sources;

public class LogReadingTests
{
    private static readonly Layout DayFirst = new("log", ["Time"], [], []) { DateOrder = DateOrder.Dmy };
    private static readonly Layout InOslo = DayFirst with { TimeZone = DateTimeZoneProviders.Tzdb["Europe/Oslo"] };

    [Theory]
    [InlineData("2024-03-05T14:30:00Z")]
    [InlineData("2024/3/5 14:30")]
    [InlineData("2024-03-05T22:30:00+08:00")]
    [InlineData("2024-03-05 11:00:00.000-03:30")]
    [InlineData("2024-03-05 15:30 UTC+1")]
    [InlineData("20240305T143000Z")]
    [InlineData("202403051430")]
    [InlineData("05.03.2024 14:30")]
    [InlineData("5/3/24 2:30 PM")]
    [InlineData("05-MAR-24 1430")]
    [InlineData("March 5, 2024 2:30 p.m.")]
    [InlineData("Tue, 05 Mar 2024 14:30:00 GMT")]
    [InlineData("2024年3月5日 14:30")]
    [InlineData("1709649000")]
    [InlineData("1709649000000")]
    [InlineData("45356.6041666667")]
    public void Spellings_of_one_instant_agree(string text) =>
        Assert.Equal(new(new(2024, 3, 5, 14, 30, 0), IsDate: false), new TimeParser(DayFirst).Parse(text));

    [Theory]
    [InlineData("2024-03-05")]
    [InlineData("20240305")]
    [InlineData("5 Mar 2024")]
    [InlineData("45356")]
    public void Date_alone_is_that_date_in_any_zone(string text) =>
        Assert.Equal(new(new(2024, 3, 5), IsDate: true), new TimeParser(InOslo).Parse(text));

    [Theory]
    [InlineData("2024-01-05 12:00", "2024-01-05T11:00:00")]
    [InlineData("2024-07-05 12:00:01.25", "2024-07-05T10:00:01.25")]
    [InlineData("2024-07-05T12:00:00Z", "2024-07-05T12:00:00")]
    [InlineData("2024-02-29 24:00", "2024-02-29T23:00:00")]
    public void Zone_of_the_layout_serves_times_without_an_offset(string text, string utc) =>
        Assert.Equal(DateTime.Parse(utc, CultureInfo.InvariantCulture), new TimeParser(InOslo).Parse(text).Time);

    [Theory]
    [InlineData("2023-02-29", "not a day of the calendar")]
    [InlineData("2024-13-05", "not a day of the calendar")]
    [InlineData("2024-03-05 25:00", "not a date or time")]
    [InlineData("2024-03-05 14:30.5", "not a date or time")]
    [InlineData("2024-03-05 14:30 CET", "not a date or time")]
    [InlineData("1970-01-01 00:00", "outside the years")]
    [InlineData("0001-01-01 12:00:00 AM", "outside the years")]
    [InlineData("2024-03-31 02:30", "never came in Europe/Oslo")]
    [InlineData("2024-10-27 02:30", "came twice in Europe/Oslo")]
    public void Time_that_is_not_one_instant_is_refused(string text, string cause) =>
        Assert.Contains(cause, new TimeParser(InOslo).Parse(text).Refusal);

    [Theory]
    [InlineData("-0.1", -0.1)]
    [InlineData("+1.5E3", 1500.0)]
    [InlineData("0.30000000000000004", 0.30000000000000004)]
    [InlineData("−2.5", -2.5)]
    [InlineData("N/A", double.NaN)]
    [InlineData("1,5", null)]
    [InlineData("12 t", null)]
    [InlineData("1e999", null)]
    public void Cell_is_a_number_or_no_value_or_refused(string cell, double? expected) =>
        Assert.Equal(expected, Numbers.TryParse(cell, out var value) ? value : null);

    [Fact]
    public void Rows_keep_their_lines_past_blank_rows_repeated_headers_and_quoted_line_breaks()
    {
        using var table = new CsvReader(new MemoryStream("a,b\n\n1,\"x,\ny\"\n,\na,b\n2,z\n"u8.ToArray()), "log.csv");
        List<(int, string)> rows = [];
        while (table.MoveNext())
        {
            rows.Add((table.Line, $"{table[1]}"));
        }

        Assert.Equal([(3, "x,\ny"), (7, "z")], rows);
    }

    [Fact]
    public void Rows_of_interleaved_ships_are_read_without_allocating()
    {
        const int Rows = 20_000;
        var fleet = FleetFile.Parse("""
            ship = [{ id = "s0", type = "tanker", dwt = 50000 }, { id = "s1", type = "tanker", dwt = 50000 }]
            layout.log = { time = "Time", ship = "Ship", speed = "Speed" }
            """, "fleet.toml");

        Assert.InRange(Allocated(2 * Rows) - Allocated(Rows), long.MinValue, 4 * Rows);

        long Allocated(int rows)
        {
            using var scratch = new TempFolder();
            var text = new StringBuilder("Time,Ship,Speed\n")
                .AppendJoin('\n', Enumerable.Range(0, rows).Select(i => $"2024-03-05T14:30:00.000+01:00,s{i % 2},12.5"));
            var log = new LogFile(scratch.Write("log.csv", $"{text}"), fleet, named: null);
            var before = GC.GetAllocatedBytesForCurrentThread();
            log.Read((_, ref _) => { }, CancellationToken.None);
            Assert.Equal(rows, log.Rows.Used);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }
}
