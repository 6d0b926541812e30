using CiiStream.Core.Imo;
using CiiStream.Core.Ships;

namespace CiiStream.Simulation;

/// <summary>A make of fuel meter. <paramref name="Unit"/> is spelt as in the fleet file.</summary>
internal sealed record Gauge(MeterKind Kind, string Unit, int Decimals, double TonnesPerUnit)
{
    public static Gauge TonneCounter { get; } = new(MeterKind.Counter, "t", 4, 1);

    public static Gauge KilogramCounter { get; } = new(MeterKind.Counter, "kg", 1, 0.001);

    /// <summary>Its <see cref="TonnesPerUnit"/> is at a density of 1.</summary>
    public static Gauge LitreCounter { get; } = new(MeterKind.Counter, "L", 1, 0.001);

    public static Gauge KilogramsPerHour { get; } = new(MeterKind.Rate, "kg/h", 2, 0.001);

    public static Gauge TonnesPerDay { get; } = new(MeterKind.Rate, "t/day", 4, 1.0 / 24);
}

/// <summary>A gauge in one fuel line. <paramref name="Tonnes"/> picks that line's fuel from a tally.</summary>
internal sealed record FuelLine(Consumer Consumer, FuelGrade Grade, Gauge Gauge, Func<SimulatedTotals, double> Tonnes)
{
    /// <summary>Null unless the gauge measures volume.</summary>
    public double? DensityKgL => Gauge == Gauge.LitreCounter ? FuelProperties.DensityKgL(Grade) : null;

    public FuelMeter Meter => new(Column, Gauge.Kind, Grade, Consumer)
    {
        TonnesPerUnit = Gauge.TonnesPerUnit * (DensityKgL ?? 1),
        DensityKgPerLitre = DensityKgL,
    };

    private string Column => $"{Consumer}_{Grade.Name}_{Gauge.Unit.Replace('/', '_')}".ToLowerInvariant();

    public static IReadOnlyList<FuelLine> Of(Scenario scenario) =>
    [
        new(Consumer.Main, FuelProperties.HeavyFuel, scenario.MainGauge, tally => tally.MainT),
        .. scenario.FuelChange is { Value: var grade }
            ? [new(Consumer.Main, grade, scenario.MainGauge, tally => tally.MainNewFuelT)]
            : Array.Empty<FuelLine>(),
        new(Consumer.Auxiliary, FuelProperties.GasOil, scenario.AuxiliaryGauge, tally => tally.AuxiliaryT),
        new(Consumer.Boiler, FuelProperties.GasOil, scenario.AuxiliaryGauge, tally => tally.BoilerT),
    ];
}
