using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core;

public class GapTests
{
    private const int Day = 1440;

    private static readonly Ship Counted = Bulker(MeterKind.Counter);
    private static readonly Ship WithOdometer = Bulker(MeterKind.Counter, Signal.Speed, Signal.Odometer);
    private static readonly Ship Rated = Bulker(MeterKind.Rate);

    // Five days, of which the middle three have no readings.
    private static IEnumerable<int> Outage => Minutes(5 * Day).Where(m => m is <= Day or >= 4 * Day);

    [Theory]
    [InlineData(1, 60, 1440)]
    [InlineData(1, 61, 1379)]
    [InlineData(60, 180, 1440)]
    [InlineData(60, 240, 1200)]
    public void Gaps_are_bridged_up_to_an_hour_or_three_intervals(int step, int gap, double covered)
    {
        var result = Minutes(Day, step).Where(m => m <= 300 || m >= 300 + gap).Select(m => At(m, 1.2)).Through(Rated);

        Assert.Equal(covered / 50, result.Year.FuelTonnes!.Value, 6);
        Assert.Equal(covered / 5, result.Year.DistanceNm, 6);
        Assert.Equal(covered / Day, Assert.Single(result.Of(Period.Day)).Coverage, 9);
        Assert.Equal(covered < Day ? 1 : 0, result.Noticed(NoticeKind.Gap));
    }

    [Fact]
    public void Gap_limit_can_be_set() => Minutes(Day).Where(m => m is <= 300 or >= 600).Select(m => At(m, 1.2))
        .Through(Rated with { GapLimit = TimeSpan.FromHours(5) }).Gives(28.8, 288);

    [Fact]
    public void Outage_with_only_speed_shows_its_fuel_as_unpaired_and_keeps_the_CII()
    {
        var result = Outage.Select(m => At(m, Count(m))).Through(Counted);

        result.Gives(57.6, 576, unpairedTonnes: 86.4);
        Assert.Equal(6.228, result.Year.Cii!.Value, 6); // 0.1 t a mile × 3.114 × 10⁶ / 50,000
        Assert.DoesNotContain(result.Windows, window => window.Start == Start.AddDays(2));
    }

    [Fact]
    public void Outage_with_an_odometer_counts_both_and_makes_up_no_minutes()
    {
        var result = Outage.Select(m => At(m, Count(m)).With(Signal.Odometer, m * 0.2)).Through(WithOdometer);

        result.Gives(144, 1440);
        Assert.Equal([28.8, 28.8, 28.8, 28.8, 28.8], result.Fuel(Period.Day));
        Assert.Equal((2 * Day, 48), (result.Of(Period.Minute).Count, result.Of(Period.Hour).Count));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(0.5)]
    public void Outage_that_begins_just_before_midnight_gives_each_day_once(double before) => Assert.Equal(
        [28.8, 28.8],
        Minutes(4 * Day)
            .Where(half => half <= 2 * (Day - before) || half >= 3 * Day)
            .Select(half => At(half / 2.0, 1000 + (half * 0.01)).With(Signal.Odometer, half * 0.1))
            .Through(WithOdometer).Fuel(Period.Day));

    [Fact]
    public void Outage_with_too_few_miles_for_its_fuel_counts_neither() => Outage
        .Select(m => At(m, Count(m)).With(Signal.Odometer, (m * 0.2) - (m > Day ? 800 : 0)))
        .Through(WithOdometer).Gives(57.6, 576, unpairedTonnes: 86.4, unpairedMiles: 64);

    [Fact]
    public void Counter_reset_in_an_outage_leaves_the_miles_unpaired() => Outage
        .Select(m => At(m, Count(m) - (m > Day ? 1100 : 0)).With(Signal.Odometer, m * 0.2))
        .Through(WithOdometer).Gives(57.6, 576, unpairedMiles: 864);

    [Fact]
    public void Outage_in_port_counts_its_fuel() =>
        Outage.Select(m => At(m, 1000 + (m * 0.002), speed: 0)).Through(Counted).Gives(14.4, 0);

