using CiiStream.Simulation;
using static System.FormattableString;
using static CiiStream.Simulation.Scenarios;

namespace CiiStream.Tests.Support;

internal static class RandomScenario
{
    private static readonly Route[] AllRoutes =
    [
        Routes.Gothenburg, Routes.Bilbao, Routes.Piraeus, Routes.Norfolk,
        Routes.Houston, Routes.Tubarao, Routes.RasTanura, Routes.Shanghai,
    ];

    private static readonly Gauge[] AllGauges =
        [Gauge.TonneCounter, Gauge.KilogramCounter, Gauge.LitreCounter, Gauge.KilogramsPerHour, Gauge.TonnesPerDay];

    /// <summary>A ship of any type and trade, which may change its trade, speed or fuel, or dock, at any time.</summary>
    public static Scenario Of(int year, int seed)
    {
        var chance = new IndexedRandom((ulong)seed).For("random ship");
        var design = chance.For("design").OneOf(
            [ShipDesign.Capesize, ShipDesign.Aframax, ShipDesign.Panamax, ShipDesign.GasCarrier, ShipDesign.Multipurpose,
                ShipDesign.Roro]);
        var first = AnyTrade(chance.For("first trade"), design, AllRoutes);
        var second = AnyTrade(chance.For("second trade"), design, [.. AllRoutes.Where(route => route.Home == first.Route.Home)]);
        var newSpeed = design.SpeedKn * chance.For("ordered speed").Between(0.72, 0.92);

        return new Scenario(Invariant($"random-{(uint)seed}"), Invariant($"Random {(uint)seed}"), design, year, seed,
            Sometime("change of trade", 0.4) is { } change ? [first, second with { From = change }] : [first])
        {
            SpeedSpread = chance.For("spread").Between(0.01, 0.06),
            FoulingPerDay = chance.For("fouling").Between(0.00002, 0.00025),
            OrderedSpeed = Sometime("change of speed", 0.3) is { } order ? new(order, newSpeed) : null,
            FuelChange = Sometime("change of fuel", 0.1) is { } bunkering ? new(bunkering, FuelProperties.GasOil) : null,
            Docking = Sometime("docking", 0.4),
            MainGauge = chance.For("main gauge").OneOf(AllGauges),
            AuxiliaryGauge = chance.For("auxiliary gauge").OneOf(AllGauges),
        }.Attaining(chance.For("efficiency").Between(0.78, 1.25), year - 1);

        DateTime? Sometime(string what, double probability) => chance.For(what).Uniform() < probability
            ? Day(year - 1, 1, 1).AddDays((int)chance.For(what).Between(0, 730, 1))
            : null;
    }

    private static Trade AnyTrade(IndexedRandom chance, ShipDesign design, IReadOnlyList<Route> routes) => new(
        chance.For("route").OneOf(routes),
        design.SpeedKn * chance.For("speed").Between(0.75, 0.9),
        chance.For("port").Between(0.5, 1.5) * (design.SailsInBallast ? 80 : 35));

    private static T OneOf<T>(this IndexedRandom chance, IReadOnlyList<T> items) => items[(int)(chance.Uniform() * items.Count)];
}
