using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core;

/// <summary>
/// The ship has reported 25 t and 288 nm at 12 kn and 70 rpm for ten days, and then sends the reports of each test.
/// </summary>
public class ReportCheckTests
{
    private const int Past = 10;

    private static readonly Ship Reporter = Bulker(
        MeterKind.Amount, Signal.Distance, Signal.Speed, Signal.HoursUnderWay, Signal.Rpm, Signal.Stock, Signal.Bunkered,
        Signal.Latitude, Signal.Longitude, Signal.HoursCovered);

    [Theory]
    [InlineData(27, 280, "")]
    [InlineData(50, 288, "fuel_high")]
    [InlineData(2.5, 288, "fuel_low")]
    [InlineData(0, 288, "no_fuel")]
    [InlineData(25, 28.8, "distance_vs_speed")]
    [InlineData(25, 0, "distance_vs_speed")]
    [InlineData(25, 2880, "impossible_distance")]
    [InlineData(2500, 288, "impossible_fuel")]
    public void Report_is_marked_for_its_fault(double tonnes, double miles, string reasons) =>
        Assert.Equal(reasons, ReviewOf(Days(Usual(Past, tonnes, miles))[0]));

    [Theory]
    [InlineData(3, 3, "")]
    [InlineData(12, 0, "left_out")]
    [InlineData(25, 0, "left_out")]
    public void Blank_miles_are_zero_only_with_the_fuel_of_a_day_at_rest(double tonnes, double counted, string reasons)
    {
        var day = Days(Report(Past, tonnes, double.NaN))[0];

        Assert.Equal((counted, reasons), (day.FuelTonnes, ReviewOf(day)));
    }

    [Fact]
    public void Blank_miles_are_zero_if_the_report_states_no_hours_under_way() =>
        Assert.Equal(12, Days(Report(Past, 12, double.NaN).With(Signal.HoursUnderWay, 0))[0].FuelTonnes);

    [Theory]
    [InlineData(0)]
    [InlineData(Past)]
    public void Fuel_too_low_for_the_type_of_ship_never_becomes_usual(int soundDays)
    {
        var days = Enumerable.Range(0, 60).Select(day => Usual(day, day < soundDays ? 25 : 7.5, 288 + (day % 3)))
            .Through(Reporter).Of(Period.Day);

        Assert.All(days[soundDays..], day => Assert.Equal("fuel_low", ReviewOf(day)));
    }

    [Fact]
    public void Impossible_miles_are_replaced_by_speed_times_hours() =>
        Assert.Equal(288, Days(Usual(Past, 25, 2880))[0].DistanceNm, 9);

    [Fact]
    public void Heavy_weather_at_the_usual_revolutions_is_not_marked() =>
        Assert.Empty(Days(Usual(Past, 26, 192).With(Signal.Speed, 8))[0].Review);

    [Fact]
    public void Miles_of_the_voyage_so_far_are_named_as_a_running_total()
    {
        var days = Days(Usual(Past, 25, 576), Usual(Past + 1, 25, 864));

        Assert.All(days, day => Assert.Equal(("impossible_distance running_total", 288), (ReviewOf(day), day.DistanceNm)));
    }

    [Fact]
    public void Fuel_that_disagrees_with_the_stock_is_marked_and_a_bunkering_is_not()
    {
        var days = Days(
            Usual(Past).With(Signal.Stock, 500),
            Usual(Past + 1).With(Signal.Stock, 775).With(Signal.Bunkered, 300),
            Usual(Past + 2).With(Signal.Stock, 735));

        Assert.Equal(["", "", "fuel_vs_stock"], days.Select(ReviewOf));
    }

    [Fact]
    public void Miles_far_under_the_line_between_two_positions_are_marked()
    {
        var days = Days(North(Report(Past, 25, 288), 10), North(Report(Past + 1, 25, 88), 14.8));

        Assert.Equal(["", "distance_vs_positions"], days.Select(ReviewOf));

        static Reading North(Reading report, double degrees) => report.With(Signal.Latitude, degrees).With(Signal.Longitude, 60);
    }

    [Fact]
    public void Two_whole_days_under_one_date_both_count_and_are_marked()
    {
        var day = Assert.Single(Days(Usual(Past, 25, 288), Usual(Past, 26, 290)));

        Assert.Equal((51, "too_many_hours"), (day.FuelTonnes, ReviewOf(day)));
    }

    [Fact]
    public void Report_that_states_its_hours_fills_the_days_before_it()
    {
        var days = Days(Usual(Past + 1, 50, 576).With(Signal.HoursCovered, 48));

        Assert.Equal([(25, ""), (25, "")], days.Select(day => (day.FuelTonnes!.Value, ReviewOf(day))));
    }

    private static Reading Usual(int day, double tonnes = 25, double miles = 288) =>
        Report(day, tonnes, miles).With(Signal.Speed, 12).With(Signal.Rpm, 70);

    private static List<Window> Days(params Reading[] reports) =>
        Enumerable.Range(0, Past).Select(day => Usual(day)).Concat(reports).Through(Reporter).Of(Period.Day)[Past..];

    private static string ReviewOf(Window day) => string.Join(' ', day.Review);
}
