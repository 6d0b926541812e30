using CiiStream.Core.Evaluation;

namespace CiiStream.Tests.Core.Voyages;

/// <summary>The figures that Kano, Ishizawa and Kuitani publish, from made-up voyages that are like theirs.</summary>
public sealed class EvaluationTests
{
    private static readonly DateTime NewYear = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    [Theory]
    [InlineData(20.9, 1.71, 67)]
    [InlineData(23.8, 2.02, 72)]
    [InlineData(22.2, 0.832, 14)]
    public void Scatter_decides_the_voyages_needed(double mean, double deviation, int needed)
    {
        var spread = SampleStatistics.Of([mean - deviation, mean, mean + deviation]);

        Assert.Equal(needed, spread.VoyagesForOnePercent);
        Assert.Equal(deviation / Math.Sqrt(3), spread.StandardError, 1e-12);
    }

    [Fact]
    public void Ter_is_a_ratio_of_sums()
    {
        VoyageSample[] voyages = [Voyage(0, 20) with { DistanceNm = 100 }, Voyage(1, 24) with { DistanceNm = 300 }];

        Assert.Equal(23, HullFit.Of(voyages, []).Normalise(voyages, voyages).Mean, 1e-12);
    }

    [Fact]
    public void Displacement_is_fitted_on_the_calm_parts_and_taken_out()
    {
        var voyages = Enumerable.Range(0, 20).Select(day =>
        {
            var tonnes = 11_000.0 + (day * 7 % 5 * 500);
            var calm = Voyage(day, 21 * Math.Pow(tonnes / 12_000, -0.847)) with { DisplacementT = tonnes };
            return calm with { Calm = calm, Eeni = calm.Eeni * (day % 5 == 0 ? 1.2 : 1) };
        }).ToList();

        var hull = HullFit.Of(voyages, []);

        Assert.Equal(0.847, hull.DisplacementExponent!.Value, 1e-9);
        Assert.Equal(0, hull.Normalise(voyages.Select(each => each.Calm!), voyages).Deviation, 1e-9);
    }

    [Fact]
    public void Docking_gains_what_fouling_added_since_the_last()
    {
        var voyages = Enumerable.Range(0, 730).Select(day => Voyage(day, double.Lerp(21.2, 22.4, day % 365 / 365.0))).ToList();

        var hull = HullFit.Of(voyages, [NewYear.AddDays(365)]);

        Assert.Equal(0.054, Assert.Single(hull.DockingGains)!.Value, 0.0005);
        Assert.Equal((22.4 - 21.2) / 365, hull.FoulingPerDay!.Value * 21.8, 1e-5);
        Assert.Equal(0, hull.Normalise(voyages, voyages).Deviation, 0.005);
    }

    [Fact]
    public void Cases_weigh_by_their_voyages_and_the_verdict_keeps_the_insignificant()
    {
        VoyageSample[] clear = [.. Case("north", -0.0301, 7), .. Case("south", -0.0286, 6)];

        var all = Comparison.Of([.. clear, .. Case("east", 0, 13), Voyage(0, 30) with { Case = "once" }], []);

        Assert.Equal(-0.029, Comparison.Of(clear, []).Overall.Size, 0.0005);
        Assert.Equal(((7 * -0.0301) + (6 * -0.0286)) / 13, all.EffectInSignificantCases!.Value, 1e-9);
        Assert.Equal(all.EffectInSignificantCases.Value / 2, all.Overall.Size, 1e-9);
        Assert.Equal([true, true, false], all.Cases.Select(each => each.Effect.IsSignificant));
        Assert.Equal(["once"], all.SkippedCases);
    }

    [Fact]
    public void Docking_on_the_day_of_the_measure_and_a_change_of_speed_are_warned_of()
    {
        var voyages = Enumerable.Range(0, 40).Select(day =>
            Voyage(day, (day < 20 ? 22 : 21) + (day % 3 * 0.1)) with { HasMeasure = day >= 20, SpeedKn = day < 20 ? 20 : 19 });

        Assert.Collection(Comparison.Of([.. voyages], [NewYear.AddDays(20)]).Warnings,
            first => Assert.StartsWith("Speed differs by -5.0 %", first, StringComparison.Ordinal),
            second => Assert.StartsWith("The docking of 2026-01-21 cannot be told", second, StringComparison.Ordinal));
    }

    private static VoyageSample Voyage(int day, double eeni) => new("north", NewYear.AddDays(day), eeni, 12_000, 267, 21.6);

    private static IEnumerable<VoyageSample> Case(string name, double effect, int pairs) =>
        from hasMeasure in (bool[])[false, true]
        from i in Enumerable.Range(0, 2 * pairs)
        select Voyage(0, (21 * (hasMeasure ? 1 + effect : 1)) + (i % 2) - 0.5) with { Case = name, HasMeasure = hasMeasure };
}
