using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core;

public class AdviceTests
{
    private static readonly AdviceLimits Limits = new() { MaxTrimM = 1, BestTrimM = 0.8, MinPitchDeg = 20, MinSpeedKn = 12 };

    [Theory]
    [InlineData(Signal.Trim, 1, 1.01, "trim")]
    [InlineData(Signal.Trim, 0.3, 0.29, "trim")]
    [InlineData(Signal.Heel, -0.5, -0.51, "heel")]
    [InlineData(Signal.WindSpeed, 12, 12.1, "wind")]
    [InlineData(Signal.Pitch, 20, 19.9, "pitch")]
    [InlineData(Signal.Speed, 12, 11.9, "speed")]
    public void Advice_begins_just_past_its_limit(Signal signal, double limit, double past, string id)
    {
        Assert.Empty(Day(signal, limit).Advice);
        Assert.Equal(id, Assert.Single(Day(signal, past).Advice).Id);
    }

    [Fact]
    public void Ship_in_port_gets_no_advice() => Assert.Empty(Day(Signal.Heel, 3, speed: 0).Advice);

    [Fact]
    public void Speed_advice_names_its_cost() => Assert.Contains("44% more", Day(Signal.Speed, 10).Advice[0].Text);

    // In 2024 the required CII is 5.27, C ends at 5.59 and D at 6.22. At 10 kn a tonne an hour gives 6.228.
    [Theory]
    [InlineData(0.85, "C", true)]
    [InlineData(0.95, "D", false)]
    [InlineData(1.2, "E", false)]
    public void Speed_advice_gives_way_when_the_year_is_at_D_or_E(double perHour, string rating, bool isGiven)
    {
        var lastDays = new DateTime(2024, 12, 30) - Start;
        var result = Minutes(2880, 60).Select(m => At(lastDays.TotalMinutes + m, perHour, 10))
            .Through(Bulker(MeterKind.Rate) with { Advice = Limits });

        Assert.Equal(rating, result.Year.Rating.ToString());
        Assert.All(result.Windows.SkipWhile(w => w.Period is Period.Hour), w => Assert.Equal(isGiven, w.Advice.Count > 0));
    }

    private static Window Day(Signal signal, double value, double speed = 12) => Minutes(60)
        .Select(m => At(m, 0.8, speed).With(signal, value))
        .Through(Bulker(MeterKind.Rate, [.. new[] { Signal.Speed, signal }.Distinct()]) with { Advice = Limits })
        .Of(Period.Day)[0];
}
