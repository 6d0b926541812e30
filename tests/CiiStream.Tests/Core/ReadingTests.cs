using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core;

public class ReadingTests
{
    private static readonly Ship Rated = Bulker(MeterKind.Rate);
    private static readonly Ship Reported = Bulker(MeterKind.Amount, Signal.Distance, Signal.HoursUnderWay);

    [Fact]
    public void Reading_holds_over_the_interval_that_it_closes() =>
        new[] { At(0, 9, 20), At(30, 2, 10), At(60, 1, 14) }.Through(Rated).Gives(1.5, 12);

    [Fact]
    public void Interval_across_midnight_is_split_by_time() =>
        Assert.Equal([0.5, 1.5], new[] { At(-15, 2), At(45, 2) }.Through(Rated).Fuel(Period.Day));

    [Theory]
    [InlineData(1, 1440, 24)]
    [InlineData(5, 0, 24)]
    [InlineData(60, 0, 24)]
    [InlineData(240, 0, 0)]
    public void No_window_is_finer_than_its_source(int step, int minutes, int hours)
    {
        var result = Minutes(1440, step).Select(m => At(m, 1.2)).Through(Rated);

        result.Gives(28.8, 288);
        Assert.Equal((minutes, hours), (result.Of(Period.Minute).Count, result.Of(Period.Hour).Count));
    }

    [Fact]
    public void Coverage_is_the_share_of_the_window_so_far() =>
        Assert.Equal(0.75, Minutes(360).Select(m => At(120 + m, 1.2)).Through(Rated).Of(Period.Day)[0].Coverage);

    [Fact]
    public void Report_belongs_to_its_date_and_a_missing_one_leaves_an_empty_day_to_review()
    {
        var days = new[] { Report(0, 20, 250), Report(1, 30, 300), Report(3, 3, 0) }.Through(Reported).Of(Period.Day);

        Assert.Equal(
            [(5, 20, 250), (6, 30, 300), (7, 0, 0), (8, 3, 0)],
            days.Select(day => (day.Start.Day, day.FuelTonnes!.Value, day.DistanceNm)));
        Assert.Equal(["no_report"], days[2].Review);
        Assert.All(days[2..], day => Assert.Null(day.Cii));
    }

    [Fact]
    public void Reports_of_one_date_add_up_and_over_25_steaming_hours_are_flagged()
    {
        var first = Report(0, 20, 200).With(Signal.HoursUnderWay, 18);
        var result = new[] { first, Report(0, 9, 90).With(Signal.HoursUnderWay, 8), first }.Through(Reported);

        result.Gives(29, 290);
        Assert.Equal([NoticeKind.Duplicate, NoticeKind.OddReport], result.Notices.Select(notice => notice.Kind));
    }

    [Fact]
    public void Impossible_report_is_flagged_and_its_fuel_and_miles_are_left_out_together()
    {
        var result = new[] { Report(0, 900, 250), Report(1, 30, 2500), Report(2, -1, 0) }.Through(Reported);

        result.Gives(0, 0, unpairedTonnes: 30, unpairedMiles: 250);
        Assert.Equal(3, result.Noticed(NoticeKind.OddReport));
    }

    [Fact]
    public void Noon_reports_with_a_time_are_split_at_midnight_the_first_too()
    {
        var result = new[] { Noon(0, 20), Noon(1, 30), Noon(2, 26) }.Through(Reported);

        Assert.Equal([10, 25, 28, 13], result.Fuel(Period.Day));
        Assert.Empty(result.Of(Period.Hour));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(9)]
    public void Noon_report_after_missing_ones_counts_as_reported(int day) =>
        new[] { Noon(0, 20), Noon(1, 30), Noon(2, 26), Noon(day, 24) }.Through(Reported).Gives(100, 1000);

    [Fact]
    public void First_row_of_amounts_counts_with_its_miles() =>
        Minutes(55, 5).Select(m => At(m + 5, 0.1)).Through(Bulker(MeterKind.Amount)).Gives(1.2, 12);

    [Fact]
    public void Same_reading_twice_counts_once()
    {
        var result = Minutes(55, 5).SelectMany(m => new[] { At(m + 5, 0.1), At(m + 5, 0.1) }).Through(Bulker(MeterKind.Amount));

        result.Gives(1.2, 12);
        Assert.Equal(12, result.Noticed(NoticeKind.Duplicate));
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    public void Of_two_readings_for_one_instant_the_higher_stands(double first, double second)
    {
        var result = new[] { At(0, 1), At(60, first), At(60, second) }.Through(Rated);

        result.Gives(2, 12);
        Assert.Equal(1, result.Noticed(NoticeKind.Conflict));
    }

    [Fact]
    public void Late_reading_is_left_out_and_reported()
    {
        var result = new[] { At(0, 1), At(30, 1), At(60, 1), At(15, 5) }.Through(Rated);

        result.Gives(1, 12);
        Assert.Equal(1, result.Noticed(NoticeKind.Late));
    }

    [Fact]
    public void Fuel_in_port_and_drift_count_and_a_small_negative_speed_is_zero() =>
        new[] { At(0, 1), At(60, 0.1, -0.2), At(120, 0.1, 0.3), At(180, 1) }.Through(Rated).Gives(1.2, 12.3);

    [Fact]
    public void Flow_over_seconds_gives_the_published_kilograms()
    {
        var ship = Rated with { Meters = [Rated.Meters[0] with { TonnesPerUnit = 0.001 }] };

        Assert.Equal(3.4752, Kilograms(1251.0776, seconds: 10), 0.0001);
        Assert.Equal(4.4746, Kilograms(1239.1414, seconds: 13), 0.0001);

        double Kilograms(double perHour, int seconds) =>
            new[] { At(0, 0), At(seconds / 60.0, perHour) }.Through(ship).Year.FuelTonnes!.Value * 1000;
    }

    [Fact]
    public void Hour_of_a_container_ship_gives_the_published_CII()
    {
        var ship = Rated with { Particulars = new(CiiStream.Core.Imo.ShipType.Container, dwt: 35_337) };

        Assert.Equal(11.5154, new[] { At(0, 0), At(60, 4.18033 / 3.114, 10.2731) }.Through(ship).Year.Cii!.Value, 0.0001);
    }

    private static Reading Noon(int day, double tonnes) => At((day * 1440) + 720, tonnes).With(Signal.Distance, tonnes * 10);
}
