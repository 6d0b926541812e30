namespace CiiStream.Core.Imo;

/// <summary>A fuel, and the tonnes of CO2 that a tonne of it gives.</summary>
public sealed record FuelGrade(string Name, double Cf)
{
    private const double MaxBiofuelGramsPerMj = 33;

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

    /// <summary>The lower calorific value in MJ/kg; null where it is not known.</summary>
    public double? MjPerKg { get; init; }

    /// <summary>
    /// The Cf before MEPC.1/Circ.905, when a biofuel counted as the fossil fuel that it replaces; null for <see cref="Cf"/>.
    /// </summary>
    public double? EarlierCf { get; init; }

    /// <summary>
    /// The Cf from Rev.1 of that circular, which weights a blend by mass instead of energy; null for <see cref="Cf"/>.
    /// </summary>
    public double? LaterCf { get; init; }

    internal bool IsDated => (EarlierCf ?? LaterCf) is not null;

    /// <summary>The tonnes of heavy fuel that hold the energy of one tonne; 1 if its calorific value is unknown.</summary>
    internal double EnergyToHeavyFuel => MjPerKg / Standard["hfo"].MjPerKg ?? 1;

    /// <summary>
    /// The Cf at a time, in UTC: <see cref="EarlierCf"/> before October 2023, <see cref="LaterCf"/> from 2027, and otherwise, or
    /// where those are null, <see cref="Cf"/>.
    /// </summary>
    public double CfAt(DateTime time)
    {
        var utc = time.AsUtc();
        if (utc < CircularApplies)
        {
            return EarlierCf ?? Cf;
        }

        return utc >= RevisionApplies ? LaterCf ?? Cf : Cf;
    }

    /// <summary>
    /// A biofuel whose certified well-to-wake CO2-equivalent is <paramref name="gramsPerMj"/>. Above the circular's limit it has
    /// the fossil fuel's Cf.
    /// </summary>
    internal static FuelGrade Biofuel(string name, double gramsPerMj, double mjPerKg, FuelGrade fossil) =>
        new(name, gramsPerMj <= MaxBiofuelGramsPerMj ? Math.Max(0, gramsPerMj * mjPerKg / 1000) : fossil.Cf)
        {
            MjPerKg = mjPerKg,
            EarlierCf = fossil.Cf,
        };

    /// <summary>A blend of <paramref name="parts"/>, each with its share of the mass and a known calorific value.</summary>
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
