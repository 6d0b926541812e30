using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core;

/// <summary>Positions without a speed, near the equator. Unless a test says otherwise, the ship sails 24 nm at 12 kn.</summary>
public sealed class FaultyTrackTests
{
    private const double MetresPerNm = 1_852;
    private const double NmPerDegree = 60.0405;

    private static readonly Ship Tracked = Bulker(MeterKind.Rate, Signal.Latitude, Signal.Longitude) with { Meters = [] };

    [Theory]
    [InlineData(1, 2)]
    [InlineData(1, 15)]
    [InlineData(10, 15)]
    [InlineData(60, 50)]
    public void Noise_adds_no_miles(int seconds, double metres)
    {
        var random = new Random(7);

        var year = Sail(seconds, second => Course(second, Noise(), Noise())).Through(Tracked).Year;

        Assert.Equal(24, year.DistanceNm, 0.24);
        Assert.Equal(2, year.HoursUnderWay, 0.05);

        double Noise() => metres / MetresPerNm * Math.Sqrt(12) * (random.NextDouble() - 0.5);
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(1, 3)]
    [InlineData(10, 3)]
    [InlineData(10, 2)]
    [InlineData(60, 2)]
    [InlineData(300, 2)]
    public void Rounding_adds_no_miles(int seconds, int decimals) => AssertMiles(96, Sail(seconds, t => Course(t), hours: 8)
        .Select(fix => fix.With(Signal.Latitude, Math.Round(fix[Signal.Latitude], decimals))
            .With(Signal.Longitude, Math.Round(fix[Signal.Longitude], decimals))));

    [Theory]
    [InlineData(1, 1, 0, 17)]
    [InlineData(1, 5, 0, 40)]
    [InlineData(1, 1, 150, 0)]
    [InlineData(2, 20, 150, 20)]
    [InlineData(10, 1, 250, 30)]
    public void Two_antennas_add_no_miles(int seconds, int fixesInTurn, double metresAft, double metresAbeam) => AssertMiles(
        24, Sail(seconds, t => t / seconds / fixesInTurn % 2 == 0
            ? Course(t)
            : Course(t, -metresAft / MetresPerNm, metresAbeam / MetresPerNm)));

    [Theory]
    [InlineData(2, 7, 1, 30)]
    [InlineData(10, 2, 1, 45)]
    [InlineData(10, 11, 1, 30)]
    [InlineData(10, 30, 6, 300)]
    [InlineData(60, 7, 1, 180)]
    [InlineData(180, 6, 1, 1_200)]
    public void Late_copies_add_no_miles(int seconds, int every, int inARow, int lateSeconds) => AssertMiles(
        24, Sail(seconds, t => Course(t > lateSeconds && t / seconds % every >= every - inARow ? t - lateSeconds : t)));

    [Theory]
    [InlineData(1, 600, 900)]
    [InlineData(60, 1_200, 3_000)]
    [InlineData(60, 600, 6_000)]
    [InlineData(60, 0, 3_000)]
    [InlineData(600, 3_600, 7_200)]
    public void Position_that_sticks_and_catches_up_loses_no_miles(int seconds, int from, int until) =>
        AssertMiles(24, Sail(seconds, t => Course(t > from && t < until ? from : t)));

    [Fact]
    public void Speed_keeps_the_minutes_even_while_a_broadcast_position_sticks()
    {
        Signal[] sensors = [.. Tracked.Sensors, Signal.Speed];
        var ship = Tracked with { Sensors = sensors, Sources = [new(0, [], sensors) { IsBroadcast = true }] };

        var result = Sail(10, t => Course(t is > 600 and < 6_000 ? 600 : t)).Select(fix => fix.With(Signal.Speed, 12))
            .Through(ship);

        Assert.All(result.Of(Period.Minute).Skip(1), minute => Assert.Equal(0.2, minute.DistanceNm, 0.002));
        Assert.Empty(result.Notices);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(60)]
    public void Circles_count_whole(int seconds) =>
        AssertMiles(24, Sail(seconds, t => (0.5 * Math.Cos(t / 150.0), 0.5 * Math.Sin(t / 150.0))));

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    [InlineData(300)]
    public void Crossings_to_and_fro_count_whole(int seconds) =>
        AssertMiles(24, Sail(seconds, t => Course(Math.Abs((t % 3_600) - 1_800))));

    // Steps of a whole mile would be whole minutes of arc, and so look like rounding.
    [Fact]
    public void Real_zigzag_between_slow_fixes_counts_whole() =>
        AssertMiles(21.6, Sail(300, t => (0.9 * ((t + 300) / 600), 0.9 * (t / 600))));

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void Jump_at_the_berth_adds_no_miles(int minutes)
    {
        var result = Sail(60, t => (t >= 3_600 && t < 3_600 + (60 * minutes) ? 5 : 0, 0)).Through(Tracked);

        Assert.Equal(0, result.Year.DistanceNm);
        Assert.NotEqual(0, result.Noticed(NoticeKind.PositionJump));
    }

    [Fact]
    public void Jump_under_way_counts_at_the_recent_speed() => AssertMiles(24, Sail(300, t => Course(t, 0, t > 3_600 ? 90 : 0)));

    private static void AssertMiles(double expected, IEnumerable<Reading> fixes) =>
        Assert.Equal(expected, fixes.Through(Tracked).Year.DistanceNm, expected / 100);

    // On a course of about 37°.
    private static (double East, double North) Course(int second, double aheadNm = 0, double abeamNm = 0)
    {
        var miles = (second / 300.0) + aheadNm;
        return ((0.6 * miles) + (0.8 * abeamNm), (0.8 * miles) - (0.6 * abeamNm));
    }

    private static IEnumerable<Reading> Sail(int seconds, Func<int, (double East, double North)> place, int hours = 2) =>
        from second in Minutes(hours * 3_600, seconds)
        let at = place(second)
        select new Reading(Start.AddSeconds(second))
            .With(Signal.Longitude, 10 + (at.East / NmPerDegree)).With(Signal.Latitude, 0.1 + (at.North / NmPerDegree));
}
