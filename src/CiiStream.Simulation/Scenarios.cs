using CiiStream.Core.Imo;

namespace CiiStream.Simulation;

/// <summary>The simulated ships. Each takes the year that is to be the current one.</summary>
internal static class Scenarios
{
    public const int DefaultSeed = 1;

    /// <summary>Six ships that end the year rated A, B, C, C, D and E.</summary>
    public static IReadOnlyList<Scenario> Fleet(int year, int seed = DefaultSeed) =>
    [
        ChangingFuel(year, seed), Docking(year, seed), Steady(year, seed),
        ChangingTrade(year, seed), Drifting(year, seed), LongPortStays(year, seed),
    ];

    public static Scenario ChangingFuel(int year, int seed = DefaultSeed) =>
        new Scenario("tern", "Silver Tern", ShipDesign.GasCarrier, year, seed, [new(Routes.Houston, 15, 60)])
        {
            FuelChange = new(Day(year, 4, 1), FuelGrade.Standard["lpg_propane"]),
            MainGauge = Gauge.TonnesPerDay,
            AuxiliaryGauge = Gauge.TonnesPerDay,
        }.Attaining(0.80, year);

    public static Scenario Docking(int year, int seed = DefaultSeed) =>
        new Scenario("petrel", "Iron Petrel", ShipDesign.Capesize, year, seed, [new(Routes.Tubarao, 11.5, 110)])
        {
            FoulingPerDay = 0.0002,
            Docking = Day(year, 5, 1),
            MainGauge = Gauge.TonneCounter,
        }.Attaining(0.90, year);

    /// <summary>A liner that stays in the middle of C.</summary>
    public static Scenario Steady(int year, int seed = DefaultSeed) =>
        new Scenario("gannet", "Atlantic Gannet", ShipDesign.Panamax, year, seed, [new(Routes.Norfolk, 17, 26)])
        {
            IsLiner = true,
            SpeedSpread = 0.01,
            FoulingPerDay = 0.00002,
            AuxiliaryGauge = Gauge.KilogramCounter,
        }.Attaining(0.985, year);

    public static Scenario ChangingTrade(int year, int seed = DefaultSeed) =>
        new Scenario("heron", "Amber Heron", ShipDesign.Aframax, year, seed,
            [new(Routes.RasTanura, 12.8, 60), new(Routes.Shanghai, 12, 50, Day(year, 6, 1))])
        {
            MainGauge = Gauge.KilogramsPerHour,
        }.Attaining(1.01, year);

    /// <summary>Its coating fails in spring and its schedule tightens: C for the first half of the year, D at the end.</summary>
    public static Scenario Drifting(int year, int seed = DefaultSeed) =>
        new Scenario("puffin", "Northern Puffin", ShipDesign.Roro, year, seed,
        [
            new(Routes.Gothenburg, 17, 10),
            new(Routes.Gothenburg, 17.3, 10, Day(year, 5, 1)),
            new(Routes.Gothenburg, 17.6, 10, Day(year, 6, 1)),
            new(Routes.Gothenburg, 17.9, 10, Day(year, 7, 1)),
        ])
        {
            IsLiner = true,
            SpeedSpread = 0.02,
            CoatingFailure = new(Day(year, 3, 1), 0.0009),
            Docking = Day(year + 1, 2, 1),
            MainGauge = Gauge.LitreCounter,
            AuxiliaryGauge = Gauge.LitreCounter,
        }.Attaining(1.125, year);

    /// <summary>Short passages and long waits in port.</summary>
    public static Scenario LongPortStays(int year, int seed = DefaultSeed) =>
        new Scenario("skua", "Grey Skua", ShipDesign.Multipurpose, year, seed,
            [new(Routes.Piraeus, 13.5, 70), new(Routes.Bilbao, 14, 110, Day(year - 1, 10, 1))])
        .Attaining(1.27, year);

    // The limits tighten every year, so the engines are sized to give a multiple of that year's required CII. All fuel is
    // proportional to the design figure, and no movement depends on it: one trial is enough.
    public static Scenario Attaining(this Scenario scenario, double timesRequired, int year)
    {
        var design = scenario.Design;
        var requirement = Requirement.For(design.Particulars, Math.Clamp(year, Requirement.FirstYear, Requirement.LastYear))!;
        var scale = timesRequired * requirement.RequiredCii / scenario.Simulate().TruthOf(year).Cii!.Value;
        return scenario with { Design = design with { MainTonnesPerDay = Math.Round(design.MainTonnesPerDay * scale, 2) } };
    }

    public static DateTime Day(int year, int month, int day) => new(year, month, day, 0, 0, 0, DateTimeKind.Utc);
}
