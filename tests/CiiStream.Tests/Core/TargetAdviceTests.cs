using CiiStream.Core.Advice;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core;

/// <summary>At 12 kn, a tonne an hour gives a CII of 5.19. In 2024, C ends at 5.59.</summary>
public class TargetAdviceTests
{
    [Fact]
    public void A_ship_at_risk_is_first_told_its_largest_lever_and_the_speed_to_keep()
    {
        var day = Days(30, _ => (1.2, 12), windMs: 14)[^1];

        var advice = Assert.Single(day.Advice);
        Assert.Equal(("target", LeverKind.Speed), (advice.Id, day.Remedy!.Lever.Kind));
        Assert.StartsWith("Sailing at 11.0 kn instead of 12.0 saves", advice.Text, StringComparison.Ordinal);
        Assert.EndsWith($"To earn C, keep to {day.Remedy.MaxSpeed} or less.", advice.Text, StringComparison.Ordinal);

        // A day's 288 miles take longer at 11 kn, and the hotel load goes on.
        Assert.Equal(
            (24 * 1.2) - (288 / 11.0 * (0.12 + (1.08 * Math.Pow(11 / 12.0, 3)))), advice.SavingTonnesPerDay!.Value, 0.05);
        Assert.Equal(Rating.C, day.Forecast!.Project(day.Forecast.Sail(day.Remedy.MaxSpeed!.Kn))!.Rating);
        Assert.Equal(Rating.D, day.Forecast.Project(day.Forecast.Sail(day.Remedy.MaxSpeed.Kn + 0.02))!.Rating);
    }

    [Fact]
    public void A_ship_that_mostly_waits_is_told_to_wait_less()
    {
        var days = Days(100, day => day % 5 == 0 ? (1, 12) : (0.4, 0));

        Assert.Equal(LeverKind.PortTime, days[^1].Remedy!.Lever.Kind);
        Assert.Empty(days[^2].Advice);
    }

    [Fact]
    public void Late_in_a_lost_year_the_advice_is_for_the_next()
    {
        var day = Days(290, _ => (1.2, 12))[^1];

        Assert.Equal(2025, day.Remedy!.Year);
        Assert.NotNull(day.Remedy.MaxSpeed);
        Assert.Null(day.Advice[0].YearCiiChange);
        Assert.EndsWith("It is too late to earn C in 2024.", day.Advice[0].Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(11, 0)]
    [InlineData(13, 1)]
    public void A_safe_ship_hears_of_wind_only_if_it_has_not_eased(double lastKn, int count)
    {
        var day = Days(30, day => (0.6, day < 29 ? 12 : lastKn), windMs: 14)[^1];

        Assert.Null(day.Remedy);
        Assert.Equal(Enumerable.Repeat("wind", count), day.Advice.Select(advice => advice.Id));
    }

    private static List<Window> Days(int count, Func<int, (double Tonnes, double Kn)> onDay, double windMs = 5) =>
        Minutes(count * 1440, 60)
            .Select(minute => At(minute, onDay(minute / 1440).Tonnes, onDay(minute / 1440).Kn).With(Signal.WindSpeed, windMs))
            .Through(Bulker(MeterKind.Rate, Signal.Speed, Signal.WindSpeed))
            .Of(Period.Day)[..count];
}
