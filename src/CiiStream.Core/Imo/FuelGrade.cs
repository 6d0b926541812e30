namespace CiiStream.Core.Imo;

/// <summary>A fuel, and the tonnes of CO2 that a tonne of it gives.</summary>
public sealed record FuelGrade(string Name, double Cf)
{
    /// <summary>The grades of MEPC.364(79), by name.</summary>
    public static IReadOnlyDictionary<string, FuelGrade> Standard { get; } = new FuelGrade[]
    {
        new("mgo", 3.206) { MjPerKg = 42.7 }, // ISO 8217 DMX to DMB
        new("lfo", 3.151) { MjPerKg = 41.2 }, // RMA to RMD
        new("hfo", 3.114) { MjPerKg = 40.2 }, // RME to RMK
        new("lpg_propane", 3.000) { MjPerKg = 46.3 },
        new("lpg_butane", 3.030) { MjPerKg = 45.7 },
        new("ethane", 2.927) { MjPerKg = 46.4 },
        new("lng", 2.750) { MjPerKg = 48.0 },
        new("methanol", 1.375) { MjPerKg = 19.9 },
        new("ethanol", 1.913) { MjPerKg = 26.8 },
    }.ToDictionary(grade => grade.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The lower calorific value; null where it is not known.</summary>
    public double? MjPerKg { get; init; }
}
