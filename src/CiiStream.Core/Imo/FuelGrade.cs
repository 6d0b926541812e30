namespace CiiStream.Core.Imo;

/// <summary>A fuel, and the tonnes of CO2 that a tonne of it gives.</summary>
public sealed record FuelGrade(string Name, double Cf)
{
    private const double MostBiofuelGramsPerMj = 33;

    internal static readonly DateTime CircularApplies = new(2023, 10, 1);
    private static readonly DateTime RevisionApplies = new(2027, 1, 1);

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

    /// <summary>Before MEPC.1/Circ.905, when a biofuel counted as the fossil fuel that it replaces; null for the same.</summary>
    public double? EarlierCf { get; init; }

    /// <summary>From that circular's Rev.1, which weighs a blend by mass and no longer by energy; null for the same.</summary>
    public double? LaterCf { get; init; }

    internal bool IsDated => (EarlierCf ?? LaterCf) is not null;

    public double CfAt(DateTime time) => (time < CircularApplies ? EarlierCf : time >= RevisionApplies ? LaterCf : null) ?? Cf;

    /// <param name="gramsPerMj">Its certified CO2-equivalent from well to wake. Past the circular's limit it earns
    /// nothing.</param>
    internal static FuelGrade Biofuel(string name, double gramsPerMj, double mjPerKg, FuelGrade fossil) =>
        new(name, gramsPerMj <= MostBiofuelGramsPerMj ? Math.Max(0, gramsPerMj * mjPerKg / 1000) : fossil.Cf)
        {
            MjPerKg = mjPerKg,
            EarlierCf = fossil.Cf,
        };

    /// <param name="parts">Each with its share of the mass, and with a calorific value.</param>
    internal static FuelGrade Blend(string name, IReadOnlyList<(FuelGrade Grade, double Share)> parts)
    {
        var energy = parts.Sum(part => part.Share * part.Grade.MjPerKg!.Value);
        return new(name, ByEnergy(grade => grade.Cf))
        {
            MjPerKg = energy,
            EarlierCf = ByEnergy(grade => grade.EarlierCf ?? grade.Cf),
            LaterCf = parts.Sum(part => part.Share * (part.Grade.LaterCf ?? part.Grade.Cf)),
        };

        double ByEnergy(Func<FuelGrade, double> cf) =>
            parts.Sum(part => part.Share * part.Grade.MjPerKg!.Value * cf(part.Grade)) / energy;
    }
}
