using CiiStream.Core.Imo;

namespace CiiStream.Simulation;

/// <summary>What a ship burns in an hour. Main-engine fuel is in tonnes of heavy fuel.</summary>
internal static class Engines
{
    public const double TonnesPerKwh = 180e-6;

    /// <summary>For a clean hull at its best trim in calm water.</summary>
    public static double CalmTonnes(this ShipDesign design, double speedKn, double displacementT)
    {
        var pace = speedKn / design.SpeedKn;
        return design.MainTonnesPerDay / 24 * pace * pace * pace
            * Math.Pow(displacementT / design.DisplacementT, ShipDesign.DisplacementExponent);
    }

    public static double TrimFactor(this ShipDesign design, double trimM) =>
        1 + (0.02 * (trimM - design.BestTrimM) * (trimM - design.BestTrimM));

    /// <summary>Head seas cost most, and a following wind helps a little.</summary>
    public static double Factor(this Weather weather, double headingDeg)
    {
        var headWind = double.CosPi((weather.WindDeg - headingDeg) / 180);
        var headSea = double.CosPi((weather.WaveDeg - headingDeg) / 180);
        var wind = 0.0005 * weather.WindMs * weather.WindMs * (0.3 + (0.7 * headWind));
        var waves = 0.012 * weather.WaveM * weather.WaveM * (0.6 + (0.4 * headSea));
        return 1 + (0.6 * Math.Tanh((wind + waves) / 0.6));
    }

    public static double AuxiliaryTonnes(this ShipDesign design, bool isUnderWay) =>
        design.MainTonnesPerDay / 24 * (isUnderWay ? 0.055 : 0.07);

    /// <summary>At sea the exhaust gives the steam. In port a tanker needs more of it, for its cargo pumps.</summary>
    public static double BoilerTonnes(this ShipDesign design, bool isUnderWay) =>
        isUnderWay ? 0 : design.MainTonnesPerDay / 24 * (design.Particulars.Type is ShipType.Tanker ? 0.2 : 0.03);
}
