using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core;

public class SignalTests
{
    [Fact]
    public void Distance_comes_from_its_column_else_speed_else_positions()
    {
        var log = Minutes(60, 30).Select(m => Fix(m, 10 + (m / 600.0), 20).With(Signal.Speed, 12)).ToList();
        var ship = Bulker(MeterKind.Rate, Signal.Distance, Signal.Speed, Signal.Latitude, Signal.Longitude);

        Assert.Equal(10, log.Select(reading => reading.With(Signal.Distance, 5)).Through(ship).Year.DistanceNm, 6);
        Assert.Equal(12, log.Through(ship).Year.DistanceNm, 6);
        Assert.Equal(6, log.Select(reading => reading.With(Signal.Speed, double.NaN)).Through(ship).Year.DistanceNm, 0.01);
    }

    [Theory]
    [InlineData(40, 20, NoticeKind.PositionJump)]
    [InlineData(0, 0, NoticeKind.MissingValue)]
    public void Wild_fix_adds_no_miles(double latitude, double longitude, NoticeKind kind)
    {
        var result = Track(m => m == 30 ? Fix(m, latitude, longitude) : Fix(m, 10 + (m / 300.0), 20));

        Assert.Equal(12, result.Year.DistanceNm, 0.01);
        Assert.Equal(kind, Assert.Single(result.Notices).Kind);
    }

    [Fact]
    public void Track_crosses_the_date_line_the_short_way() =>
        Assert.Equal(6, Track(m => Fix(m, 60, ((359.9 + (m / 300.0)) % 360) - 180)).Year.DistanceNm, 0.01);

    [Theory]
    [InlineData(0.5, 3, 10)]
    [InlineData(1, 2, 11)]
    public void Means_are_weighted_by_time_under_way(double underWayKn, double hours, double draft)
    {
        (int Minute, double Speed, double Draft)[] log = [(0, 0, 5), (60, 0.4, 5), (120, 0.8, 8), (150, 12, 14), (240, 12, 10)];
        var ship = Bulker(MeterKind.Rate, Signal.Speed, Signal.Draft) with { UnderWayKn = underWayKn };

        var year = log.Select(row => At(row.Minute, 1, row.Speed).With(Signal.Draft, row.Draft)).Through(ship).Year;

        Assert.Equal(hours, year.HoursUnderWay, 9);
        Assert.Equal(draft, year.Mean(Signal.Draft)!.Value, 9);
    }

    [Fact]
    public void Angles_average_on_the_circle()
    {
        var year = Minutes(60).Select(m => At(m, 1).With(Signal.Heading, m % 2 == 0 ? 350 : 20))
            .Through(Bulker(MeterKind.Rate, Signal.Speed, Signal.Heading)).Year;

        Assert.Equal(5, year.Mean(Signal.Heading)!.Value, 6);
    }

    [Fact]
    public void Relative_direction_is_from_the_bow_and_a_true_speed_is_used_as_given()
    {
        var year = Steady((Signal.Heading, 300), (Signal.WindAngle, 90), (Signal.WindSpeed, 8));

        Assert.Equal(30, year.Mean(Signal.WindDirection)!.Value, 6);
        Assert.Equal(8, year.Mean(Signal.WindSpeed)!.Value, 6);
    }

    [Fact]
    public void Wind_felt_on_board_is_turned_into_true_wind()
    {
        // 12 kn of headway and 12 kn from abeam are felt as 12√2 kn, 45° off the bow.
        const double Ms = 12 * 1852.0 / 3600;
        var year = Steady((Signal.Heading, 100), (Signal.WindAngle, 45), (Signal.ApparentWindSpeed, Ms * Math.Sqrt(2)));

        Assert.Equal(Ms, year.Mean(Signal.WindSpeed)!.Value, 6);
        Assert.Equal(190, year.Mean(Signal.WindDirection)!.Value, 6);
    }

    [Fact]
    public void Wind_from_its_parts_gives_the_published_speed_and_is_named_by_where_it_comes_from()
    {
        var year = Steady((Signal.WindEast, -2.4207), (Signal.WindNorth, 0.3611));

        Assert.Equal(2.4475, year.Mean(Signal.WindSpeed)!.Value, 0.0001);
        Assert.Equal(98.48, year.Mean(Signal.WindDirection)!.Value, 0.01);
    }

    [Theory]
    [InlineData(Signal.Speed, 88)]
    [InlineData(Signal.Speed, double.NaN)]
    [InlineData(Signal.Draft, 0)]
    [InlineData(Signal.Draft, -9999)]
    public void Impossible_signal_is_counted_and_replaced_and_keeps_its_fuel(Signal signal, double value)
    {
        var result = Minutes(60).Select(m => At(m, 1.2).With(Signal.Draft, 10))
            .Select((reading, m) => m is > 20 and <= 30 ? reading.With(signal, value) : reading)
            .Through(Bulker(MeterKind.Rate, Signal.Speed, Signal.Draft));

        result.Gives(1.2, 12);
        Assert.Equal(10, result.Year.Mean(Signal.Draft)!.Value, 9);
        Assert.Equal(10, result.Noticed(NoticeKind.MissingValue));
    }

    [Fact]
    public void Last_good_speed_stands_in_no_longer_than_the_gap_limit() => Minutes(240)
        .Select(m => At(m, 1.2, m <= 60 ? 12 : 88)).Through(Bulker(MeterKind.Rate)).Gives(2.4, 24, unpairedTonnes: 2.4);

    private static Reading Fix(int minute, double latitude, double longitude) =>
        At(minute, 1.2, double.NaN).With(Signal.Latitude, latitude).With(Signal.Longitude, longitude);

    private static MeteringResult Track(Func<int, Reading> fix) =>
        Minutes(60).Select(fix).Through(Bulker(MeterKind.Rate, Signal.Latitude, Signal.Longitude));

    private static Window Steady(params (Signal Signal, double Value)[] signals) => Minutes(10)
        .Select(m => signals.Aggregate(At(m, 1), (reading, each) => reading.With(each.Signal, each.Value)))
        .Through(Bulker(MeterKind.Rate, [Signal.Speed, .. signals.Select(each => each.Signal)])).Year;
}