    [Fact]
    public void Outage_from_port_to_port_does_not_count_the_voyages_fuel_without_its_miles() => Outage
        .Select(m => At(m, 1000 + (m * 0.002) + (m > Day ? 60 : 0), speed: 0))
        .Through(Counted).Gives(5.76, 0, unpairedTonnes: 68.64);

    [Fact]
    public void Flow_meter_dead_under_way_leaves_its_miles_unpaired()
    {
        var result = Minutes(Day).Select(m => At(m, m is > 360 and <= 720 ? 0 : 1.2)).Through(Rated);

        result.Gives(21.6, 216, unpairedMiles: 72);
        Assert.Equal(0.75, Assert.Single(result.Of(Period.Day)).Coverage, 9);
    }

    [Fact]
    public void Coasting_within_the_gap_limit_counts_its_miles() =>
        Minutes(Day).Select(m => At(m, m is > 360 and <= 390 ? 0 : 1.2)).Through(Rated).Gives(28.2, 288);

    [Fact]
    public void Dead_counter_that_counts_on_from_where_it_stopped_leaves_its_miles_unpaired() => Minutes(Day)
        .Select(m => At(m, Count(m - Math.Clamp(m - 360, 0, 360)))).Through(Counted).Gives(21.6, 216, unpairedMiles: 72);

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void Dead_counter_that_catches_up_counts_both(int step)
    {
        var result = Minutes(2 * Day, step).Select(m => At(m, Count(m is > 1200 and < 1800 ? 1200 : m))).Through(Counted);

        result.Gives(57.6, 576);
        Assert.Equal([28.8, 28.8], result.Fuel(Period.Day));
    }

    [Fact]
    public void Counter_dead_for_days_shows_both_as_unpaired() => Minutes(5 * Day)
        .Select(m => At(m, Count(m is > Day and < 4 * Day ? Day : m))).Through(Counted).Gives(57.6, 576, 86.4, 864);

    [Fact]
    public void Dead_counter_that_catches_up_in_port_does_not_count_fuel_without_miles() => Minutes(Day)
        .Select(m => At(m, Count(m <= 360 ? m : m < 780 ? 360 : 720), speed: m <= 720 ? 12 : 0))
        .Through(Counted).Gives(7.2, 72, 7.2, 72);

    [Fact]
    public void Blank_counter_is_filled_in_up_to_the_gap_limit_and_unpaired_beyond() => Minutes(Day)
        .Select(m => At(m, m is > 360 and <= 720 ? double.NaN : Count(m))).Through(Counted).Gives(22.8, 228, 6, 60);

    [Fact]
    public void Speed_stands_in_for_a_blank_odometer() =>
        Odometer(m => m is > 360 and <= 720 ? double.NaN : m * 0.2).Gives(28.8, 288);

    [Fact]
    public void Odometer_that_sticks_and_catches_up_counts_once() =>
        Odometer(m => 0.2 * (m is > 360 and <= 720 ? 360 : m)).Gives(28.8, 288);

    [Fact]
    public void Dead_odometer_loses_no_more_than_the_gap_limit() => Odometer(m => 0.2 * Math.Min(m, 360)).Gives(28.8, 276);

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void Timestamp_far_ahead_closes_no_window_and_makes_no_reading_late(int lateness)
    {
        var log = Minutes(120).Select(m => At(m, Count(m))).ToList();
        log.Insert(30, At(3000 * Day, Count(30)));
        (log[70], log[70 + lateness]) = (log[70 + lateness], log[70]);

        var result = log.Through(Counted, new() { Lateness = TimeSpan.FromMinutes(lateness) });

        result.Gives(2.4, 24);
        Assert.Equal((0, Start.AddHours(2)), (result.Noticed(NoticeKind.Late), result.Year.End));
    }

    [Fact]
    public void Reading_that_ran_ahead_counts_when_time_reaches_it() => Minutes(600).OrderBy(m => m == 500 ? 30 : m)
        .Select(m => At(m, m == 500 ? 7.2 : 1.2)).Through(Rated).Gives(12.1, 120);

    private static MeteringResult Odometer(Func<int, double> miles) =>
        Minutes(Day).Select(m => At(m, Count(m)).With(Signal.Odometer, miles(m))).Through(WithOdometer);
}
