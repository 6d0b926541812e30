namespace CiiStream.Simulation;

/// <summary>Running totals of a ship. The main engine's heavy fuel and the fuel that replaces it are kept apart.</summary>
internal readonly record struct SimulatedTotals(
    double DistanceNm, double HoursUnderWay, double MainT, double MainNewFuelT, double AuxiliaryT, double BoilerT)
{
    public static SimulatedTotals operator +(SimulatedTotals a, SimulatedTotals b) => a.Plus(b, 1);

    public static SimulatedTotals operator -(SimulatedTotals a, SimulatedTotals b) => a.Plus(b, -1);

    private SimulatedTotals Plus(SimulatedTotals other, int sign) => new(
        DistanceNm + (sign * other.DistanceNm),
        HoursUnderWay + (sign * other.HoursUnderWay),
        MainT + (sign * other.MainT),
        MainNewFuelT + (sign * other.MainNewFuelT),
        AuxiliaryT + (sign * other.AuxiliaryT),
        BoilerT + (sign * other.BoilerT));
}

/// <summary>One passage, as loaded for it. It also names the port call that follows.</summary>
internal sealed record Voyage(
    string Id, Passage Passage, DateTime Departure, bool IsLaden, double DraftM, double DisplacementT, double CargoT);

/// <summary>The true means of one hour. Within it, speed and power oscillate slightly about them.</summary>
/// <param name="Before">The totals up to the start of the hour.</param>
/// <param name="MilesDone">Of the voyage, at the start of the hour.</param>
internal sealed record SimulatedHour(
    Voyage Voyage, double MilesDone, SimulatedTotals Before, SimulatedTotals Added, Weather Weather)
{
    /// <summary>How far speed swings, as a share of its mean. Power swings three times as far.</summary>
    public const double SpeedSwing = 0.01;

    public double SpeedThroughWaterKn { get; init; }

    public double ShaftPowerKw { get; init; }

    public double HeadingDeg { get; init; }

    public double TrimM { get; init; }

    public double HeelDeg { get; init; }

    public bool IsUnderWay => Added.HoursUnderWay > 0;

    /// <summary>The mean swing, −1 to 1, between two points of an hour, each 0 to 1. Over a whole hour it is 0.</summary>
    public static double Swing(double from, double until) => (SwingSoFar(until) - SwingSoFar(from)) / (until - from);

    /// <summary>What the first <paramref name="part"/> of the hour, 0 to 1, adds.</summary>
    public SimulatedTotals AddedBy(double part)
    {
        var swing = SpeedSwing * SwingSoFar(part);
        var distanceShare = part + swing;
        var fuelShare = part + (3 * swing);
        return new(Added.DistanceNm * distanceShare, Added.HoursUnderWay * part,
            Added.MainT * fuelShare, Added.MainNewFuelT * fuelShare, Added.AuxiliaryT * part, Added.BoilerT * part);
    }

    private static double SwingSoFar(double part) =>
        ((0.6 * double.SinPi(6 * part) / 6) + (0.4 * double.SinPi(22 * part) / 22)) / Math.PI;
}
