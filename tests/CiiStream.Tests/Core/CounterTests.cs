using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core;

public class CounterTests
{
    private static readonly Ship Ship = Bulker(MeterKind.Counter);

    [Fact]
    public void Counter_that_flickers_adds_no_fuel() => Minutes(60).Select(m => At(m, m % 2 == 0 ? 1000.05 : 1000.01, speed: 0))
        .Through(Ship).Gives(0, 0);

    [Fact]
    public void Counter_that_sinks_adds_nothing_until_it_passes_its_high() =>
        Minutes(201).Select(m => At(m, 1000 - (0.05 * Math.Min(m, 200 - m)), speed: 0)).Through(Ship).Gives(0.05, 0);

    [Fact]
    public void Clipping_counts_every_step_up() => Minutes(60).Select(m => At(m, m % 2 == 0 ? 1000.05 : 1000.01, speed: 0))
        .Through(Ship with { Meters = [Ship.Meters[0] with { ClipsBacksteps = true }] }).Gives(1.2, 0);

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(60)]
    public void Counter_that_is_reset_each_midnight_loses_nothing(int step)
    {
        var result = Minutes(3 * 1440, step).Select(m => At(m, m % 1440 * 0.02)).Through(Ship);

        Assert.Equal([28.8, 28.8, 28.8], result.Fuel(Period.Day));
        Assert.Equal(3, result.Noticed(NoticeKind.CounterJump));
    }

    [Theory]
    [InlineData(-1000)]
    [InlineData(-300)]
    [InlineData(500)]
    public void Roll_over_or_jump_counts_at_the_recent_rate_and_is_reported(double jump)
    {
        var result = Log(120, m => Count(m) + (m >= 50 ? jump : 0));

        result.Gives(2.4, 24);
        Assert.Equal((NoticeKind.CounterJump, Start.AddMinutes(50)), Assert.Single(result.Notices.Select(n => (n.Kind, n.Time))));
    }

    [Theory]
    [InlineData(1, 77_777)]
    [InlineData(1, 3)]
    [InlineData(20, 0)]
    [InlineData(20, 65_535)]
    [InlineData(20, double.NaN)]
    public void Wild_value_or_short_run_of_zeros_is_only_missing_data(int minutes, double shown)
    {
        var result = Log(120, m => m >= 50 && m < 50 + minutes ? shown : Count(m));

        result.Gives(2.4, 24);
        Assert.All(result.Fuel(Period.Minute), tonnes => Assert.Equal(0.02, tonnes));
        Assert.Equal(0, result.Noticed(NoticeKind.CounterJump));
        Assert.Equal(minutes / 60.0, result.Year.RepairedHours, 9);
    }

    [Fact]
    public void Zeros_past_the_gap_limit_leave_the_CII_alone()
    {
        var year = Log(1440, m => m is > 300 and < 600 ? 0 : Count(m)).Year;

        Assert.Equal(0.1, year.FuelTonnes!.Value / year.DistanceNm, 0.0005);
        Assert.Equal(288, year.DistanceNm + year.UnpairedDistanceNm, 6);
    }

    [Fact]
    public void Highest_believable_rate_can_be_set()
    {
        var log = Minutes(120).Select(m => At(m, Count(m) + (m >= 50 ? 0.1 : 0))).ToList();

        log.Through(Ship).Gives(2.5, 24);
        log.Through(Ship with { MaxBurnTonnesPerHour = 2 }).Gives(2.4, 24);
    }

    [Fact]
    public void Counter_of_whole_tonnes_is_neither_dead_nor_jumping()
    {
        var result = Log(1440, m => 1000 + (m / 120));

        result.Gives(12, 288);
        Assert.Empty(result.Notices);
    }

    [Theory]
    [InlineData(15)]
    [InlineData(60)]
    [InlineData(240)]
    public void Counter_that_is_seldom_updated_counts_in_full(int every) =>
        Log(1440, m => Count(m / every * every) + 0.001).Gives(28.8, 288);

    [Fact]
    public void Counter_that_is_seldom_updated_counts_in_port_too() =>
        Minutes(1440).Select(m => At(m, 1000.001 + (m / 240 * 0.5), speed: 0)).Through(Ship).Gives(3, 0);

    [Fact]
    public void Jump_after_a_day_at_rest_is_not_fuel() =>
        Minutes(1500).Select(m => At(m, m < 1440 ? 1000.01 : 1020.01, speed: 0)).Through(Ship).Gives(0, 0);

    [Fact]
    public void Generators_counter_that_sticks_and_catches_up_counts_in_full()
    {
        var ship = Ship with { Meters = [Ship.Meters[0], Ship.Meters[0] with { Consumer = Consumer.Auxiliary }] };

        Minutes(1440).Select(m => At(m, Count(m)).WithFuel(50 + (0.002 * (m is > 120 and < 720 ? 120 : m)), meter: 1))
            .Through(ship).Gives(31.68, 288);
    }

    private static MeteringResult Log(int minutes, Func<int, double> counter) =>
        Minutes(minutes).Select(m => At(m, counter(m))).Through(Ship);
}
