using CiiStream.Core.Imo;

namespace CiiStream.Simulation;

/// <summary>Typical properties of the standard grades.</summary>
internal static class FuelProperties
{
    public static FuelGrade HeavyFuel { get; } = FuelGrade.Standard["hfo"];

    public static FuelGrade GasOil { get; } = FuelGrade.Standard["mgo"];

    /// <summary>The tonnes of a grade that hold the energy of a tonne of heavy fuel.</summary>
    public static double TonnesPerHeavyTonne(FuelGrade grade) => HeavyFuel.MjPerKg!.Value / grade.MjPerKg!.Value;

    public static double DensityKgL(FuelGrade grade) => grade.Name switch
    {
        "hfo" => 0.991,
        "lfo" => 0.92,
        "mgo" => 0.86,
        "lpg_propane" => 0.51,
        "lpg_butane" => 0.58,
        "ethane" => 0.54,
        "lng" => 0.45,
        "methanol" => 0.79,
        "ethanol" => 0.79,
        _ => throw new ArgumentException($"The simulator burns standard grades only, and {grade.Name} is none.", nameof(grade)),
    };
}
