namespace CiiStream.Core.Ships;

/// <summary>How the density at 15 °C becomes that of the oil in the meter.</summary>
public enum VolumeCorrection
{
    /// <summary>ASTM D1250, table 54B.</summary>
    Astm,

    /// <summary>0.064 % less for each degree.</summary>
    Factor,

    /// <summary>0.64 kg/m³ less for each degree.</summary>
    Offset,
}

internal static class VolumeCorrections
{
    /// <summary>Below it, a fuel is not one of the oils that these formulas are for.</summary>
    public const double MinKgPerLitre = 0.7875;

    /// <summary>In kilograms a litre, as <paramref name="at15"/> is.</summary>
    public static double DensityAt(this VolumeCorrection method, double at15, double celsius)
    {
        var rho = at15 * 1000;
        var warmer = celsius - 15;
        var x = warmer * (rho >= 838.5 ? (186.9696 / (rho * rho)) + (0.4862 / rho) : 594.5418 / (rho * rho));
        return method switch
        {
            VolumeCorrection.Astm => at15 * Math.Exp(-x * (1 + (0.8 * x))),
            VolumeCorrection.Factor => at15 * (1 - (0.00064 * warmer)),
            _ => at15 - (0.00064 * warmer),
        };
    }
}
