using CiiStream.Training;
using CiiStream.Training.Cleaning;

namespace CiiStream.Tests.Training;

public sealed class CleaningTests
{
    [Fact]
    public void Median_removes_a_spike_and_keeps_a_step_and_a_trend()
    {
        Assert.Equal([9, 9, 9, 9, 9, 6, 6, 6], MedianFilter.Apply([9, 9, 0, 9, 9, 6, 6, 6], 3));
        Assert.Equal([1, 2, 3, 4, 5], MedianFilter.Apply([1, 2, 3, 4, 5], 5));
    }

    [Fact]
    public void Only_a_point_far_off_the_line_is_an_outlier()
    {
        var points = Enumerable.Range(0, 40).Select(i => ((double)i, (2.0 * i) + (i % 2))).ToList();
        (points[7], points[8]) = ((7, 60), (double.NaN, 900));

        Assert.Equal([7], ThreeSigma.Outliers(points)!);
    }

    [Fact]
    public void Rounding_error_on_an_exact_line_drops_nothing() =>
        Assert.Empty(ThreeSigma.Outliers([.. Enumerable.Range(0, 1_000).Select(i => (i * 0.1, i * 0.3))])!);

    [Fact]
    public void Power_that_never_changes_gives_no_line() => Assert.Null(ThreeSigma.Outliers([(5, 1), (5, 2), (5, 3)]));

    [Theory]
    [InlineData(new[] { 0, 1, 2, 3, 4, 5, 6 }, 9)]
    [InlineData(new[] { 0, 1, 2, 50, 100, 101, 102 }, 6)]
    public void Median_does_not_reach_over_a_gap_in_time(int[] hours, double expected)
    {
        var start = DateTime.UnixEpoch;
        Sample[] rows =
        [
            .. hours.Select((hour, i) => new Sample([i == 3 ? 6 : 9], 1) { Context = new(start.AddHours(hour), 1, 1) }),
        ];

        var (cleaned, _) = new Cleaner(["draft_m", "cii"]) { Filtered = [0], MedianWidth = 3 }.Clean(rows);

        Assert.Equal((expected, 6), (cleaned[3].Features[0], rows[3].Features[0]));
    }
}
