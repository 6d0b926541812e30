using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core;

/// <summary>On the equator, where a minute of longitude is a mile to within a thousandth.</summary>
public sealed class TrackTests
{
    private static readonly Ship Tracked = Bulker(MeterKind.Rate, Signal.Latitude, Signal.Longitude) with { Meters = [] };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Wander_at_the_berth_makes_no_miles(bool hasSpeed)
    {
        var random = new Random(7);
        var fixes = Enumerable.Range(0, 8_640).Select(i => Fix(i / 6.0, 10 + (Wander() / 60), 1 + (Wander() / 60))
            .With(Signal.Speed, 0.3 * random.NextDouble()));

        var year = fixes.Through(hasSpeed ? Tracked with { Sensors = [.. Tracked.Sensors, Signal.Speed] } : Tracked).Year;

        Assert.Equal((0, 0), (year.DistanceNm, year.HoursUnderWay));

        double Wander() => 0.03 * random.NextDouble();
    }

    [Fact]
    public void Passage_between_two_berths_counts_whole()
    {
        var fixes = Enumerable.Range(0, 3 * 360).Select(i => Fix(i / 6.0, 10 + (Math.Clamp(i - 360, 0, 360) / 30.0 / 60)));

        Assert.Equal(12, fixes.Through(Tracked).Year.DistanceNm, 0.02);
    }

    [Fact]
    public void Date_line_is_no_jump_and_the_track_gives_the_bow()
    {
        var fixes = Minutes(600, 10).Select(minute => Fix(minute, ((179 + (minute / 300.0) + 180) % 360) - 180)
            .With(Signal.WindDirection, 120));

        var result = fixes.Through(Tracked with { Sensors = [.. Tracked.Sensors, Signal.WindDirection] });

        Assert.Equal(120, result.Year.DistanceNm, 0.2);
        Assert.Equal(30, result.Year.Mean(Signal.WindAngle)!.Value, 0.01);
        Assert.Empty(result.Notices);
    }

    [Fact]
    public void Position_that_is_not_available_is_refused_and_a_gap_is_interpolated()
    {
        var fixes = Minutes(2 * 1440, 10).Where(minute => minute is <= 1080 or >= 1800)
            .Select(minute => minute == 300 ? Fix(minute, 181, 91) : Fix(minute, 10 + (minute / 300.0)));

        var result = fixes.Through(Tracked);

        Assert.All(result.Of(Period.Day), day => Assert.Equal(288, day.DistanceNm, 0.3));
        Assert.Equal(1, result.Noticed(NoticeKind.MissingValue));
    }

    private static Reading Fix(double minute, double east, double north = 0.001) =>
        new Reading(Start.AddMinutes(minute)).With(Signal.Longitude, east).With(Signal.Latitude, north);
}
