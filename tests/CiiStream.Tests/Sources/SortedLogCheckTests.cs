using System.Text;
using CiiStream.Sources.Logs;

namespace CiiStream.Tests.Sources;

public sealed class SortedLogCheckTests
{
    private const string First = "2024-03-05 10:00+02:00";

    [Theory]
    [InlineData("", First)]
    [InlineData("\r\n2024-03-05 10:00+02:00,2\r\n\r\n2024-12-01 09:59+02:00,3", "2024-12-01 09:59+02:00")]
    [InlineData("\0\0\02025-01-01 00:00+02:00,2\n", "2025-01-01 00:00+02:00")]
    public void Times_of_one_shape_that_never_go_back_prove_the_order(string rest, string last) =>
        Assert.Equal(last, LastOf(rest));

    [Theory]
    [InlineData("\n2024-03-05 09:59+02:00,2")]
    [InlineData("\r2024-03-05 09:59+02:00,2\n")]
    [InlineData("\02024-03-05 09:59+02:00,2\n")]
    [InlineData("\n2024-03-05 10:30+03:00,2")]
    [InlineData("\n2024-03-05T09:00+02:00,2")]
    [InlineData("\n2024-03-05 10:00+02:00:30,2")]
    [InlineData("\n31-01-2024 10:00+02:00,2")]
    [InlineData("\n2024-03-06,2")]
    [InlineData("\nspeed,time\n2,2024-03-05 09:00+02:00")]
    public void A_line_that_goes_back_or_has_another_shape_proves_nothing(string rest) => Assert.Null(LastOf(rest));

    [Fact]
    public void One_row_out_of_order_is_found_wherever_a_buffer_ends()
    {
        var rows = Enumerable.Range(1, 6_000)
            .Select(minute => $"\n{new DateTime(2024, 3, 5, 10, 0, 0).AddMinutes(minute):yyyy-MM-dd HH:mm}+02:00,1").ToList();
        Assert.Equal("2024-03-09 14:00+02:00", LastOf(string.Concat(rows)));

        Assert.All(
            Enumerable.Range(2_615, 12), at => Assert.Null(LastOf(string.Concat([.. rows[..at], rows[0], .. rows[at..]]))));
    }

    private static string? LastOf(string rest) =>
        SortedLogCheck.LastOf(new MemoryStream(Encoding.UTF8.GetBytes($"Log\ntime,speed\n{First},1{rest}")), First);
}
