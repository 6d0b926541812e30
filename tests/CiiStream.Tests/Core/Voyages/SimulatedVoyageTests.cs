using System.Reactive.Linq;
using CiiStream.Core.Evaluation;
using CiiStream.Core.Voyages;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Simulation;

namespace CiiStream.Tests.Core.Voyages;

/// <summary>What the simulator plants is found again from its readings.</summary>
public sealed class SimulatedVoyageTests(ITestOutputHelper output)
{
    private static readonly DateTime NewYear = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly DateTime July = NewYear.AddMonths(6);

    private static readonly Scenario Ferry =
        new("ferry", "Ferry", ShipDesign.Roro, 2026, 1, [new(Routes.Gothenburg, 17, 10)]) { SpeedSpread = 0.02 };

    private static readonly Lazy<List<VoyageSample>[]> FerryYears =
        new(() => [.. Enumerable.Range(1, 20).Select(seed => Crossings((Ferry with { Seed = seed }).Simulate()))]);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_voyage_is_found_with_its_indices(bool hasColumn) => Assert.All(Scenarios.Fleet(2026), scenario =>
    {
        var ship = scenario.Simulate();
        var truths = ship.Voyages(NewYear, NewYear.AddYears(1)).ToList();
        var found = ship.Readings(truths[0].Voyage.Departure, truths[^1].Arrival, TimeSpan.FromHours(1))
            .Select(reading => hasColumn ? reading : reading with { Voyage = null }).ToObservable()
            .ToWindows(ship.Ship, new() { Periods = [Period.Voyage] }).ToEnumerable()
            .Where(each => !each.Trip!.IsPortStay).ToList();

        Assert.Equal(truths.Select(each => each.Voyage.Departure), found.Select(each => each.Start));
        Assert.All(truths.Zip(found).Skip(1), pair =>
        {
            var ((voyage, _, truth), window) = pair;
            Assert.Equal(1, window.Eeni()!.Value / (truth.Co2T * 1e6 / voyage.DisplacementT / truth.DistanceNm), 0.001);
            Assert.Equal(scenario.IsLiner ? $"{voyage.Passage.From} to {voyage.Passage.To}" : null, window.Schedule()?.Name);
        });
        output.WriteLine($"{scenario.Id}: {found.Count} voyages");
    });

    [Fact]
    public void Displacement_exponent_and_fouling_rate_are_recovered()
    {
        var fits = FerryYears.Value.Select(voyages => HullFit.Of(voyages, [])).ToList();
        var (exponent, fouling) = (SampleStatistics.Of(fits.Select(fit => fit.DisplacementExponent!.Value)),
            SampleStatistics.Of(fits.Select(fit => fit.FoulingPerDay!.Value)));

        // Only the main engine feels load and fouling. In mid-year the hull has fouled for two and a half years.
        var hull = 1 + (2.5 * 365 * Ferry.FoulingPerDay);
        var share = MainShare(Ferry.Design, 17, Ferry.Design.DisplacementAt(0.9 * Ferry.Design.DraftM), hull);
        var (trueExponent, trueFouling) = (1 - (share * ShipDesign.DisplacementExponent), share * Ferry.FoulingPerDay / hull);
        output.WriteLine($"{exponent} for {trueExponent}; {fouling} for {trueFouling}");
        Assert.All(fits, fit => Assert.True(fit.IsOnCalmSea));
        Assert.Equal(trueExponent, exponent.Mean, 0.02);
        Assert.Equal(1, fouling.Mean / trueFouling, 0.1);
    }

    [Fact]
    public void Gain_from_a_docking_is_recovered()
    {
        var voyages = Crossings((Ferry with { Docking = July }).Simulate());

        var gain = Assert.Single(HullFit.Of(voyages, [July.AddDays(6)]).DockingGains)!.Value;

        var hull = 1 + (2.5 * 365 * Ferry.FoulingPerDay);
        var truth = MainShare(Ferry.Design, 17, Ferry.Design.DisplacementAt(0.9 * Ferry.Design.DraftM), hull) * (1 - (1 / hull));
        output.WriteLine($"{gain} for {truth}");
        Assert.Equal(truth, gain, 0.015);
    }

    [Fact]
    public void Planted_saving_is_recovered()
    {
        var effects = Enumerable.Range(1, 10)
            .Select(seed => Crossings((Ferry with { Seed = seed, Saving = new(July, 0.03) }).Simulate()))
            .Select(voyages => SplitAt(July, voyages).Overall)
            .ToList();

        var sizes = SampleStatistics.Of(effects.Select(each => each.Size));
        var held = effects.Count(each => Math.Abs(each.Size + 0.03) <= each.Margin);
        output.WriteLine($"{sizes}; held by {held}; significant: {effects.Count(each => each.IsSignificant)}");
        Assert.Equal(-0.03, sizes.Mean, 0.005);
        Assert.InRange(held, 8, 10);
    }

    [Fact]
    public void One_in_twenty_comparisons_is_significant_by_chance()
    {
        var random = new Random(1);
        var comparisons = FerryYears.Value.SelectMany(voyages => Enumerable.Range(0, 50).Select(_ =>
            Comparison.Of(voyages.ConvertAll(each => each with { HasMeasure = random.Next(2) == 1 }), []))).ToList();

        var alarms = comparisons.Count(each => each.Overall.IsSignificant);
        output.WriteLine($"{alarms}; by picking cases: {comparisons.Count(each => each.EffectInSignificantCases is not null)}");
        Assert.InRange(alarms, 33, 69); // 99 % of a binomial with n = 1,000 and p = 0.05
    }

    [Fact]
    public void Seasons_pass_for_a_measure_but_seldom_without_a_warning()
    {
        var alarms = FerryYears.Value.SelectMany(voyages => Enumerable.Range(0, 50)
            .Select(i => NewYear.AddDays(60 + (5 * i)))
            .Select(date => SplitAt(date, voyages)))
            .Where(each => each.Overall.IsSignificant).ToList();

        output.WriteLine($"{alarms.Count}; without a warning: {alarms.Count(each => !each.Warnings.Any())}");
        Assert.InRange(alarms.Count(each => !each.Warnings.Any()), 0, 69);
    }

    private static Comparison SplitAt(DateTime date, List<VoyageSample> voyages) =>
        Comparison.Of(voyages.ConvertAll(each => each with { HasMeasure = each.Start >= date }), []);

    private static double MainShare(ShipDesign design, double knots, double tonnes, double hull) =>
        1 / (1 + (design.AuxiliaryTonnes(isUnderWay: true) / (hull * design.CalmTonnes(knots, tonnes))));

    private static List<VoyageSample> Crossings(SimulatedShip ship) => VoyageSample.AllIn(
        ship.Readings(NewYear, NewYear.AddYears(1), TimeSpan.FromHours(1)).ToObservable()
            .ToWindows(ship.Ship, new() { Periods = [Period.Hour, Period.Voyage] }).ToList().Wait());
}
