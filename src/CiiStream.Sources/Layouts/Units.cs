using CiiStream.Core.Ships;

namespace CiiStream.Sources.Layouts;

/// <summary>How a logged number becomes one in the signal's own unit.</summary>
internal readonly record struct Unit(
    double Factor, bool IsBeaufort = false, double Offset = 0, CoordinateNotation Notation = default)
{
    public static Unit Identity { get; } = new(1);

    // The WMO's formula for the middle of a force. There is no force above 12.
    public double Convert(double value) =>
        !IsBeaufort ? (value * Factor) + Offset : value is >= 0 and <= 12 ? 0.836 * Math.Pow(value, 1.5) : double.NaN;
}

/// <summary>The units that a fleet file may name. Each table starts with its default.</summary>
internal static class Units
{
    private const double Knot = Signals.MsPerKnot;

    private static readonly Dictionary<string, Unit> ShipSpeeds = Table(("kn", 1), ("km/h", 1 / 1.852), ("m/s", 1 / Knot));
    private static readonly Dictionary<string, Unit> Distances = Table(("nm", 1), ("M", 1), ("km", 1 / 1.852), ("m", 1 / 1852.0));
    private static readonly Dictionary<string, Unit> Lengths = Table(("m", 1), ("cm", 0.01), ("mm", 0.001), ("ft", 0.3048));
    private static readonly Dictionary<string, Unit> Angles = Table(("deg", 1), ("degrees", 1), ("rad", 180 / Math.PI));
    private static readonly Dictionary<string, Unit> Powers = Table(("kW", 1), ("MW", 1_000), ("W", 0.001));
    private static readonly Dictionary<string, Unit> Durations = Table(("h", 1), ("min", 1 / 60.0), ("s", 1 / 3600.0));
    private static readonly Dictionary<string, Unit> Revolutions = Table(("rpm", 1), ("rps", 60));

    private static readonly Dictionary<string, Unit> Masses = Table(("t", 1), ("kg", 0.001));
    private static readonly Dictionary<string, Unit> Periods = Table(("s", 1));
    private static readonly Dictionary<string, Unit> Turns = Table(("deg/min", 1), ("deg/s", 60));
    private static readonly Dictionary<string, Unit> Currents = Table(("m/s", 1), ("kn", Knot), ("cm/s", 0.01));
    private static readonly Dictionary<string, Unit> Temperatures = new(Table(("C", 1))) { ["K"] = new(1, Offset: -273.15) };

    private static readonly Dictionary<string, Unit> Places = new()
    {
        ["deg"] = new(1, Notation: CoordinateNotation.Decimal),
        ["degrees"] = new(1, Notation: CoordinateNotation.Decimal),
        ["rad"] = new(180 / Math.PI, Notation: CoordinateNotation.Decimal),
        ["deg.min"] = new(1, Notation: CoordinateNotation.DegreesDotMinutes),
        ["ddmm.mm"] = new(1, Notation: CoordinateNotation.Nmea),
    };

    private static readonly Dictionary<string, Unit> WindSpeeds =
        new(Table(("m/s", 1), ("kn", Knot), ("km/h", 1 / 3.6), ("mph", 0.44704))) { ["Bft"] = new(1, IsBeaufort: true) };

    /// <summary>In tonnes, or for a volume in cubic metres.</summary>
    public static IReadOnlyDictionary<string, (double Size, bool IsVolume)> FuelAmounts { get; } =
        new Dictionary<string, (double, bool)>
        {
            ["t"] = (1, false),
            ["kg"] = (0.001, false),
            ["L"] = (0.001, true),
            ["m3"] = (1, true),
        };

    /// <summary>As <see cref="FuelAmounts"/>, an hour.</summary>
    public static IReadOnlyDictionary<string, (double Size, bool IsVolume)> FuelRates { get; } = (
        from amount in FuelAmounts
        from time in new (string Name, double InAnHour)[] { ("h", 1), ("day", 1 / 24.0), ("min", 60), ("s", 3600) }
        select ($"{amount.Key}/{time.Name}", (amount.Value.Size * time.InAnHour, amount.Value.IsVolume))).ToDictionary();

    public static IReadOnlyDictionary<string, Unit> Of(Signal signal) => signal switch
    {
        Signal.Speed or Signal.SpeedThroughWater => ShipSpeeds,
        Signal.WindSpeed or Signal.WindEast or Signal.WindNorth => WindSpeeds,
        Signal.Distance => Distances,
        Signal.Trim or Signal.Draft or Signal.DraftFore or Signal.DraftAft or Signal.WaveHeight => Lengths,
        Signal.SwellHeight or Signal.WindWaveHeight => Lengths,
        Signal.WavePeriod or Signal.SwellPeriod or Signal.WindWavePeriod => Periods,
        Signal.CurrentSpeed or Signal.CurrentEast or Signal.CurrentNorth => Currents,
        Signal.SeaTemperature => Temperatures,
        Signal.RateOfTurn => Turns,
        Signal.Displacement or Signal.Cargo or Signal.Stock or Signal.Bunkered => Masses,
        Signal.ShaftPower => Powers,
        Signal.HoursUnderWay or Signal.HoursCovered => Durations,
        Signal.Rpm => Revolutions,
        Signal.Latitude or Signal.Longitude => Places,
        _ => Angles,
    };

    private static Dictionary<string, Unit> Table(params (string Name, double Factor)[] units) =>
        units.ToDictionary(unit => unit.Name, unit => new Unit(unit.Factor));
}
