namespace CiiStream.Core.Imo;

/// <summary>A fuel, and the tonnes of CO2 that a tonne of it gives.</summary>
public sealed record FuelGrade(string Name, double Cf)
{
    /// <summary>The grades of MEPC.364(79), by name.</summary>
    public static IReadOnlyDictionary<string, FuelGrade> Standard { get; } = new FuelGrade[]
    {
        new("mgo", 3.206), // ISO 8217 DMX to DMB
        new("lfo", 3.151), // RMA to RMD
        new("hfo", 3.114), // RME to RMK
        new("lpg_propane", 3.000),
        new("lpg_butane", 3.030),
        new("ethane", 2.927),
        new("lng", 2.750),
        new("methanol", 1.375),
        new("ethanol", 1.913),
    }.ToDictionary(grade => grade.Name, StringComparer.OrdinalIgnoreCase);
}
