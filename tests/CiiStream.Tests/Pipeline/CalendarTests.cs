using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Tests.Core;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Pipeline;

public class CalendarTests
{
    [Theory]
    [InlineData(2023, 28, 365)]
    [InlineData(2024, 29, 366)]
    public void Leap_year_has_its_day(int year, int february, int days)
    {
        var result = TonneAnHour(new(year, 1, 1), days * 24);

        Assert.Equal(february * 24, result.Fuel(Period.Month)[1]);
        Assert.Equal([days * 24], result.Fuel(Period.Year));
        Assert.Equal(1, result.Year.Coverage);
    }

    [Fact]
    public void New_Year_splits_the_interval_and_starts_the_year_to_date_afresh()
    {
        var result = TonneAnHour(new(2024, 12, 30, 23, 30, 0), 26);
        var years = result.Of(Period.Year);

        Assert.Equal([24.5, 1.5], result.Fuel(Period.Year));
        Assert.Equal([0.5, 24.5, 1.5], result.Of(Period.Day).Select(day => day.YearToDate!.FuelTonnes!.Value));
        Assert.Equal(0.91 / 0.93, years[1].Requirement!.RequiredCii / years[0].Requirement!.RequiredCii, 9);
    }

    [Fact]
    public void Weeks_start_on_Monday_and_run_across_New_Year()
    {
        var result = TonneAnHour(new(2024, 12, 29), 9 * 24);

        Assert.Equal([new(2024, 12, 23), new(2024, 12, 30), new(2025, 1, 6)], result.Of(Period.Week).Select(week => week.Start));
        Assert.Equal([24, 168, 24], result.Fuel(Period.Week));
    }

    private static MeteringResult TonneAnHour(DateTime from, int hours) =>
        Minutes(hours * 60, 60).Select(m => At((from - Start).TotalMinutes + m, 1)).Through(Bulker(MeterKind.Rate));
}
