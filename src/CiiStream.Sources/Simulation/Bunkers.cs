using CiiStream.Core.Imo;

namespace CiiStream.Sources.Simulation;

/// <summary>Typical properties of the standard grades.</summary>
internal static class Bunkers
{
    public static FuelGrade HeavyFuel { get; } = FuelGrade.Standard["hfo"];

    public static FuelGrade GasOil { get; } = FuelGrade.Standard["mgo"];

    public static double DensityKgL(FuelGrade grade) => Properties(grade).KgPerLitre;

    /// <summary>The tonnes of a grade that hold the energy of a tonne of heavy fuel.</summary>
    public static double TonnesPerHeavyTonne(FuelGrade grade) => Properties(HeavyFuel).MjPerKg / Properties(grade).MjPerKg;

    private static (double MjPerKg, double KgPerLitre) Properties(FuelGrade grade) => grade.Name switch
    {
        "hfo" => (40.2, 0.991),
        "lfo" => (41.2, 0.92),
        "mgo" => (42.7, 0.86),
        "lpg_propane" => (46.3, 0.51),
        "lpg_butane" => (45.7, 0.58),
        "ethane" => (46.4, 0.54),
        "lng" => (48.0, 0.45),
        "methanol" => (19.9, 0.79),
        "ethanol" => (26.8, 0.79),
        _ => throw new ArgumentException($"The simulator burns standard grades only, and {grade.Name} is none.", nameof(grade)),
    };
}
