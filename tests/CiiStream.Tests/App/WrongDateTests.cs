using System.Globalization;
using CiiStream.Core.Windows;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.App;

/// <summary>Hourly rows at 10 kn, whose counters add a tonne and 50 kg an hour.</summary>
public sealed class WrongDateTests : IDisposable
{
    private const string Swapped = "Day and month look swapped";

    private static readonly DateTime First = new(2024, 3, 1);

    private readonly TempFolder _scratch = new();

    private string Fleet => _scratch.Write("fleet.toml", """
        ship = [{ id = "aurora", type = "bulk_carrier", dwt = 50000 }]
        [layout.log]
        time = "Time"
        date_order = "mdy"
        distance = { column = "Log", kind = "counter" }
        fuel = [{ column = "Main", kind = "counter", unit = "t", grade = "hfo" },
                { column = "Boiler", kind = "counter", unit = "t", grade = "mgo" }]
        """);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(-12, 4)]
    [InlineData(-12, 100)]
    [InlineData(-2, 100)]
    [InlineData(12, 236)]
    public async Task Row_with_a_wrong_date_costs_nothing_and_gets_a_notice(int months, int row)
    {
        var times = Hours(241);
        times[row] = times[row].AddMonths(months);
        var rows = Rows(times, "s");

        var result = Replay(rows);
        await using var service = await ServiceCore.StartAsync(_scratch.PathOf("data"), Fleet);
        foreach (var batch in rows.Chunk(50))
        {
            await service.SendAsync(Csv(batch));
        }

        Assert.Contains(Invariant($"{times[row]:s}Z: this reading lies over a month from all others"), result.Error);
        Assert.All([result.Json, await service.WindowsAsync(Period.Year)], years =>
        {
            Assert.Equal(252, years.AsArray().Sum(year => year.Number("fuel_t")), 6);
            Assert.Equal(2_400, years.AsArray().Sum(year => year.Number("distance_nm")), 6);
        });
    }

    [Fact]
    public void Wrong_date_order_is_pointed_out()
    {
        Assert.Contains(Swapped, Replay(Rows(Hours(100), "dd/MM/yyyy HH:mm")).Error);
        Assert.DoesNotContain(Swapped, Replay(Rows(Hours(100), "MM/dd/yyyy HH:mm")).Error);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Year_whose_first_twelve_days_of_each_month_were_swapped_is_pointed_out(bool isSorted)
    {
        var times = Hours(366 * 24).Select(time => time.AddDays(-60))
            .Select(time => time.Day > 12 ? time : new DateTime(time.Year, time.Day, time.Month) + time.TimeOfDay);
        var rows = Rows([.. times], "s");

        Assert.Contains(Swapped, Replay(isSorted ? rows.Order(StringComparer.Ordinal) : rows).Error);
    }

    [Fact]
    public void Long_outages_are_no_swap() =>
        Assert.DoesNotContain(Swapped, Replay(Rows(Hours(3_000), "s").Where((_, hour) => hour % 500 < 100)).Error);

    private static DateTime[] Hours(int count) => [.. Enumerable.Range(0, count).Select(hour => First.AddHours(hour))];

    private static string[] Rows(DateTime[] times, string format) => [.. times.Select((time, hour) =>
        time.ToString(format, CultureInfo.InvariantCulture)
        + Invariant($",{50_000 + (10 * hour)},{7_000 + hour},{1_000 + (0.05 * hour):0.00}"))];

    private static string Csv(IEnumerable<string> rows) => string.Join('\n', rows.Prepend("Time,Log,Main,Boiler")) + "\n";

    private CliResult Replay(IEnumerable<string> rows) => CliRunner.Run(
        "replay", _scratch.Write("aurora.csv", Csv(rows)), "--fleet", Fleet, "--window", "year", "--format", "json");
}
